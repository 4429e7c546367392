import { type ModelDraft, set } from '../draft.ts'
import { family } from '../lineage.ts'
import type { Diagnostic, Field } from '../types.ts'

/** Gives each entity its inherited fields and its own, and finds the names that meet. */
export function assembleFields(draft: ModelDraft): void {
  for (const entity of draft.entities.filter((root) => !root.base).flatMap(family)) {
    const fields = new Map(entity.base?.fields)
    for (const field of draft.ownFields(entity)) {
      const other = fields.get(field.name)
      if (other) draft.errors.push(clash(draft, field, other))
      else fields.set(field.name, field)
    }
    set(entity, { fields })
    if (!entity.hidden && !entity.base && [...fields.values()].every((field) => field.hidden))
      draft.errors.push({
        location: entity.location,
        message: `Every field of ${entity.name} is hidden.`,
        hint: 'Put /// @api.hidden on the model instead.',
      })
  }
}

function clash(draft: ModelDraft, field: Field, other: Field): Diagnostic {
  const { name, owner } = field
  const [culprit, rival] =
    draft.prismaNames.has(field) && !draft.prismaNames.has(other) ? [other, field] : [field, other]
  const place = `${rival.location.file}:${rival.location.line}`
  return {
    location: culprit.location,
    message:
      other.owner === owner
        ? `${owner.name} would have two fields named ${name}; the other is at ${place}.`
        : `${owner.name}.${name} repeats a name that it inherits from ${other.owner.name} (see ${place}).`,
    hint: draft.prismaNames.has(culprit)
      ? 'Rename one of them with /// @api.name(…).'
      : 'Choose another name in the annotation, or rename the other field with /// @api.name(…).',
  }
}
