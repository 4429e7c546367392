// The one record of what a mutation did. Derived changes, constraints, hooks and the change log all read it.

import type { Column } from '../../model/types.ts'
import { type Snapshot, sameValue } from './snapshot.ts'
import type { TrackedRow } from './tracked-row.ts'

/** It has no `before` when the row was inserted, and no `after` when it was removed. */
export interface Transition {
  readonly before: Snapshot | undefined
  readonly after: Snapshot | undefined
}

/** One statement's change to a row or, as a net edit, all of a mutation field's changes to it. */
export interface Edit extends Transition {
  readonly row: TrackedRow
}

export type ChangeAction = 'CREATE' | 'UPDATE' | 'DELETE' | 'RESTORE'

/** For observers. A soft delete is a `DELETE` that has an `after`, and a new key is an `UPDATE`. */
export interface Change extends Transition {
  readonly action: ChangeAction
}

export function changeOf({ before, after }: Transition): Change {
  if (!before || !after) return { action: after ? 'CREATE' : 'DELETE', before, after }
  return { action: before.isLive === after.isLive ? 'UPDATE' : after.isLive ? 'RESTORE' : 'DELETE', before, after }
}

export function lastState({ before, after }: Transition): Snapshot {
  const state = after ?? before
  if (!state) throw new Error('A change has no state.')
  return state
}

/** The row ended as it began, or came and went. */
export function isUnchanged({ before, after }: Transition): boolean {
  if (!before || !after) return before === after
  if (before.leaf !== after.leaf) return false
  for (const [column, value] of after.values) if (!sameValue(before.get(column) ?? null, value ?? null)) return false
  return true
}

/** The row came, went, changed its type, or changed in one of those columns. */
export function affects({ before, after }: Transition, columns: readonly Column[]): boolean {
  if (!before || !after || before.leaf !== after.leaf || before.isLive !== after.isLive) return true
  return columns.some((column) => !sameValue(before.get(column), after.get(column)))
}
