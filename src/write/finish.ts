// The end of every mutation field, whichever way its input was stored.

import { ApiError } from '../model/errors.ts'
import { changeOf, isUnchanged } from './changes/change.ts'
import { checkFieldConstraints } from './constraints/check.ts'
import { Permissions } from './constraints/permissions.ts'
import { applyDerivedChanges } from './derived/apply.ts'
import type { BeforeOrphansGo } from './derived/ownership.ts'
import { refreshRows } from './execute/load.ts'
import type { UnitOfWork } from './execute/unit-of-work.ts'
import { invariantsAffectedBy } from './plan/invariants.ts'

/** A rollup over a tree takes a round for each level. One over a cycle would never end. */
const MAX_ROUNDS = 1000

/** Checks the constraints and makes the derived changes, until those cause no more. */
export async function finishField(work: UnitOfWork, beforeOrphansGo?: BeforeOrphansGo): Promise<void> {
  const { operation, schema } = work
  let edits = work.takeEdits()
  for (let round = 0; round === 0 || edits.length > 0; round++, edits = work.takeEdits()) {
    if (round === MAX_ROUNDS)
      throw new ApiError(
        'RULE_VIOLATION',
        'The rollups do not come to rest, since rows depend on each other in a circle. Break the circle.',
      )
    const rows = [...new Set(edits.map(({ row }) => row))]
    const invariants = invariantsAffectedBy(work.model, new Set(rows.map(({ leaf }) => leaf.root)))
    await checkFieldConstraints(
      work,
      invariants,
      rows.map((row) => work.netEdit(row)),
    )
    await applyDerivedChanges(work, invariants, edits, beforeOrphansGo)
  }
  await work.local(Permissions).checkStoredRows()

  // A trigger on one table may have changed a row of another since it was written.
  const written = work.netEdits().map(({ row }) => row)
  if (written.some(({ leaf }) => schema.hasTriggers(leaf))) {
    const observed = written.filter(({ leaf, deleted }) => !deleted && schema.isObserved(leaf))
    await refreshRows(work, observed)
  }
  const netEdits = work.netEdits()
  for (const edit of netEdits) operation.edits.push(edit)
  operation.changesByField.push(
    netEdits.filter((edit) => schema.isObserved(edit.row.leaf) && !isUnchanged(edit)).map(changeOf),
  )
}
