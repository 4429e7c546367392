// Closes the gaps in ordered lists, and carries out moves.

import { groupBy } from '../../model/collections.ts'
import { zipExact } from '../../sql/arrays.ts'
import type { Edit } from '../changes/change.ts'
import type { Snapshot } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { isListMember, type ListEnd, ListPositions, type Move } from '../execute/list-positions.ts'
import { type ListShape, readListShapes } from '../execute/list-shape.ts'
import { type ListKey, listKeyOf } from '../execute/lists.ts'
import { loadAll } from '../execute/load.ts'
import { ALL_ROWS, dependentsOf, type Search } from '../execute/search.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import { type Update, updateAll } from '../execute/update.ts'
import type { Ordering } from '../plan/orderings.ts'

/** A list of up to so many rows is read whole. */
const SHORT_LIST = 100
/** Without an index on the position, each row that is looked for costs a pass over the list. */
const FEW_ROWS = 10

interface ListChange {
  readonly list: ListKey
  readonly moves: readonly Move[]
  /** The positions that rows have left. */
  readonly vacated: ReadonlySet<number>
}

interface Placement {
  readonly row: TrackedRow
  readonly position: number
}

export async function renumberLists(
  work: UnitOfWork,
  affected: readonly Ordering[],
  edits: readonly Edit[],
): Promise<void> {
  const { moves, ends } = work.local(ListPositions).take()
  const movesByOrdering = groupBy(moves, ({ ordering }) => ordering)
  for (const ordering of new Set([...affected, ...movesByOrdering.keys(), ...ends.keys()])) {
    const listOf = (state: Snapshot | undefined): ListKey | undefined =>
      listKeyOf(work, ordering.reference, ordering.numbered, state)
    const appended = ends.get(ordering) ?? new Map<string, ListEnd>()
    const lists = new Map<string, ListKey>()
    const vacated = new Map<string, Set<number>>()
    const add = (list: ListKey): unknown => lists.set(list.hash, list)

    for (const { before, after } of edits) {
      const [left, entered] = [listOf(before), listOf(after)]
      const stays =
        before &&
        after &&
        left?.hash === entered?.hash &&
        isListMember(ordering, before) === isListMember(ordering, after)
      if (stays) continue
      if (left) {
        add(left)
        vacated.set(left.hash, (vacated.get(left.hash) ?? new Set<number>()).add(Number(before?.get(ordering.column))))
      }
      // A referential action can move a row to a list without giving it a position there.
      if (entered && !appended.has(entered.hash)) add(entered)
    }
    for (const { list, isDense } of appended.values()) if (!isDense) add(list)
    const standing = (movesByOrdering.get(ordering) ?? []).filter(({ row }) => !row.deleted)
    const movesByList = groupBy(standing, ({ row }) => listOf(row.state)?.hash)
    for (const ofList of movesByList.values()) {
      const list = listOf(ofList[0]?.row.state)
      if (list && !areInPlace(ofList, appended.get(list.hash))) add(list)
    }
    const changes = [...lists].map(
      ([hash, list]): ListChange => ({
        list,
        moves: movesByList.get(hash) ?? [],
        vacated: vacated.get(hash) ?? new Set(),
      }),
    )
    if (changes.length > 0) await renumber(work, ordering, changes)
  }
}

/** The rows were only to go to the end, and arrived there in that order. */
const areInPlace = (moves: readonly Move[], end: ListEnd | undefined): boolean =>
  !!end &&
  moves.every(
    ({ ordering, row, to }, index) =>
      to === undefined && row.state.get(ordering.column) === end.next - moves.length + index,
  )

async function renumber(work: UnitOfWork, ordering: Ordering, changes: readonly ListChange[]): Promise<void> {
  const { column } = ordering
  const shapes = await readListShapes(
    work,
    ordering,
    changes.map(({ list }) => list),
  )
  const [parked, final]: [Update[], Update[]] = [[], []]
  const place = (placements: readonly Placement[], beyond: number): void => {
    for (const { row, position } of placements) {
      if (positionOf(ordering, row) === position) continue
      parked.push({ row, values: new Map([[column, beyond + position]]), cause: 'upkeep' })
      final.push({ row, values: new Map([[column, position]]), cause: 'derived' })
    }
  }
  const whole: ListChange[] = []
  for (const [change, shape] of zipExact(changes, shapes)) {
    const placements = await placeShifted(work, ordering, change, shape)
    if (placements) place(placements, shape.next)
    else whole.push(change)
  }
  const lists = await loadAll(
    work,
    rowsOfList(ordering),
    whole.map(({ list }) => list.values),
  )
  for (const [{ moves }, rows] of zipExact(whole, lists)) {
    const beyond = rows.reduce((last, row) => Math.max(last, Number(row.state.get(column)) + 1), rows.length)
    place(placeAll(ordering, rows, moves), beyond)
  }
  // A unique index is checked row by row, so the rows first step out of each other's way.
  const uniqueKeys = [...column.table.uniques, ...work.schema.table(column.table).uniqueKeys]
  if (uniqueKeys.some(({ columns }) => columns.includes(column))) await updateAll(work, parked)
  await updateAll(work, final)
}

