// How a stored list is numbered, read without fetching or locking its rows.

import { and, raw, sql, when } from '../../db/sql.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { Select } from '../../sql/select.ts'
import { isLive } from '../../sql/soft-delete.ts'
import type { Ordering } from '../plan/orderings.ts'
import { type ListKey, lockListOwners } from './lists.ts'
import { ALL_ROWS, dependentsOf, selectMatching } from './search.ts'
import type { UnitOfWork } from './unit-of-work.ts'

export interface ListShape {
  /** One more than the greatest position. */
  readonly next: number
  readonly count: number
  /** The list shows every row, and each has a position of its own, from 0 up. There may be gaps. */
  readonly isRegular: boolean
}

/** Locks the lists' owners first. */
export async function readListShapes(
  work: UnitOfWork,
  ordering: Ordering,
  lists: readonly ListKey[],
): Promise<ListShape[]> {
  const { reference, column, members, numbered } = ordering
  await lockListOwners(work, reference, numbered, lists)
  const { rows } = await work.operation.query(
    `list shapes ${identityKey([ordering])}`,
    (compiler) => {
      const select = new Select(compiler)
      const { row, index } = selectMatching(select, { ...ALL_ROWS, ...dependentsOf(reference, numbered) })
      const position = row.stored(column)
      const shown = when(and([row.is(members), isLive(row), sql`${position} >= 0`]), position)
      const measures = [index, sql`max(${position})`, sql`count(DISTINCT ${shown})`, raw('count(*)')]
      return { query: sql`${select.query(measures)} GROUP BY 1`, layout: undefined }
    },
    lists.map(({ values }) => values),
  )
  const shapes = lists.map((): ListShape => ({ next: 0, count: 0, isRegular: true }))
  for (const [index = 0, last = 0, shown, count = 0] of rows.map((cells) => cells.map(Number)))
    shapes[index] = { next: last + 1, count, isRegular: count === shown }
  return shapes
}
