// Which fields may be null in the API.
import { type ModelDraft, patch } from '../draft.ts'
import type { Entity, Field, Navigation } from '../types.ts'
import { hasReadRule } from './access.ts'

export function decideNullability(draft: ModelDraft): void {
  for (const field of draft.fields) patch(field, { nullable: hasReadRule(field) || mayBeAbsent(draft, field) })
}

function mayBeAbsent(draft: ModelDraft, field: Field): boolean {
  if (field.kind === 'scalar') return !field.required || (field.type.scalar === 'Json' && !field.type.list)
  if (field.kind === 'embedded' || field.list) return false
  if (!field.required || !field.parts.every(showsItsTarget)) return true
  return field.target.leaves.some((leaf) => mayBeFilteredOut(draft, leaf))
}

/** A part of a `oneOf` that, when set, is sure to give a row. */
const showsItsTarget = (part: Navigation): boolean => part.origin === 'relation' && !part.target.hidden

/** Whether a stored row may be withheld from a caller, by soft delete or by an access rule. */
function mayBeFilteredOut(draft: ModelDraft, leaf: Entity): boolean {
  const isPublic = leaf.access.read.some((rule) => !rule.roles && rule.signedIn === undefined && !rule.where)
  return leaf.softDelete !== undefined || (draft.hasAccessRules && !isPublic)
}
