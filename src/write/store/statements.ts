// Set-based statements on one table. Each takes any number of rows in a fixed number of parameters.

import type { ValueRows } from '../../db/dialect.ts'
import type { Cells } from '../../db/queryable.ts'
import { and, identifier, join, raw, type Sql, sql } from '../../db/sql.ts'
import type { Column, Table } from '../../model/types.ts'
import { identify } from '../../read/plan/plan.ts'
import { Projection } from '../../read/sql/projection.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { storedParameterRows } from '../../sql/parameter-rows.ts'
import type { Work } from '../work.ts'

type Rows = readonly (readonly unknown[])[]

const columnOf = (alias: Sql, column: Column): Sql => sql`${alias}.${identifier(column.dbName)}`
const comparableOf = (compiler: CompileContext, alias: Sql, column: Column): Sql =>
  compiler.dialect.comparable(column.type, columnOf(alias, column))

/** Rows of `key` values and then `columns` values; gives the latter in stored form. */
function openRows(
  compiler: CompileContext,
  key: readonly Column[],
  columns: readonly Column[],
): { rows: ValueRows; stored: Sql[] } {
  const rows = storedParameterRows(compiler, columns, key)
  return { rows, stored: rows.stored.map((value, place) => asReferenced(compiler, columns[place] as Column, value)) }
}

/** The date column that a foreign key copies this one from, where the two must be spelled alike to match. */
export function referencedDate(
  { model, dialect }: Pick<CompileContext, 'model' | 'dialect'>,
  column: Column,
): Column | undefined {
  if (column.type.scalar !== 'DateTime' || !dialect.writing.spellsDatesFreely) return undefined
  const reference = model.references.find(({ enforced, columns }) => enforced && columns.includes(column))
  return reference?.references[reference.columns.indexOf(column)]
}

function asReferenced(compiler: CompileContext, column: Column, stored: Sql): Sql {
  const referenced = referencedDate(compiler, column)
  if (!referenced) return stored
  const alias = compiler.alias()
  const same = sql`${comparableOf(compiler, alias, referenced)} = ${compiler.dialect.comparable(column.type, stored)}`
  return sql`coalesce((SELECT ${columnOf(alias, referenced)} FROM ${compiler.dialect.table(referenced.table)} ${alias} WHERE ${same}), ${stored})`
}

function insertedRows(compiler: CompileContext, columns: readonly Column[]): Sql {
  const { rows, stored } = openRows(compiler, [], columns)
  const names = join(columns.map(({ dbName }) => identifier(dbName)))
  return sql`(${names}) SELECT ${join(stored)} FROM ${rows.source} ORDER BY ${rows.index}`
}

/** Gives the values of `returning` for each row. With no columns, it inserts one row of defaults. */
export async function insertRows(
  work: Work,
  table: Table,
  columns: readonly Column[],
  values: Rows,
  returning: readonly Column[],
): Promise<unknown[][]> {
  const { layout, rows } = await work.operation.query(
    `insert ${identify([table, ...columns])}returning ${identify(returning)}`,
    (compiler) => {
      const projection = new Projection(compiler.dialect)
      const reads = returning.map((column) => projection.value(column.type, identifier(column.dbName)))
      const content = columns.length > 0 ? insertedRows(compiler, columns) : raw('DEFAULT VALUES')
      const query = sql`INSERT INTO ${compiler.dialect.table(table)} ${content} RETURNING ${join(projection.outputs)}`
      return { query, layout: reads }
    },
    values,
  )
  return rows.map((cells) => layout.map((read) => read(cells) ?? null))
}

const matchesKey = (compiler: CompileContext, alias: Sql, table: Table, rows: ValueRows): Sql =>
  and(table.key.map((column, place) => sql`${comparableOf(compiler, alias, column)} = ${rows.columns[place] as Sql}`))

/** Each row is the key's values and then those of `columns`. */
export async function updateRows(work: Work, table: Table, columns: readonly Column[], values: Rows): Promise<void> {
  await work.operation.query(
    `update ${identify([table, ...columns])}`,
    (compiler) => {
      const alias = compiler.alias()
      const { rows, stored } = openRows(compiler, table.key, columns)
      const assignments = columns.map(({ dbName }, place) => sql`${identifier(dbName)} = ${stored[place] as Sql}`)
      const query = sql`UPDATE ${compiler.dialect.table(table)} AS ${alias} SET ${join(assignments)} FROM ${rows.source} WHERE ${matchesKey(compiler, alias, table, rows)}`
      return { query, layout: undefined }
    },
    values,
  )
}

/** Has the database make the column's default anew in one row, and gives it. */
export async function resetColumn(work: Work, column: Column, key: readonly unknown[]): Promise<unknown> {
  const { table, type, dbName } = column
  const { layout: read, rows } = await work.operation.query(
    `reset ${identify([column])}`,
    (compiler) => {
      const { dialect } = compiler
      const alias = compiler.alias()
      const projection = new Projection(dialect)
      const layout = projection.value(type, identifier(dbName))
      const assignment = sql`${identifier(dbName)} = ${dialect.writing.defaultOf(column)}`
      const query = sql`UPDATE ${dialect.table(table)} AS ${alias} SET ${assignment} WHERE ${hasKey(compiler, alias, table)} RETURNING ${join(projection.outputs)}`
      return { query, layout }
    },
    [key],
  )
  return read(rows[0] as Cells) ?? null
}

/** The row's key is one of those that the statement is given. */
function hasKey(compiler: CompileContext, alias: Sql, table: Table): Sql {
  const { rows } = openRows(compiler, table.key, [])
  const key = join(table.key.map((column) => comparableOf(compiler, alias, column)))
  return sql`(${key}) IN (SELECT ${join(rows.columns)} FROM ${rows.source})`
}

function withKeys(
  work: Work,
  verb: string,
  table: Table,
  keys: Rows,
  statement: (from: Sql, alias: Sql) => Sql,
): Promise<unknown> {
  return work.operation.query(
    `${verb} ${identify([table])}`,
    (compiler) => {
      const alias = compiler.alias()
      const from = sql`FROM ${compiler.dialect.table(table)} AS ${alias} WHERE ${hasKey(compiler, alias, table)}`
      return { query: statement(from, alias), layout: undefined }
    },
    keys,
  )
}

export async function deleteRows(work: Work, table: Table, keys: Rows): Promise<void> {
  await withKeys(work, 'delete', table, keys, (from) => sql`DELETE ${from}`)
}

/** From here on no other transaction can point at these rows, so the rows that do can be listed in full. */
export async function sealRows(work: Work, table: Table, keys: Rows): Promise<void> {
  const { writing } = work.dialect
  if (!writing.singleWriter)
    await withKeys(work, 'seal', table, keys, (from, alias) => sql`SELECT 1 ${from}${writing.lock('delete', alias)}`)
}

export async function greatest(work: Work, column: Column): Promise<bigint> {
  const { rows } = await work.operation.query(`greatest ${identify([column])}`, ({ dialect }) => {
    const value = dialect.output(column.type, sql`coalesce(max(${identifier(column.dbName)}), ${raw(0)})`)
    return { query: sql`SELECT ${value} FROM ${dialect.table(column.table)}`, layout: undefined }
  })
  return BigInt(rows[0]?.[0] as string)
}
