// One table's part of new rows: by Prisma Client, or by SQL where it must be exact or quick.

import { delegateName } from '../../db/prisma/client-names.ts'
import { fromPrisma, toPrisma } from '../../db/prisma-values.ts'
import { cached, groupBy } from '../../model/collections.ts'
import type { Column, Table } from '../../model/types.ts'
import { isStructural } from '../facts.ts'
import type { Values } from '../stored.ts'
import type { Work } from '../work.ts'
import { generatorOf, isAutoincrement, isMadeByDatabase, plainDefault } from './defaults.ts'
import { greatest, insertRows, referencedDate } from './statements.ts'

const DIGITS_OF_A_DOUBLE = 15
const MILLISECOND_INSTANT = '2000-01-01T00:00:00.000Z'.length

/** Whether Prisma Client stores the value as it is and gives it back. Undefined stands for the column's default. */
function survivesClient(work: Work, column: Column, value: unknown): boolean {
  if (value === undefined && !column.default) return true
  const isShort = (most: number): boolean => [value ?? []].flat().every((text) => (text as string).length <= most)
  switch (column.type.scalar) {
    // It reads "DbNull" and "$type" as its own words, drops "__proto__", and may change a number's last digit.
    case 'Json':
      return false
    case 'Float':
      return value === null
    case 'Decimal':
      return value !== undefined && isShort(DIGITS_OF_A_DOUBLE)
    case 'DateTime':
      if (value === undefined) return !isMadeByDatabase(column)
      return isShort(MILLISECOND_INSTANT) && !referencedDate(work, column)
    default:
      return true
  }
}

/** Prisma Client does not escape the quotes in a name, so it cannot write to such a table. */
const hasQuotes = cached(({ schema = '', dbName, columns }: Table): boolean =>
  [schema, dbName, ...columns.map((column) => column.dbName)].some((name) => /["`]/.test(name)),
)

/** Adds to each row the values that were filled in, and gives the rows. */
export async function insertIntoTable(work: Work, table: Table, filled: Map<Column, unknown>[]): Promise<Values[]> {
  for (const column of table.columns.filter(
    (candidate) => isAutoincrement(candidate) && !work.dialect.writing.fills(candidate),
  )) {
    const given = filled.flatMap((row) => (row.has(column) ? [BigInt(row.get(column) as string)] : []))
    let last = await greatest(work, column)
    for (const number of given) if (number > last) last = number
    for (const row of filled) if (!row.has(column)) row.set(column, String(++last))
  }
  const byClient = suitsClient(work, table, filled)
  for (const column of byClient ? [] : table.columns) {
    const generate = await generatorOf(column)
    if (generate) for (const row of filled) if (!row.has(column)) row.set(column, generate())
  }
  // With their defaults spelled out, rows that differ only in what they leave out share a statement.
  for (const column of table.columns) {
    if (!filled.some((row) => row.has(column))) continue
    const fallback = plainDefault(work, column) ?? (column.default || !column.nullable ? undefined : null)
    if (fallback !== undefined) for (const row of filled) if (!row.has(column)) row.set(column, fallback)
  }
  for (const group of groupBy(filled, (row) =>
    table.columns.map((column) => Number(row.has(column))).join(''),
  ).values()) {
    await insertAlike(work, table, group, byClient ? insertByPrisma : insertBySql)
  }
  return filled
}

function suitsClient(work: Work, table: Table, rows: readonly Values[]): boolean {
  if (table.kind === 'implicit' || hasQuotes(table)) return false
  // It keeps its plan for one row, but compiles every insert of several anew, which takes milliseconds. Only for
  // rows with no values at all is that better than SQL, which would take a statement for each.
  const isLeftToDatabase = (column: Column): boolean => !column.default || isMadeByDatabase(column)
  const areBare = rows.every((row) => row.size === 0) && table.columns.every(isLeftToDatabase)
  if (rows.length > 1 && !areBare) return false
  return table.columns.every((column) => survivesClient(work, column, rows[0]?.get(column)))
}

async function insertAlike(
  work: Work,
  table: Table,
  rows: readonly Map<Column, unknown>[],
  insert: typeof insertBySql,
): Promise<void> {
  const returning = table.columns.filter((column) => isStructural(work.model, column))
  const returned = await insert(work, table, rows, returning)
  // Neither database promises the order of RETURNING, but each hands out its numbers in the order of the rows.
  const serial = returning.findIndex((column) => isAutoincrement(column) && !rows[0]?.has(column))
  if (serial >= 0) returned.sort((a, b) => Number(BigInt(a[serial] as string) - BigInt(b[serial] as string)))
  rows.forEach((row, index) => {
    for (const [place, column] of returning.entries()) row.set(column, returned[index]?.[place] ?? null)
  })
}

async function insertBySql(
  work: Work,
  table: Table,
  rows: readonly Values[],
  returning: readonly Column[],
): Promise<unknown[][]> {
  const defaults = new Map(table.columns.map((column) => [column, plainDefault(work, column)]))
  const columns = table.columns.filter((column) => rows[0]?.has(column) || defaults.get(column) !== undefined)
  const values = rows.map((row) => columns.map((column) => (row.has(column) ? row.get(column) : defaults.get(column))))
  if (columns.length > 0) return insertRows(work, table, columns, values, returning)
  const returned: unknown[][] = []
  for (const row of values) returned.push(...(await insertRows(work, table, columns, [row], returning)))
  return returned
}

async function insertByPrisma(
  work: Work,
  table: Table,
  rows: readonly Values[],
  returning: readonly Column[],
): Promise<unknown[][]> {
  const toData = ([{ name, type }, value]: [Column, unknown]): [string, unknown] => [name, toPrisma(type, value)]
  const delegate = work.operation.transaction.prisma[delegateName(work.model, table.name)]
  const data = rows.map((row) => Object.fromEntries([...row].map(toData)))
  const select = Object.fromEntries((returning.length > 0 ? returning : table.key).map(({ name }) => [name, true]))
  const created: Record<string, unknown>[] =
    data.length === 1
      ? [await delegate.create({ data: data[0], select })]
      : await delegate.createManyAndReturn({ data, select })
  return created.map((row) => returning.map((column) => fromPrisma(column.type, row[column.name])))
}
