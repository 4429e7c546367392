import { type ModelDraft, patch } from '../draft.ts'
import { basesFirst } from '../lineage.ts'
import type { Diagnostic, Field } from '../types.ts'

/** Gives each entity its inherited fields and its own, and reports names that collide. */
export function assembleFields(draft: ModelDraft): void {
  for (const entity of basesFirst(draft.entities)) {
    const fields = new Map(entity.base?.fields)
    for (const field of draft.ownFields(entity)) {
      const other = fields.get(field.name)
      if (other) draft.errors.push(nameCollision(draft, field, other))
      else fields.set(field.name, field)
    }
    patch(entity, { fields })
    if (!entity.hidden && !entity.base && [...fields.values()].every((field) => field.hidden))
      draft.errors.push({
        location: entity.location,
        message: `Every field of ${entity.name} is hidden.`,
        hint: 'Put /// @api.hidden on the model instead.',
      })
  }
}

/** Reported at the field that an annotation added, if only one of the two was. */
function nameCollision(draft: ModelDraft, field: Field, other: Field): Diagnostic {
  const { name, owner } = field
  const [reported, counterpart] =
    draft.prismaNames.has(field) && !draft.prismaNames.has(other) ? [other, field] : [field, other]
  const where = `${counterpart.location.file}:${counterpart.location.line}`
  return {
    location: reported.location,
    message:
      other.owner === owner
        ? `${owner.name} would have two fields named ${name}; the other is at ${where}.`
        : `${owner.name}.${name} repeats a name that it inherits from ${other.owner.name} (see ${where}).`,
    hint: draft.prismaNames.has(reported)
      ? 'Rename one of them with /// @api.name(…).'
      : 'Choose another name in the annotation, or rename the other field with /// @api.name(…).',
  }
}
