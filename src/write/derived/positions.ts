// Closes the gaps in ordered lists, and carries out moves.

import { groupBy } from '../../model/collections.ts'
import { zipExact } from '../../sql/arrays.ts'
import type { Edit } from '../changes/change.ts'
import type { Snapshot } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { isListMember, type ListEnd, ListPositions, type Move } from '../execute/list-positions.ts'
import { type ListKey, listKeyOf, loadLists } from '../execute/lists.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import { type Update, updateAll } from '../execute/update.ts'
import type { Ordering } from '../plan/orderings.ts'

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
    const add = (list: ListKey): unknown => lists.set(list.hash, list)

    for (const { before, after } of edits) {
      const [left, entered] = [listOf(before), listOf(after)]
      const stays =
        before &&
        after &&
        left?.hash === entered?.hash &&
        isListMember(ordering, before) === isListMember(ordering, after)
      if (stays) continue
      if (left) add(left)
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
    if (lists.size > 0) await renumber(work, ordering, [...lists.values()], movesByList)
  }
}

/** The rows were only to go to the end, and arrived there in that order. */
const areInPlace = (moves: readonly Move[], end: ListEnd | undefined): boolean =>
  !!end &&
  moves.every(
    ({ ordering, row, to }, index) =>
      to === undefined && row.state.get(ordering.column) === end.next - moves.length + index,
  )

async function renumber(
  work: UnitOfWork,
  ordering: Ordering,
  lists: readonly ListKey[],
  moves: ReadonlyMap<string | undefined, readonly Move[]>,
): Promise<void> {
  const { reference, numbered, column } = ordering
  const positionOf = (row: TrackedRow): number => Number(row.state.get(column) ?? Number.MAX_SAFE_INTEGER)
  const [parked, final]: [Update[], Update[]] = [[], []]
  for (const [list, rows] of zipExact(lists, await loadLists(work, reference, numbered, lists))) {
    const sorted = rows.toSorted((a, b) => positionOf(a) - positionOf(b))
    const members = sorted.filter(({ state }) => isListMember(ordering, state))
    // The others wait behind, so a soft-deleted row that is restored comes last.
    const order = [
      ...applyMoves(members, moves.get(list.hash) ?? []),
      ...sorted.filter(({ state }) => !isListMember(ordering, state)),
    ]
    const beyond = rows.reduce((last, row) => Math.max(last, Number(row.state.get(column)) + 1), rows.length)
    for (const [position, row] of order.entries()) {
      if (positionOf(row) === position) continue
      parked.push({ row, values: new Map([[column, beyond + position]]), cause: 'upkeep' })
      final.push({ row, values: new Map([[column, position]]), cause: 'derived' })
    }
  }
  // A unique index is checked row by row, so the rows first step out of each other's way.
  const uniqueKeys = [...column.table.uniques, ...work.schema.table(column.table).uniqueKeys]
  if (uniqueKeys.some(({ columns }) => columns.includes(column))) await updateAll(work, parked)
  await updateAll(work, final)
}

/** Arrivals take their places one by one, in the input's order, as if each had been written on its own. */
function applyMoves(rows: readonly TrackedRow[], moves: readonly Move[]): TrackedRow[] {
  const members = new Set(rows)
  const awaited = new Set(moves.flatMap(({ row, arrives }) => (arrives ? [row] : [])))
  const order = rows.filter((row) => !awaited.has(row))
  for (const { row, to, among, arrives } of moves) {
    if (!members.has(row) || (awaited.has(row) && !arrives)) continue
    if (!awaited.delete(row)) order.splice(order.indexOf(row), 1)
    const follower = to === undefined ? undefined : (among ? order.filter((other) => among.has(other)) : order)[to]
    order.splice(follower ? (among ? order.indexOf(follower) : (to ?? 0)) : order.length, 0, row)
  }
  return order
}