const rowsOfList = ({ reference, numbered }: Ordering): Search => ({
  ...ALL_ROWS,
  ...dependentsOf(reference, numbered),
  lock: 'update',
})

const positionOf = ({ column }: Ordering, row: TrackedRow): number =>
  Number(row.state.get(column) ?? Number.MAX_SAFE_INTEGER)

function placeAll(ordering: Ordering, rows: readonly TrackedRow[], moves: readonly Move[]): Placement[] {
  const sorted = rows.toSorted((a, b) => positionOf(ordering, a) - positionOf(ordering, b))
  const members = sorted.filter(({ state }) => isListMember(ordering, state))
  // The others wait behind, so a soft-deleted row that is restored comes last.
  const order = [...applyMoves(members, moves), ...sorted.filter(({ state }) => !isListMember(ordering, state))]
  return order.map((row, position) => ({ row, position }))
}

/**
 * Where a list's only gaps are those that this write left, the moves are worked out on the positions alone, and only
 * the rows that shift are read. Undefined where the whole list must be read.
 */
async function placeShifted(
  work: UnitOfWork,
  ordering: Ordering,
  { list, moves, vacated }: ListChange,
  { next, count, isRegular }: ListShape,
): Promise<Placement[] | undefined> {
  const { reference, column } = ordering
  const gaps = next === count ? [] : [...vacated].filter((position) => position >= 0 && position < next)
  if (!isRegular || count + gaps.length !== next) return undefined
  if (gaps.length === 0 && moves.length === 0) return []
  if (count <= SHORT_LIST) return undefined

  const isGap = new Set(gaps)
  const taken = Array.from({ length: next }, (_, position) => position).filter((position) => !isGap.has(position))
  const slotOf = (row: TrackedRow): number => positionOf(ordering, row)
  if (moves.some(({ among }) => among)) return undefined
  const order = applyMoves(
    taken,
    moves.map(({ row, to, arrives }) => ({ row: slotOf(row), to, arrives })),
  )
  const shifts = order.flatMap((from, position) => (from === position ? [] : [{ from, position }]))
  const searched = [...shifts.map(({ from }) => from), ...gaps]
  const columns = [...reference.columns, column]
  const isIndexed = column.table.indexes.some((index) => columns.every((part) => index.includes(part)))
  if (searched.length > (isIndexed ? count / 2 : FEW_ROWS)) return undefined

  const found = await loadAll(
    work,
    { ...rowsOfList(ordering), columns },
    searched.map((position) => [...list.values, position]),
  )
  // The count of rows proves that every other position is taken only if the gaps are indeed empty.
  if (found.some((rows, index) => rows.length !== (index < shifts.length ? 1 : 0))) return undefined
  return shifts.flatMap(({ position }, index) => (found[index] ?? []).map((row) => ({ row, position })))
}

type MoveOf<T> = Pick<Move, 'to' | 'arrives'> & { readonly row: T; readonly among?: ReadonlySet<T> }

/** Arrivals take their places one by one, in the input's order, as if each had been written on its own. */
function applyMoves<T>(rows: readonly T[], moves: readonly MoveOf<T>[]): T[] {
  const members = new Set(rows)
  const awaited = new Set(moves.flatMap(({ row, arrives }) => (arrives ? [row] : [])))
  const order = rows.filter((row) => !awaited.has(row))
  for (const { row, to, among, arrives } of moves) {
    if (!members.has(row) || (awaited.has(row) && !arrives)) continue
    if (!awaited.delete(row)) order.splice(order.indexOf(row), 1)
    const follower = to === undefined ? undefined : (among ? order.filter((other) => among.has(other)) : order)[to]
    order.splice(follower !== undefined ? (among ? order.indexOf(follower) : (to ?? 0)) : order.length, 0, row)
  }
  return order
}
