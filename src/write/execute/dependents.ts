// The rows that a referential action reaches: finding them beforehand, and learning what the database did to them.

import { isUnchanged } from '../changes/change.ts'
import type { Snapshot } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import type { ReferentialStep } from '../plan/referential-actions.ts'
import { loadAll, readStored } from './load.ts'
import { ALL_ROWS, dependentsOf } from './search.ts'
import { lockAgainstReferences } from './statements.ts'
import type { UnitOfWork } from './unit-of-work.ts'

/** For each target, the rows that point at it. With a `limit`, only so many in all, which are not locked. */
export async function findDependents(
  work: UnitOfWork,
  { association, dependent }: ReferentialStep,
  targets: readonly TrackedRow[],
  limit?: number,
): Promise<TrackedRow[][]> {
  // A constraint locks the row in the table that it points at, and Heirloom's own check locks it in the root's.
  const constrained = work.schema.isGuaranteed(association) ? work.schema.constraintOf(association)?.target : undefined
  const [, lists] = await Promise.all([
    lockAgainstReferences(
      work,
      constrained ?? association.target.root.table,
      targets.map(({ state }) => state.key),
    ),
    loadAll(
      work,
      { ...ALL_ROWS, ...dependentsOf(association.reference, dependent), lock: limit ? undefined : 'update', limit },
      targets.map(({ state }) => state.getAll(association.targetKey)),
    ),
  ])
  return lists
}

/** Reads each row under the key that it is expected to have, and records what has become of it. */
export async function recordDatabaseActions(
  work: UnitOfWork,
  expected: ReadonlyMap<TrackedRow, Snapshot>,
): Promise<void> {
  const stored = await readStored(work, [...expected.values()])
  for (const [index, row] of [...expected.keys()].entries()) {
    const after = stored[index] && row.state.with(stored[index].values, stored[index].leaf)
    if (!row.deleted && !isUnchanged({ before: row.state, after })) work.record(row, after)
  }
}
