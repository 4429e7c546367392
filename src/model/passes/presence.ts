// Which fields the API shows, and which of them may be null.
import { type ModelDraft, set } from '../draft.ts'
import type { Entity, Field, Navigation } from '../types.ts'
import { hasReadRule } from './access.ts'

/** A list of plain values shows nothing of its target's type, and so outlives that type's hiding. */
export function hideDeadEnds(draft: ModelDraft): void {
  for (const field of draft.fields)
    if (field.kind === 'navigation' && field.target.hidden && !field.values) set(field, { hidden: true })
}

export function decideNullability(draft: ModelDraft): void {
  for (const field of draft.fields) set(field, { nullable: hasReadRule(field) || mayBeAbsent(draft, field) })
}

function mayBeAbsent(draft: ModelDraft, field: Field): boolean {
  if (field.kind === 'scalar') return !field.required || (field.type.scalar === 'Json' && !field.type.list)
  if (field.kind === 'embedded' || field.list) return false
  if (!field.required || !field.parts.every(showsItsTarget)) return true
  return field.target.leaves.some((leaf) => canVanish(draft, leaf))
}

/** A part of a `oneOf` that, when set, is sure to yield a row. */
const showsItsTarget = (part: Navigation): boolean => part.origin === 'relation' && !part.target.hidden

function canVanish(draft: ModelDraft, leaf: Entity): boolean {
  const isPublic = leaf.access.read.some((rule) => !rule.roles && rule.signedIn === undefined && !rule.where)
  return leaf.softDelete !== undefined || (draft.guarded && !isPublic)
}
