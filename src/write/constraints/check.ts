// Where every constraint is checked, against net edits, whichever input or cascade made them.

import type { Edit } from '../changes/change.ts'
import type { WriteOperation } from '../execute/operation.ts'
import { UnitOfWork } from '../execute/unit-of-work.ts'
import { type Invariant, invariantsAffectedBy } from '../plan/invariants.ts'
import { rowConstraintsOf } from '../plan/row-constraints.ts'
import { checkImmutable, checkImmutableInverses, checkReadonlyKeys } from './immutable.ts'
import { checkReferences } from './references.ts'
import { checkRules } from './rules.ts'
import { checkTree } from './trees.ts'
import { checkValues } from './values.ts'

/** Those that must hold at the end of each mutation field. */
export async function checkFieldConstraints(
  work: UnitOfWork,
  invariants: readonly Invariant[],
  edits: readonly Edit[],
): Promise<void> {
  const constrained = edits.filter(
    ({ before, after }) =>
      [before, after].some(
        (state) => state && (state.leaf.immutable || rowConstraintsOf(work.schema, state.leaf).columns.size > 0),
      ) ||
      (!!before && !!after && before.leaf !== after.leaf),
  )
  for (const edit of constrained) {
    checkReadonlyKeys(work, edit)
    checkImmutable(work, edit)
    checkValues(work, edit)
  }
  if (constrained.length > 0) {
    await checkImmutableInverses(work, constrained)
    await checkReferences(work, constrained)
  }
  for (const invariant of invariants) if (invariant.kind === 'tree') await checkTree(work, invariant, edits)
}

/** The foreign keys that the database checks only at the commit, where it could name no row. */
export async function checkDeferredConstraints(operation: WriteOperation): Promise<void> {
  for (const check of operation.deferredChecks) await check(new UnitOfWork(operation))
}

/** Those that must hold at the end of the operation, so that one field may break what the next mends. */
export async function checkOperationConstraints(operation: WriteOperation): Promise<void> {
  const { edits, model } = operation
  await checkDeferredConstraints(operation)
  const invariants = invariantsAffectedBy(model, new Set(edits.map(({ row }) => row.leaf.root)))
  const rules = invariants.filter(
    (invariant) => invariant.kind === 'check' || invariant.kind === 'count' || invariant.kind === 'oneOf',
  )
  if (rules.length > 0) await checkRules(new UnitOfWork(operation), rules, edits)
}
