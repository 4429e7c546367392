// `rollup`, `values` and `fallback` name a field of other rows, which an `embed` may since have moved.
// That field must have the same path in every member of the target.
import type { ModelDraft } from '../draft.ts'
import { pathOf, scalarAt } from '../paths.ts'
import { fieldLabel } from '../resolve.ts'
import type { Field, Navigation, ScalarField } from '../types.ts'

export function checkSourcePaths(draft: ModelDraft): void {
  const check = (
    name: 'rollup' | 'values' | 'fallback',
    field: Field,
    via?: Navigation,
    source?: ScalarField,
  ): void => {
    if (!via || !source) return
    const path = pathOf(source)
    const mismatch = via.target.members.find((member) => {
      const found = scalarAt(member, path)
      return found?.kind !== 'scalar' || pathOf(found).length !== path.length
    })
    if (mismatch)
      draft.reject(
        { name, location: draft.docOf(field).all(name)[0]?.location ?? field.location },
        `${fieldLabel(field)} reads ${source.owner.name}.${path.join('.')}, which ${mismatch.name} shows under another name.`,
        'Embed the field alike in each type, or in none.',
      )
  }
  for (const field of draft.annotated) {
    if (field.kind === 'navigation') check('values', field, field, field.values)
    if (field.kind !== 'scalar') continue
    check('rollup', field, field.rollup?.list, field.rollup?.field)
    check('fallback', field, field.fallback?.via, field.fallback?.field)
  }
}
