import { addEntity } from '../build.ts'
import { type ModelDraft, patch } from '../draft.ts'

/** An entity for each Prisma model and view. */
export function readModels(draft: ModelDraft): void {
  for (const table of draft.tables.values()) {
    const { doc } = draft.declarationOf(table.name)
    const entity = addEntity(draft, draft.apiNames.get(table.name) ?? table.name, table, table.location)
    const unreadable = table.columns.length === 0
    patch(entity, {
      description: doc.description,
      deprecated: doc.deprecated,
      hidden: doc.has('hidden') || doc.has('changeLog') || unreadable,
    })
    if (unreadable)
      draft.warnings.push({
        location: table.location,
        message: `${table.name} is left out, because it has no field of a supported type.`,
        hint: 'Mark it @@ignore.',
      })
    draft.models.set(table.name, entity)
    draft.docs.set(entity, doc)
    draft.named.set(entity.name, entity)
  }
  for (const [name, entity] of draft.models) draft.named.set(name, entity)
}
