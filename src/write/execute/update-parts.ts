// Updates rows table by table, and finds out what the database made of each.

import { groupBy } from '../../model/collections.ts'
import type { Column, Table } from '../../model/types.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { waitForAll } from '../../read/plan/run.ts'
import { itemAt } from '../../sql/arrays.ts'
import { canonicalColumn, type Snapshot, sameValue, type Values } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { skippedError } from '../errors.ts'
import { AmbiguousResult } from './batch.ts'
import { DATABASE_DEFAULT } from './defaults.ts'
import { withPart } from './insert.ts'
import type { RowWrite } from './refusals.ts'
import { type StoredPart, selectAgain, selectByKey, updateRows } from './statements.ts'
import type { UnitOfWork } from './unit-of-work.ts'

export interface RowUpdate extends RowWrite {
  readonly row: TrackedRow
  /** Those to set, to their values in `state`. */
  readonly columns: ReadonlySet<Column>
}

interface PartUpdate {
  readonly update: RowUpdate
  readonly table: Table
  readonly columns: readonly Column[]
  readonly reset: readonly Column[]
  /** The key under which the statement will find the part. */
  readonly key: readonly unknown[]
}

function partsOf({ schema }: UnitOfWork, update: RowUpdate, tables: readonly Table[]): PartUpdate[] {
  const { state, row } = update
  let hasNewKey = true
  return tables.flatMap((table, level) => {
    // Where the database carries a changed key down from the base's table, that is not to be done again.
    const follows = level > 0 && hasNewKey && schema.followsBase(state.leaf, table, 'onUpdate')
    hasNewKey = level === 0 || follows
    const set = table.columns.filter(
      (column) => update.columns.has(canonicalColumn(state.leaf, column)) && !(follows && table.key.includes(column)),
    )
    const reset = set.filter((column) => state.get(column) === DATABASE_DEFAULT)
    const columns = set.filter((column) => !reset.includes(column))
    return set.length === 0 ? [] : [{ update, table, columns, reset, key: (follows ? state : row.state).key }]
  })
}

/**
 * Gives each row as it is stored, or undefined if the database skipped it. There is one statement for each table and
 * set of columns, bases first.
 */
export async function updateParts(
  work: UnitOfWork,
  updates: readonly RowUpdate[],
  tablesOf = (update: RowUpdate): readonly Table[] => update.state.leaf.tables,
): Promise<(Snapshot | undefined)[]> {
  const parts = updates.flatMap((update) => partsOf(work, update, tablesOf(update)))
  const level = ({ update, table }: PartUpdate): number => update.state.leaf.tables.indexOf(table)
  const groups = [
    ...groupBy(
      parts,
      ({ table, columns, reset }) => `${identityKey([table, ...columns])}/${identityKey(reset)}`,
    ).values(),
  ].sort((a, b) => level(itemAt(a, 0)) - level(itemAt(b, 0)))
  const results = await waitForAll(groups.map((group) => updateAlike(work, group)))

  const states = new Map<RowUpdate, Snapshot>()
  const skipped = new Set<RowUpdate>()
  for (const [at, group] of groups.entries()) {
    for (const [index, { update }] of group.entries()) {
      const values = results[at]?.[index]
      if (values) states.set(update, withPart(states.get(update) ?? update.state, values))
      else skipped.add(update)
    }
  }
  return updates.map((update) => {
    if (!skipped.has(update)) return states.get(update) ?? update.state
    // Half a row is not to be kept.
    if (states.has(update)) throw skippedError(update.row.leaf, 'update', update.path)
    return undefined
  })
}

async function updateAlike(work: UnitOfWork, parts: readonly PartUpdate[]): Promise<(Values | undefined)[]> {
  const { table, columns, reset } = itemAt(parts, 0)
  const rows = parts.map(({ key, update }) => [...key, ...update.state.getAll(columns)])
  const returned = await updateRows(work, table, { columns, reset }, rows)
  const matches = matchUpdated(work, table, parts, returned)
  if (!work.schema.table(table).hasTriggers) return matches.map((match) => returned[match ?? -1]?.values)

  const missing = parts.filter((_, index) => matches[index] === undefined)
  const [stored, elsewhere] = await Promise.all([
    selectAgain(work, table, returned),
    selectByKey(
      work,
      table,
      missing.map(({ update }) => update.state.key),
    ),
  ])
  const unreported = new Map(missing.map((part, index) => [part, elsewhere[index]?.values]))
  return parts.map((part, index) => {
    const values = unreported.get(part)
    return stored[matches[index] ?? -1]?.values ?? (values && wasWritten(part, values) ? values : undefined)
  })
}

/** For a row that did not come back: a rule or trigger may still have changed it, or found nothing to change. */
function wasWritten({ update: { row, state }, columns }: PartUpdate, stored: Values): boolean {
  const holds = (wanted: Snapshot) => (column: Column) => sameValue(stored.get(column), wanted.get(column))
  return columns.every(holds(state)) || !columns.every(holds(row.state))
}

/** For each part that was sent, the index of the row that came back for it. */
function matchUpdated(
  { keys }: UnitOfWork,
  table: Table,
  parts: readonly PartUpdate[],
  returned: readonly StoredPart[],
): (number | undefined)[] {
  if (parts.length === 1) return [returned.length > 0 ? 0 : undefined]
  const keyOf = ({ values }: StoredPart): unknown[] => table.key.map((column) => values.get(column))
  const byKey = new Map(returned.map((part, index) => [keys.hash(table.key, keyOf(part)), index]))
  const matches = parts.map(({ update }) => byKey.get(keys.hash(table.key, update.state.key)))
  // A trigger changed some key, and an update's rows come back in no known order.
  if (new Set(matches.filter((match) => match !== undefined)).size < returned.length) throw new AmbiguousResult()
  return matches
}
