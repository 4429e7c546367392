// A row that enters an ordered list is stored at its end, where no unique index can object. `derived/positions.ts` then
// closes gaps and carries out the moves that are noted here.

import { groupBy } from '../../model/collections.ts'
import { itemAt } from '../../sql/arrays.ts'
import { rowIdentity, type Snapshot, type Values } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { fieldNames, publicTypeName, writeError } from '../errors.ts'
import { hasColumn, isA } from '../plan/columns.ts'
import { type Ordering, orderingsIn } from '../plan/orderings.ts'
import { readListShapes } from './list-shape.ts'
import { type ListKey, listKeyOf } from './lists.ts'
import type { UnitOfWork } from './unit-of-work.ts'

export interface ListEnd {
  readonly list: ListKey
  /** The position for the next row. */
  next: number
  /** The positions are 0, 1, 2 and so on, and all are of rows that the list shows. */
  isDense: boolean
}

export interface Move {
  readonly ordering: Ordering
  readonly row: TrackedRow
  /** Absent for the end. */
  readonly to?: number
  /** `to` counts only these rows, where the list that was written shows fewer than are numbered. */
  readonly among?: ReadonlySet<TrackedRow>
  /** A nested write is putting the row into the list. */
  readonly arrives?: boolean
}

/** The moves of one step of a nested write. They come after those of earlier steps, whenever they are made. */
export interface MoveGroup {
  /** The row goes to the end of the list, unless it was given a position of its own. */
  append(ordering: Ordering, row: TrackedRow): void
  move(move: Move & { readonly to: number }, path: string): void
}

interface PositionedWrite {
  state: Snapshot
  readonly row?: TrackedRow
  /** The input's own values, in which a position means "insert at". */
  readonly given: Values | undefined
  readonly path: string
}

/** The list shows the row, so it comes before the rows that are only numbered. */
export const isListMember = ({ members }: Ordering, state: Snapshot): boolean =>
  state.isLive && isA(state.leaf, members)

export class ListPositions {
  private ends = new Map<Ordering, Map<string, ListEnd>>()
  private groups: Move[][] = []
  private readonly requested = new Map<PositionedWrite, { ordering: Ordering; to: number }[]>()
  private readonly ownMoves = new Map<TrackedRow, Move[]>()
  private readonly appended = new Map<PositionedWrite, ListEnd[]>()

  constructor(private readonly work: UnitOfWork) {}

  /** Sets in each write's `state` the position to store. Call `stored` for each afterwards. */
  async assign(writes: readonly PositionedWrite[]): Promise<void> {
    const { work } = this
    const entering: { write: PositionedWrite; ordering: Ordering; list: ListKey }[] = []
    for (const write of writes) {
      for (const ordering of orderingsIn(work.model, write.state.leaf)) {
        const { column, reference, numbered } = ordering
        const { state, row } = write
        if (!hasColumn(state.leaf, column)) continue
        const list = listKeyOf(work, reference, numbered, state)
        const to = write.given?.get(column)
        if (list && typeof to === 'number') this.request(write, ordering, to)
        if (list && list.hash !== listKeyOf(work, reference, numbered, row?.state)?.hash)
          entering.push({ write, ordering, list })
        else if (list && row && to !== undefined) write.state = state.with(new Map([[column, row.state.get(column)]]))
        else if (!list && state.get(column) === undefined && !column.nullable && !column.default)
          write.state = state.with(new Map([[column, 0]]))
      }
    }
    for (const [ordering, entries] of groupBy(entering, (entry) => entry.ordering)) {
      const ends = await this.endsOf(
        ordering,
        entries.map(({ list }) => list),
      )
      for (const [index, { write }] of entries.entries()) {
        const end = itemAt(ends, index)
        write.state = write.state.with(new Map([[ordering.column, end.next++]]))
        end.isDense &&= isListMember(ordering, write.state)
        this.appended.set(write, [...(this.appended.get(write) ?? []), end])
      }
    }
  }

  /** Without a row, the database skipped the write, which leaves a gap. */
  stored(write: PositionedWrite, row: TrackedRow | undefined): void {
    if (!row) for (const end of this.appended.get(write) ?? []) end.isDense = false
    const moves = row && this.requested.get(write)?.map((move) => ({ ...move, row }))
    this.appended.delete(write)
    this.requested.delete(write)
    if (!moves) return
    this.groups.push(moves)
    this.ownMoves.set(row, moves)
  }

  newGroup(): MoveGroup {
    const moves: Move[] = []
    this.groups.push(moves)
    return {
      append: (ordering, row) => {
        const own = this.ownMoves.get(row) ?? []
        const index = own.findIndex((move) => move.ordering === ordering)
        moves.push({ ordering, row, to: index < 0 ? undefined : own.splice(index, 1)[0]?.to, arrives: true })
      },
      move(move, path) {
        refuseNegative(move.to, move.row.state, move.ordering, path)
        moves.push(move)
      },
    }
  }

  /** What has been noted since the last call. */
  take(): { moves: Move[]; ends: ReadonlyMap<Ordering, ReadonlyMap<string, ListEnd>> } {
    const taken = { moves: this.groups.flat(), ends: this.ends }
    this.groups = []
    this.ends = new Map()
    return taken
  }

  private request(write: PositionedWrite, ordering: Ordering, to: number): void {
    const field = fieldNames(write.state.leaf, [ordering.column])
    refuseNegative(to, write.state, ordering, field ? `${write.path}.${field}` : write.path)
    this.requested.set(write, [...(this.requested.get(write) ?? []), { ordering, to }])
  }

  private async endsOf(ordering: Ordering, lists: readonly ListKey[]): Promise<ListEnd[]> {
    const { work } = this
    const { reference } = ordering
    const ends = this.ends.get(ordering) ?? new Map<string, ListEnd>()
    this.ends.set(ordering, ends)
    const isByKey = reference.references.every((column, index) => column === column.table.key[index])
    const unknown: ListEnd[] = []
    const found = lists.map((list) => {
      let end = ends.get(list.hash)
      if (!end) {
        end = { list, next: 0, isDense: true }
        ends.set(list.hash, end)
        // The list of a row that this field created is empty.
        if (!(isByKey && work.findRow(rowIdentity(reference.target, list.values))?.created)) unknown.push(end)
      }
      return end
    })
    if (unknown.length > 0) await this.readEnds(ordering, unknown)
    return found
  }

  private async readEnds(ordering: Ordering, ends: readonly ListEnd[]): Promise<void> {
    const shapes = await readListShapes(
      this.work,
      ordering,
      ends.map(({ list }) => list),
    )
    for (const [index, { next, count, isRegular }] of shapes.entries())
      Object.assign(itemAt(ends, index), { next, isDense: isRegular && count === next })
  }
}

function refuseNegative(to: number, { leaf }: Snapshot, { column }: Ordering, path: string): void {
  if (to >= 0) return
  throw writeError(
    'BAD_USER_INPUT',
    { type: leaf, field: fieldNames(leaf, [column]), path },
    `This ${publicTypeName(leaf)} cannot go to position ${to}. Positions start at 0.`,
  )
}
