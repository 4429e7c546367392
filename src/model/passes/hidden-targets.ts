import { type ModelDraft, patch } from '../draft.ts'

/** A `values` list is an exception: it shows nothing of its target's type, so it stays visible. */
export function hideRelationsToHiddenTypes(draft: ModelDraft): void {
  for (const field of draft.fields)
    if (field.kind === 'navigation' && field.target.hidden && !field.values) patch(field, { hidden: true })
}
