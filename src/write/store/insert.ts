// New rows, in every table of their type. With `update` and `delete`, the only writing code that knows the strategies.

import { cached } from '../../model/collections.ts'
import type { Column, Entity, Table } from '../../model/types.ts'
import { columnsOf } from '../facts.ts'
import { home, Snapshot, type Stored, type Values } from '../stored.ts'
import type { Work } from '../work.ts'
import { type Attempt, refuseDateTwins, storeBatch } from './failure.ts'
import { insertIntoTable } from './insert-table.ts'

export function insert(work: Work, item: Attempt): Promise<Stored> {
  return work.scheduler.request('insert', item.state.leaf.root, (items: Attempt[]) => insertAll(work, items), item)
}

/** The discriminator, where there is one, and nulls in place of the defaults of other variants' columns. */
export const typeMarks = cached((leaf: Entity): Values => {
  const own = columnsOf(leaf)
  const foreign = leaf.tables
    .flatMap((table) => table.columns)
    .filter((column) => column.default && column.nullable && !own.includes(home(leaf, column)))
  const marks = new Map<Column, unknown>(foreign.map((column) => [column, null]))
  const { discriminator, tags } = leaf
  if (discriminator)
    marks.set(discriminator, discriminator.type.enum?.values.find(({ stored }) => stored === tags[0])?.name ?? tags[0])
  return marks
})

function partIn(table: Table, state: Snapshot): Map<Column, unknown> {
  const part = new Map<Column, unknown>()
  for (const column of table.columns) {
    const value = state.get(column)
    if (value !== undefined) part.set(column, value)
  }
  return part
}

/** Stores the rows' parts in those tables, which come bases first, and gives the rows with what was filled in. */
export async function insertParts(
  work: Work,
  states: readonly Snapshot[],
  tablesOf: (state: Snapshot, place: number) => readonly Table[],
): Promise<Snapshot[]> {
  const rows = states.map((state, place) => ({ state, tables: tablesOf(state, place) }))
  for (const table of new Set(rows.flatMap(({ tables }) => tables))) {
    const inTable = rows.filter(({ tables }) => tables.includes(table))
    const stored = await insertIntoTable(
      work,
      table,
      inTable.map(({ state }) => partIn(table, state)),
    )
    for (const [place, row] of inTable.entries()) {
      const { leaf } = row.state
      const values = new Map(row.state.values)
      for (const [column, value] of stored[place] as Values) values.set(home(leaf, column), value)
      row.state = new Snapshot(leaf, values)
    }
  }
  return rows.map(({ state }) => state)
}

async function insertAll(work: Work, items: readonly Attempt[]): Promise<Stored[]> {
  work.operation.countTouched(items.length)
  const marked = items.map((item) => ({ ...item, state: item.state.with(typeMarks(item.state.leaf)) }))
  await work.announce(marked.map(({ state }) => ({ before: undefined, after: state })))
  const rows: Stored[] = []
  await storeBatch(work, marked, async (batch) => {
    await refuseDateTwins(work, batch)
    const states = await insertParts(
      work,
      batch.map(({ state }) => state),
      ({ leaf }) => leaf.tables,
    )
    for (const [index, state] of states.entries()) rows.push(work.recordInsert(state, (batch[index] as Attempt).place))
  })
  return rows
}
