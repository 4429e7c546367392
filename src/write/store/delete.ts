// Deletes. Heirloom follows every cascade itself, so that each removed row is known, checked and gone from all its tables.

import { groupBy } from '../../model/collections.ts'
import type { Column, Table } from '../../model/types.ts'
import { namesOf, refusal } from '../errors.ts'
import type { Pointer } from '../pointer-index.ts'
import { pointersTo } from '../pointer-index.ts'
import { clearing } from '../pointers.ts'
import type { Stored } from '../stored.ts'
import type { Work } from '../work.ts'
import { plainDefault } from './defaults.ts'
import { removeInOrder } from './delete-order.ts'
import { loadAll } from './load.ts'
import { EVERYTHING, holders } from './search.ts'
import { sealRows } from './statements.ts'
import { refuseImmutable, type Update, updateAll } from './update.ts'

export interface Removal {
  /** It must be held. */
  readonly row: Stored
  readonly place: string
}

/** A row that can no longer be pointed at in these ways. */
export interface Loss extends Removal {
  readonly pointers: readonly Pointer[]
}

export interface Edge {
  readonly holder: Stored
  readonly target: Removal
  readonly pointer: Pointer
}

/** Marks the row where its type has `softDelete`, and otherwise removes it. */
export function discard(work: Work, item: Removal): Promise<undefined> {
  return work.scheduler.request('delete', 'rows', (items: Removal[]) => discardAll(work, items), item)
}

export async function discardAll(work: Work, items: readonly Removal[]): Promise<undefined> {
  const marks = items.flatMap(({ row, place }): Update[] => {
    const column = row.leaf.softDelete?.column
    if (!column || !row.now.isLive) return []
    return [{ row, place, values: new Map([[column, column.type.scalar === 'Boolean' ? true : work.operation.now]]) }]
  })
  await updateAll(work, marks)
  await removeAll(
    work,
    items.filter(({ row }) => !row.leaf.softDelete),
    [],
  )
  return undefined
}

const cascades = ({ reference, ownedByTarget }: Pointer): boolean => reference.onDelete === 'Cascade' || ownedByTarget
const restricts = (pointer: Pointer): boolean =>
  !cascades(pointer) && (pointer.reference.onDelete === 'Restrict' || pointer.reference.onDelete === 'NoAction')

/** Removes the rows, and deals with all that points at them or at the `losses`. */
export async function removeAll(work: Work, items: readonly Removal[], losses: readonly Loss[]): Promise<void> {
  const doomed = new Map<Stored, Removal>()
  const doom = (removals: readonly Removal[]): Loss[] =>
    removals.flatMap((removal) => {
      if (doomed.has(removal.row) || removal.row.deleted) return []
      refuseImmutable(removal.row, [], removal.place)
      doomed.set(removal.row, removal)
      return [{ ...removal, pointers: pointersTo(work.model, removal.row.leaf) }]
    })

  let edges: Edge[] = []
  let lost: Loss[] = []
  for (let wave = [...doom(items), ...losses]; wave.length > 0; ) {
    await seal(work, wave)
    const found = await edgesTo(work, wave, (pointer) => !restricts(pointer))
    edges = edges.concat(found)
    lost = lost.concat(wave)
    const cascading = found.filter(({ pointer }) => cascades(pointer))
    const fixed = cascading.find(({ holder }) => holder.leaf.immutable && !holder.created)
    if (fixed) throw reachesImmutable(fixed)
    wave = doom(cascading.map(({ holder, target }) => ({ row: holder, place: target.place })))
  }
  // One more holder than could be doomed is enough to refuse.
  const restricting = await edgesTo(work, lost, restricts, doomed.size + 1)
  const blocker = restricting.find(({ holder }) => !doomed.has(holder))
  if (blocker) throw blocked(blocker)

  await updateAll(
    work,
    edges.filter(({ holder }) => !doomed.has(holder)).map((edge) => detach(work, edge)),
  )
  await work.announce([...doomed.keys()].map((row) => ({ before: row.now, after: undefined })))
  await removeInOrder(
    work,
    doomed,
    [...edges, ...restricting].filter(
      ({ holder, target, pointer }) => pointer.reference.enforced && holder !== target.row && doomed.has(holder),
    ),
  )
}

async function seal(work: Work, wave: readonly Loss[]): Promise<void> {
  const tableOf = ({ safe, reference }: Pointer): Table =>
    safe ? (reference.references[0] as Column).table : reference.target.root.table
  const sealed = wave.flatMap(({ row, pointers }) =>
    [...new Set(pointers.map(tableOf))].map((table) => ({ table, row })),
  )
  for (const [table, rows] of groupBy(sealed, (item) => item.table))
    await sealRows(
      work,
      table,
      rows.map(({ row }) => row.now.key),
    )
}

async function edgesTo(
  work: Work,
  losses: readonly Loss[],
  wanted: (pointer: Pointer) => boolean,
  limit?: number,
): Promise<Edge[]> {
  const pairs = losses.flatMap((target) => target.pointers.filter(wanted).map((pointer) => ({ target, pointer })))
  const edges: Edge[] = []
  for (const [pointer, targets] of groupBy(pairs, (pair) => pair.pointer)) {
    const { reference } = pointer
    const search = { ...EVERYTHING, ...holders(reference), lock: limit ? undefined : ('update' as const), limit }
    const lists = await loadAll(
      work,
      search,
      targets.map(({ target }) => target.row.now.getAll(reference.references)),
    )
    for (const [place, { target }] of targets.entries())
      for (const holder of lists[place] ?? []) edges.push({ holder, target, pointer })
  }
  return edges
}

function blocked({ holder, target, pointer }: Edge): Error {
  const { leaf } = target.row
  const field = namesOf(holder.leaf, pointer.reference.columns)
  const who = holder.leaf.hidden
    ? 'Other rows still point'
    : `${holder.leaf.name}.${field}${holder.now.isLive ? '' : ', in a row that is marked as deleted,'} still points`
  return refusal(
    'FOREIGN_KEY_VIOLATION',
    { type: holder.leaf.hidden ? leaf : holder.leaf, field, place: target.place },
    `${who} at this ${leaf.name}. Delete or move such rows first.`,
  )
}

function reachesImmutable({ holder: { leaf }, target, pointer }: Edge): Error {
  const field = namesOf(leaf, pointer.reference.columns)
  return refusal(
    'RULE_VIOLATION',
    { type: leaf, field, place: target.place },
    `This would cascade by ${leaf.name}.${field}, and ${leaf.name} rows are immutable. Keep the ${target.row.leaf.name}.`,
  )
}

function detach(work: Work, edge: Edge): Update {
  const { reference } = edge.pointer
  const defaults = new Map(reference.columns.map((column) => [column, plainDefault(work, column) ?? null]))
  const values = reference.onDelete === 'SetDefault' ? defaults : clearing(reference)
  if (!values) throw blocked(edge)
  return { row: edge.holder, values, place: edge.target.place }
}
