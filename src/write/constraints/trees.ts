// `tree`: no row may become its own ancestor.

import { and, not, or, type Sql, sql } from '../../db/sql.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { zipExact } from '../../sql/arrays.ts'
import { walkTree } from '../../sql/join/tree.ts'
import type { Row } from '../../sql/row.ts'
import { Select } from '../../sql/select.ts'
import { affects, type Edit } from '../changes/change.ts'
import { foreignKeyOf } from '../changes/foreign-key-values.ts'
import { publicFieldName, writeError } from '../errors.ts'
import { lockInvariants } from '../execute/named-locks.ts'
import { ALL_ROWS } from '../execute/search.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import { associationOf } from '../plan/associations.ts'
import type { InvariantOf } from '../plan/invariants.ts'
import { firstFailing } from './first-failing.ts'

export async function checkTree(
  work: UnitOfWork,
  { parent, hop }: InvariantOf<'tree'>,
  edits: readonly Edit[],
): Promise<void> {
  const { reference } = hop
  const { columns, references, dependent } = reference
  const constraint = work.schema.constraintOf(associationOf(work.model, reference))
  // Under a constraint, nothing points at a row before it is inserted. So it closes a cycle only by a later update.
  const canCloseCycle = ({ row, before, after }: Edit): boolean =>
    !!after &&
    (!!before || row.updated || !constraint || constraint.deferred || work.keys.pointsAt(reference, after, after))
  const moved = edits.filter(
    (edit) => canCloseCycle(edit) && foreignKeyOf(reference, edit.after) && affects(edit, columns),
  )
  if (moved.length === 0) return

  const isChildOf = (child: Row, other: Row): Sql =>
    and(
      zipExact(columns, references).map(([column, key]) => sql`${child.comparable(column)} = ${other.comparable(key)}`),
    )
  const isAcyclic = (row: Row): Sql => {
    const select = new Select(row.compiler)
    const key = dependent.root.table.key.map((column) => row.comparable(column))
    select.where(isChildOf(walkTree(select, hop, key, ALL_ROWS).row, row))
    return not(or([isChildOf(row, row), select.exists()]))
  }
  // Two moves that each look sound can close a cycle together.
  const [, failed] = await Promise.all([
    lockInvariants(work, [dependent]),
    firstFailing(
      work,
      `tree ${identityKey([parent])}`,
      { entity: dependent, withDeleted: true },
      moved.map(({ row }) => row.state.key),
      isAcyclic,
    ),
  ])
  if (failed === undefined) return
  throw writeError(
    'RULE_VIOLATION',
    { type: dependent, field: parent.name, path: moved[failed]?.row.path },
    `${publicFieldName(dependent, parent.name)} would make a row its own ancestor. Choose one outside its subtree.`,
  )
}
