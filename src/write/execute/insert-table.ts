// One table's part of new rows: their defaults, and which of the rows that come back is which.

import { groupBy } from '../../model/collections.ts'
import type { Column, Table } from '../../model/types.ts'
import { waitForAll } from '../../read/plan/run.ts'
import { itemAt } from '../../sql/arrays.ts'
import { isComplete, sameValue, type Values } from '../changes/snapshot.ts'
import { Retry } from '../errors.ts'
import { isAutoincrement } from '../plan/columns.ts'
import type { WriteSchema } from '../plan/write-schema.ts'
import { AmbiguousResult } from './batch.ts'
import { defaultMaker, defaultOf, JSON_NULL } from './defaults.ts'
import { drawDefaults, greatestValue, insertRows, type StoredPart, selectAgain, selectByKey } from './statements.ts'
import type { UnitOfWork } from './unit-of-work.ts'

export type NewPart = Map<Column, unknown>

export interface InsertedPart {
  readonly values: Values
  /** A trigger put the values into a row that had this key already, and that row held these. */
  readonly previous?: Values
}

/** Gives undefined for each row that the database skipped. */
export async function insertIntoTable(
  work: UnitOfWork,
  table: Table,
  rows: NewPart[],
): Promise<(InsertedPart | undefined)[]> {
  const { hasTriggers, returnsInsertedRows } = work.schema.table(table)
  const isRetry = work.operation.retry.attempt > 0
  await numberRows(work, table, rows)
  await fillDefaults(work, table, rows)
  // A row that does not come back can be looked for only by its key.
  if (!returnsInsertedRows || (hasTriggers && isRetry)) await drawKeys(work, table, rows)

  const keyOf = (values: Values): unknown[] => table.key.map((column) => values.get(column))
  const hasKeys = rows.every((row) => isComplete(keyOf(row)))
  const expectsTriggers = hasTriggers || isRetry
  const [existing, returned] = await Promise.all([
    expectsTriggers && hasKeys ? selectByKey(work, table, rows.map(keyOf)) : [],
    insertInOrder(work, table, rows),
  ])
  // The table has got a trigger since the start, so what was there before is not known.
  if (returned.length !== rows.length && !expectsTriggers) throw new Retry()
  // A missing row may be stored elsewhere. The next attempt draws its key first, and can then look for it.
  const canDrawKeys = table.key.some((column) => work.schema.column(column).nextDefault)
  if (returned.length < rows.length && !hasKeys && !isRetry && canDrawKeys) throw new Retry()

  const stored = hasTriggers ? await selectAgain(work, table, returned) : returned
  const hash = (values: Values): string => work.keys.hash(table.key, keyOf(values))
  const matches = matchReturned(rows, returned, hasKeys ? hash : undefined)
  const inserted = matches.map((match, index): InsertedPart | undefined => {
    const part = stored[match ?? -1]
    return part && { values: new Map([...asRead(itemAt(rows, index)), ...part.values]) }
  })
  if (!hasKeys || inserted.every(Boolean)) return inserted

  // A trigger may have stored the others elsewhere, as in a child table, where a read of this one still finds them.
  const elsewhere = await selectByKey(work, table, rows.map(keyOf))
  const claimed = new Set(inserted.flatMap((part) => (part ? [hash(part.values)] : [])))
  return inserted.map((part, index) => {
    const [now, before] = [elsewhere[index]?.values, existing[index]?.values]
    if (part || !now || claimed.has(hash(now))) return part
    if (before && [...now].every(([column, value]) => sameValue(before.get(column), value))) return undefined
    claimed.add(hash(now))
    return { values: now, previous: before }
  })
}

const asRead = (row: Values): [Column, unknown][] =>
  [...row].map(([column, value]) => [column, value === JSON_NULL ? null : value])

/** For each row that was sent, the index of the one that came back for it. */
function matchReturned(
  rows: readonly Values[],
  returned: readonly StoredPart[],
  hash: ((values: Values) => string) | undefined,
): (number | undefined)[] {
  if (hash && rows.length > 1) {
    const byKey = new Map(returned.map(({ values }, index) => [hash(values), index]))
    const matches = rows.map((row) => {
      const match = byKey.get(hash(row))
      byKey.delete(hash(row))
      return match
    })
    if (byKey.size === 0 && matches.filter((match) => match !== undefined).length === returned.length) return matches
  }
  // The database made or changed the keys. Rows come back in the order in which they went in.
  if (returned.length === rows.length) return rows.map((_, index) => index)
  if (rows.length > 1) throw new AmbiguousResult()
  return [undefined]
}

/** Rows share a statement where they name the same columns. */
async function insertInOrder(work: UnitOfWork, table: Table, rows: readonly Values[]): Promise<StoredPart[]> {
  const shapeOf = (row: Values): string => table.columns.map((column) => Number(row.has(column))).join('')
  const isNumbered = (row: Values): boolean =>
    table.columns.some((column) => isAutoincrement(column) && !row.has(column))
  // Numbers must follow the input, so such a row joins only the statement of the last one before it.
  let run = { shape: '' }
  const groups = [
    ...groupBy(rows.entries(), ([, row]) => {
      const shape = shapeOf(row)
      if (!isNumbered(row)) return shape
      if (run.shape !== shape) run = { shape }
      return run
    }).values(),
  ]
  const results = await waitForAll(
    groups.map((group) => {
      const columns = table.columns.filter((column) => group[0]?.[1].has(column))
      const values = group.map(([, row]) => columns.map((column) => row.get(column)))
      return insertRows(work, table, columns, values)
    }),
  )
  if (groups.length === 1 || groups.some((group, index) => group.length !== results[index]?.length)) {
    const all = results.flat()
    if (groups.length > 1 && all.length === rows.length) throw new AmbiguousResult()
    return all
  }
  const ordered: StoredPart[] = []
  for (const [at, group] of groups.entries())
    for (const [position, [index]] of group.entries()) ordered[index] = itemAt(itemAt(results, at), position)
  return ordered
}

/** Leaves a column out where the database would give it the same value, since naming it takes a privilege. */
export async function fillDefaults(
  { schema, operation }: { readonly schema: WriteSchema; readonly operation: { readonly now: string } },
  table: Table,
  rows: readonly NewPart[],
): Promise<void> {
  for (const column of table.columns) {
    const found = defaultOf(schema, column)
    if (found.kind === 'database') continue
    if (found.kind === 'constant' && found.isAlsoInDatabase && !rows.some((row) => row.has(column))) continue
    const make = await defaultMaker(schema, column, operation.now)
    for (const row of rows) if (!row.has(column)) row.set(column, make?.())
  }
}

/** For an autoincrement column that the database does not fill. */
async function numberRows(work: UnitOfWork, table: Table, rows: readonly NewPart[]): Promise<void> {
  for (const column of table.columns) {
    if (!isAutoincrement(column) || work.dialect.writing.generates(column)) continue
    let last = await greatestValue(work, column)
    for (const row of rows)
      if (row.has(column) && BigInt(String(row.get(column))) > last) last = BigInt(String(row.get(column)))
    for (const row of rows) if (!row.has(column)) row.set(column, String(++last))
  }
}

async function drawKeys(work: UnitOfWork, table: Table, rows: readonly NewPart[]): Promise<void> {
  for (const column of table.key) {
    const { nextDefault } = work.schema.column(column)
    const lacking = rows.filter((row) => !row.has(column))
    if (!nextDefault || lacking.length === 0) continue
    const values = await drawDefaults(work, column, nextDefault, lacking.length)
    for (const [index, row] of lacking.entries()) row.set(column, values[index])
  }
}
