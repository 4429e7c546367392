// New rows, in every table of their type.

import { cached } from '../../model/collections.ts'
import type { Column, Entity, Table } from '../../model/types.ts'
import { itemAt } from '../../sql/arrays.ts'
import { canonicalColumn, Snapshot, type Values } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { RowSkipped, skippedError } from '../errors.ts'
import { hasColumn } from '../plan/columns.ts'
import { storeBatch } from './batch.ts'
import { insertIntoTable, type NewPart } from './insert-table.ts'
import { ListPositions } from './list-positions.ts'
import { type RowWrite, refuseDuplicateInstants } from './refusals.ts'
import type { UnitOfWork } from './unit-of-work.ts'

/** Rejects with `RowSkipped` if the database did not store the row. */
export async function insert(work: UnitOfWork, item: RowWrite): Promise<TrackedRow> {
  const { leaf } = item.state
  const row = await work.scheduler.request('insert', leaf.root, (items: RowWrite[]) => insertAll(work, items), item)
  if (!row) throw new RowSkipped(skippedError(leaf, 'store', item.path))
  return row
}

/** The discriminator, where there is one, and nulls in place of the defaults of other variants' columns. */
export const typeValues = cached((leaf: Entity): Values => {
  const foreign = leaf.tables
    .flatMap((table) => table.columns)
    .filter((column) => column.default && column.nullable && !hasColumn(leaf, column))
  const values = new Map<Column, unknown>(foreign.map((column) => [column, null]))
  const { discriminator, tags } = leaf
  if (discriminator)
    values.set(discriminator, discriminator.type.enum?.values.find(({ stored }) => stored === tags[0])?.name ?? tags[0])
  return values
})

export function partIn(table: Table, state: Snapshot): NewPart {
  const part: NewPart = new Map()
  for (const column of table.columns) {
    const value = state.get(column)
    if (value !== undefined) part.set(column, value)
  }
  return part
}

/** The row with what one of its tables holds, less the columns of other variants. */
export function withPart(state: Snapshot, part: Values): Snapshot {
  const { leaf } = state
  const values = new Map(state.values)
  for (const [column, value] of part) {
    if (hasColumn(leaf, column)) values.set(canonicalColumn(leaf, column), value)
    else values.delete(column)
  }
  return new Snapshot(leaf, values)
}

interface Inserted {
  readonly state: Snapshot
  /** A trigger merged the row into this one, which was there before. */
  readonly previous?: Snapshot
}

/** Stores the rows' parts in those tables, bases first. Gives undefined for a row that the database skipped. */
export async function insertParts(
  work: UnitOfWork,
  items: readonly RowWrite[],
  tablesOf: (leaf: Entity) => readonly Table[],
): Promise<(Inserted | undefined)[]> {
  const results: (Inserted | undefined)[] = items.map(({ state }) => ({ state }))
  for (const table of new Set(items.flatMap(({ state }) => tablesOf(state.leaf)))) {
    const pending = results.flatMap((result, index) =>
      result && tablesOf(result.state.leaf).includes(table) ? [{ ...result, index }] : [],
    )
    if (pending.length === 0) continue
    const parts = await insertIntoTable(
      work,
      table,
      pending.map(({ state }) => partIn(table, state)),
    )
    for (const [at, { state, previous, index }] of pending.entries()) {
      const part = parts[at]
      // The part in its base's table is stored already, and would be a row of no type.
      if (!part && table !== state.leaf.root.table) throw skippedError(state.leaf, 'store', itemAt(items, index).path)
      const merged = part?.previous ? withPart(previous ?? state, part.previous) : previous
      results[index] = part && { state: withPart(state, part.values), previous: merged }
    }
  }
  return results
}

async function insertAll(work: UnitOfWork, given: readonly RowWrite[]): Promise<(TrackedRow | undefined)[]> {
  work.operation.countChangedRows(given.length)
  const positions = work.local(ListPositions)
  const items = given.map((item) => ({
    ...item,
    state: item.state.with(typeValues(item.state.leaf)),
    given: item.state.values,
  }))
  await positions.assign(items)
  await work.beforeStore(() => items.map(({ state }) => ({ before: undefined, after: state })))
  return storeBatch(work, items, async (batch) => {
    await refuseDuplicateInstants(work, batch)
    const results = await insertParts(work, batch, ({ tables }) => tables)
    return batch.map((item, index) => {
      const row = recordInserted(work, results[index], item.path)
      positions.stored(item, row)
      return row
    })
  })
}

function recordInserted(work: UnitOfWork, inserted: Inserted | undefined, path: string): TrackedRow | undefined {
  if (!inserted?.previous) return inserted && work.recordInsert(inserted.state, path)
  const row = work.track(inserted.previous)
  row.locked = true
  row.path ||= path
  work.record(row, inserted.state)
  return row
}
