import { addEntity } from '../build.ts'
import { type ModelDraft, set } from '../draft.ts'

/** An entity for each Prisma model and view. */
export function readModels(draft: ModelDraft): void {
  for (const table of draft.tables.values()) {
    const { notes } = draft.declarationOf(table.name)
    const entity = addEntity(draft, draft.apiNames.get(table.name) ?? table.name, table, table.location)
    const unreadable = table.columns.length === 0
    set(entity, {
      description: notes.description,
      deprecated: notes.deprecated,
      hidden: notes.has('hidden') || notes.has('changeLog') || unreadable,
    })
    if (unreadable)
      draft.warnings.push({
        location: table.location,
        message: `${table.name} is left out, because it has no field of a supported type.`,
        hint: 'Mark it @@ignore.',
      })
    draft.models.set(table.name, entity)
    draft.notes.set(entity, notes)
    draft.named.set(entity.name, entity)
  }
  for (const [name, entity] of draft.models) draft.named.set(name, entity)
}
