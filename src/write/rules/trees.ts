// `tree`: no row may become its own ancestor.

import { and, not, or, type Sql, sql } from '../../db/sql.ts'
import { cached } from '../../model/collections.ts'
import type { Column, Model, Navigation, Route } from '../../model/types.ts'
import { identify } from '../../read/plan/plan.ts'
import { walkTree } from '../../sql/join/tree.ts'
import type { Row } from '../../sql/row.ts'
import { Select } from '../../sql/select.ts'
import { affects, type Edit } from '../changes.ts'
import { refusal } from '../errors.ts'
import { allNavigations } from '../facts.ts'
import { pointerOf } from '../pointer-index.ts'
import { pointed, pointsAt } from '../pointers.ts'
import { lockRules } from '../store/locks.ts'
import { EVERYTHING } from '../store/search.ts'
import type { Work } from '../work.ts'
import { firstFailing } from './failing.ts'

const treesOf = cached((model: Model): Navigation[] => allNavigations(model).filter(({ tree }) => tree))

export async function refuseCycles(work: Work, edits: readonly Edit[]): Promise<void> {
  for (const navigation of treesOf(work.model)) {
    const [hop] = (navigation.routes[0] as Route).hops
    const { columns, references, dependent } = hop.reference
    const { constrained } = pointerOf(work.model, hop.reference)
    // Under a constraint no other row points at one that is being inserted, so that closes no longer cycle.
    const mayClose = ({ before, after }: Edit): boolean =>
      !!after && (!!before || !constrained || pointsAt(hop.reference, after, after))
    const moved = edits.filter(
      (edit) => mayClose(edit) && !edit.row.deleted && pointed(hop.reference, edit.after) && affects(edit, columns),
    )
    if (moved.length === 0) continue
    const isChildOf = (child: Row, parent: Row): Sql =>
      and(
        columns.map(
          (column, place) => sql`${child.comparable(column)} = ${parent.comparable(references[place] as Column)}`,
        ),
      )
    const isAcyclic = (row: Row): Sql => {
      const select = new Select(row.compiler)
      select.where(
        isChildOf(
          walkTree(
            select,
            hop,
            dependent.root.table.key.map((column) => row.comparable(column)),
            EVERYTHING,
          ).row,
          row,
        ),
      )
      return not(or([isChildOf(row, row), select.exists()]))
    }
    // Two moves that each look sound can close a cycle together.
    await lockRules(work, [dependent])
    const failed = await firstFailing(
      work,
      `tree ${identify([navigation])}`,
      { entity: dependent, withDeleted: true },
      moved.map(({ row }) => row.now.key),
      isAcyclic,
    )
    if (failed === undefined) continue
    throw refusal(
      'RULE_VIOLATION',
      { type: dependent, field: navigation.name, place: moved[failed]?.row.place },
      `${dependent.name}.${navigation.name} would make a row its own ancestor. Choose one outside its subtree.`,
    )
  }
}
