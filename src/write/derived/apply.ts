// Where every derived change is made. Each may cause others, so the caller repeats until there are no new edits.

import type { Edit } from '../changes/change.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import type { Invariant } from '../plan/invariants.ts'
import { type BeforeOrphansGo, deleteOrphans } from './ownership.ts'
import { closePeriods } from './periods.ts'
import { renumberLists } from './positions.ts'
import { updateRollups } from './rollups.ts'

/** `edits` are single statements', since a state that a row only passed through can leave an orphan or a gap. */
export async function applyDerivedChanges(
  work: UnitOfWork,
  invariants: readonly Invariant[],
  edits: readonly Edit[],
  beforeOrphansGo?: BeforeOrphansGo,
): Promise<void> {
  if (invariants.some(({ kind }) => kind === 'ownership')) await deleteOrphans(work, edits, beforeOrphansGo)
  for (const invariant of invariants) if (invariant.kind === 'periods') await closePeriods(work, invariant, edits)
  const orderings = invariants.flatMap((invariant) => (invariant.kind === 'ordering' ? [invariant.ordering] : []))
  await renumberLists(work, orderings, edits)
  const rollups = invariants.filter((invariant) => invariant.kind === 'rollup')
  if (rollups.length > 0) await updateRollups(work, rollups, edits)
}
