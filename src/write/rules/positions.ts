// Ordered lists. A row arrives at the end, where no unique index can object; gaps and moves are settled afterwards.

import { raw, sql, when } from '../../db/sql.ts'
import { groupBy } from '../../model/collections.ts'
import type { Column, Route } from '../../model/types.ts'
import { identify } from '../../read/plan/plan.ts'
import { Select } from '../../sql/select.ts'
import { isLive } from '../../sql/soft-delete.ts'
import type { Edit } from '../changes.ts'
import { namesOf, refusal } from '../errors.ts'
import { isA } from '../facts.ts'
import type { Assignment } from '../input/assignment.ts'
import { EVERYTHING, holders, openMatching } from '../store/search.ts'
import type { Snapshot, Stored } from '../stored.ts'
import type { Work } from '../work.ts'
import { listKeyOf, lockParents } from './lists.ts'
import type { Ordering } from './orderings.ts'
import { orderingOf, orderingsOf } from './orderings.ts'
import type { Move } from './renumber.ts'
import { renumber } from './renumber.ts'

interface Tail {
  next: number
  /** The positions were 0, 1, 2 and so on, all of live rows. */
  readonly isDense: boolean
}

export interface Turn {
  /** The row goes to the end of the list, unless it was given a position of its own. */
  arrive(route: Route, row: Stored): void
  move(route: Route, row: Stored, to: number, place: string): void
}

export class Positions {
  private readonly tails = new Map<Ordering, Map<string, Tail>>()
  private turns: Move[][] = []
  private readonly placed = new Map<Stored, Move[]>()

  constructor(private readonly work: Work) {}

  /** Gives a row that enters a list its position in `values`. A position that was asked for becomes a move, once the row is stored. */
  async assign({ values, place }: Assignment, state: Snapshot, before?: Snapshot): Promise<(row: Stored) => void> {
    const asked: { ordering: Ordering; to: number }[] = []
    for (const ordering of orderingsOf(this.work.model).values()) {
      const { hop, column } = ordering
      if (!isA(state.leaf, hop.target)) continue
      const list = listKeyOf(hop, state)
      const to = values.get(column)
      if (list && typeof to === 'number')
        asked.push({ ordering, to: checked(to, state, column, `${place}.${namesOf(state.leaf, [column])}`) })
      if (list) values.delete(column)
      if (list && list !== listKeyOf(hop, before)) {
        values.set(
          column,
          await this.work.scheduler.request('read', ordering, (lists: string[]) => this.nextIn(ordering, lists), list),
        )
      } else if (!list && !before && !values.has(column) && !column.nullable) values.set(column, 0)
    }
    return (row) => {
      if (asked.length === 0) return
      const moves = asked.map((move) => ({ ...move, row }))
      this.turns.push(moves)
      this.placed.set(row, moves)
    }
  }

  /** Its moves come after those of earlier turns, whenever they are made. */
  turn(): Turn {
    const moves: Move[] = []
    this.turns.push(moves)
    return {
      arrive: (route, row) => {
        const ordering = orderingOf(this.work.model, route)
        const asked = this.placed.get(row) ?? []
        const at = asked.findIndex((move) => move.ordering === ordering)
        moves.push({ ordering, row, to: at < 0 ? undefined : asked.splice(at, 1)[0]?.to, arrives: true })
      },
      move: (route, row, to, place) => {
        const ordering = orderingOf(this.work.model, route)
        moves.push({ ordering, row, to: checked(to, row.now, ordering.column, place) })
      },
    }
  }

  async settle(edits: readonly Edit[]): Promise<void> {
    const moves = groupBy(this.turns.flat(), ({ ordering }) => ordering)
    this.turns = []
    for (const ordering of orderingsOf(this.work.model).values()) {
      const byList = groupBy(moves.get(ordering) ?? [], ({ row }) =>
        row.deleted ? undefined : listKeyOf(ordering.hop, row.now),
      )
      const tails = this.tails.get(ordering) ?? new Map<string, Tail>()
      const unsettled = new Set([
        ...edits.flatMap(({ before, after }) => {
          const [left, entered] = [listKeyOf(ordering.hop, before), listKeyOf(ordering.hop, after)]
          if (!left || (left === entered && before?.isLive === after?.isLive)) return []
          // A referential action moves a row to another list without giving it a place there.
          return entered && !tails.has(entered) ? [left, entered] : [left]
        }),
        ...[...tails].flatMap(([list, { isDense }]) => (isDense ? [] : [list])),
        ...[...byList].flatMap(([list, ofList]) => (list && !areInPlace(ofList, tails.get(list)) ? [list] : [])),
      ])
      this.tails.delete(ordering)
      if (unsettled.size > 0) await renumber(this.work, ordering, [...unsettled], byList)
    }
  }

  private async nextIn(ordering: Ordering, lists: readonly string[]): Promise<number[]> {
    const { work } = this
    const { hop, column } = ordering
    const tails = this.tails.get(ordering) ?? new Map<string, Tail>()
    this.tails.set(ordering, tails)
    const { root } = hop.reference.target
    const isByKey = hop.reference.references.every((referenced, place) => referenced === referenced.table.key[place])
    const fresh = [...new Set(lists)].filter((list) => !tails.has(list))
    for (const list of fresh) tails.set(list, { next: 0, isDense: true })
    const stored = fresh.filter((list) => !(isByKey && work.known(root.name + list)?.created))

    if (stored.length > 0) {
      await lockParents(work, hop, stored)
      const { rows } = await work.operation.query(
        `tail ${identify([ordering])}`,
        (compiler) => {
          const select = new Select(compiler)
          const { row, place } = openMatching(select, { ...EVERYTHING, ...holders(hop.reference, hop.target) })
          const measures = [
            place,
            sql`max(${row.stored(column)})`,
            sql`count(DISTINCT ${when(isLive(row), row.stored(column))})`,
            raw('count(*)'),
          ]
          return { query: sql`${select.query(measures)} GROUP BY 1`, layout: undefined }
        },
        stored.map((list) => JSON.parse(list)),
      )
      for (const [place = 0, last = 0, live, count] of rows.map((cells) => cells.map(Number))) {
        tails.set(stored[place] as string, { next: last + 1, isDense: live === last + 1 && count === live })
      }
    }
    return lists.map((list) => (tails.get(list) as Tail).next++)
  }
}

function checked(to: number, { leaf }: Snapshot, column: Column, place: string): number {
  if (to >= 0) return to
  throw refusal(
    'BAD_USER_INPUT',
    { type: leaf, field: namesOf(leaf, [column]), place },
    `This ${leaf.name} cannot go to position ${to}. Positions start at 0.`,
  )
}

/** The rows were only to go to the end, and arrived there in that order. */
const areInPlace = (moves: readonly Move[], tail: Tail | undefined): boolean =>
  !!tail &&
  moves.every(
    ({ ordering, row, to }, index) =>
      to === undefined && row.now.get(ordering.column) === tail.next - moves.length + index,
  )
