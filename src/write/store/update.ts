// Changes to stored rows, with what follows from them: versions, `@updatedAt`, and the keys that point at them.

import { groupBy } from '../../model/collections.ts'
import type { Column, Table } from '../../model/types.ts'
import { identify } from '../../read/plan/plan.ts'
import { followsBase } from '../constraints.ts'
import { namesOf, refusal } from '../errors.ts'
import { columnsOf, fieldsOn } from '../facts.ts'
import { home, type Snapshot, type Stored, type Values } from '../stored.ts'
import type { Work } from '../work.ts'
import { plainDefault } from './defaults.ts'
import { type Attempt, refuseDateTwins, storeBatch } from './failure.ts'
import { followKeys } from './follow-keys.ts'
import { updateRows } from './statements.ts'

export interface Update {
  /** It must be held. */
  readonly row: Stored
  /** A function sees the row with the batch's earlier changes. */
  readonly values: Values | ((state: Snapshot) => Values)
  readonly place: string
  /** Heirloom's own upkeep, such as a rollup, which moves no version and is allowed on an immutable row. */
  readonly quiet?: boolean
}

export interface Planned extends Attempt {
  readonly row: Stored
  readonly columns: readonly Column[]
}

export function update(work: Work, item: Update): Promise<undefined> {
  return work.scheduler.request('update', 'rows', (items: Update[]) => updateAll(work, items), item)
}

export function refuseImmutable(row: Stored, columns: readonly Column[], place: string): void {
  const { leaf } = row
  if (row.created) return
  if (leaf.immutable)
    throw refusal(
      'RULE_VIOLATION',
      { type: leaf, place },
      `${leaf.name} rows are immutable, and this would change or delete one. Add a new one instead.`,
    )
  const fixed = columns.filter((column) => fieldsOn(leaf, column).some(({ field }) => field.immutable))
  const field = namesOf(leaf, fixed)
  if (fixed.length > 0)
    throw refusal(
      'RULE_VIOLATION',
      { type: leaf, field, place },
      `${leaf.name}.${field} is immutable, and this would change it.`,
    )
}

/** The next version and `@updatedAt`, the first time that this field changes the row. */
export function advance(work: Work, row: Stored, state: Snapshot): Values {
  const { leaf } = state
  const values = new Map<Column, unknown>()
  if (row.advanced) return values
  row.advanced = true
  for (const column of columnsOf(leaf)) if (column.updatedAt) values.set(column, plainDefault(work, column))
  if (leaf.version) values.set(leaf.version.column, Number(state.get(leaf.version.column) ?? 0) + 1)
  return values
}

function plan(work: Work, items: readonly Update[]): Planned[] {
  const planned = new Map<Stored, Planned>()
  for (const { row, values, place, quiet } of items) {
    if (row.deleted) continue
    const earlier = planned.get(row)
    const state = earlier?.state ?? row.now
    const given = typeof values === 'function' ? values(state) : values
    const changed = [...given].filter(([column, value]) => state.get(column) !== value)
    if (!quiet)
      refuseImmutable(
        row,
        changed.map(([column]) => column),
        place,
      )
    const all = new Map(
      [...(quiet ? [] : advance(work, row, state)), ...changed].map(([column, value]) => [
        home(row.leaf, column),
        value,
      ]),
    )
    const columns = [...new Set([...(earlier?.columns ?? []), ...all.keys()])]
    if (columns.length > 0) planned.set(row, { row, state: state.with(all), columns, place })
  }
  return [...planned.values()]
}

export async function updateAll(work: Work, items: readonly Update[]): Promise<undefined> {
  const planned = plan(work, items)
  await storeChanges(work, planned, async (batch) => {
    await updateParts(work, batch)
    for (const { row, state } of batch) work.record(row, state)
  })
  return undefined
}

/** Calls `store`, and brings along the rows that point at a key which that changes. */
export async function storeChanges(
  work: Work,
  planned: readonly Planned[],
  store: (batch: readonly Planned[]) => Promise<void>,
): Promise<void> {
  const followers = await followKeys(work, planned)
  await work.announce([...planned, ...followers.cascaded].map(({ row, state }) => ({ before: row.now, after: state })))
  await storeBatch(work, planned, async (batch) => {
    for (const alike of groupBy(batch, ({ state }) => state.leaf).values()) await refuseDateTwins(work, alike)
    await store(batch)
  })
  for (const { row, values } of followers.cascaded) work.record(row, row.now.with(values))
  if (followers.updates.length > 0) await updateAll(work, followers.updates)
}

/** One statement for each table and set of columns, bases first. */
export async function updateParts(
  work: Work,
  items: readonly Planned[],
  tablesOf = (item: Planned): readonly Table[] => item.state.leaf.tables,
): Promise<void> {
  const parts = items.flatMap((item) =>
    tablesOf(item).flatMap((table) => {
      const columns = table.columns.filter((column) => item.columns.includes(home(item.state.leaf, column)))
      if (columns.length === 0) return []
      // The database has already carried a changed key from the base's table to this one.
      const moved = table !== item.state.leaf.root.table && followsBase(work.model, table)
      return [{ table, columns, values: [...(moved ? item.state : item.row.now).key, ...item.state.getAll(columns)] }]
    }),
  )
  for (const alike of groupBy(parts, ({ table, columns }) => identify([table, ...columns])).values()) {
    const { table, columns } = alike[0] as (typeof parts)[number]
    await updateRows(
      work,
      table,
      columns,
      alike.map(({ values }) => values),
    )
  }
}
