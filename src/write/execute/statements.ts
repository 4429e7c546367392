// Set-based statements on one table. Each gives the rows that the database says it wrote.

import type { Cells } from '../../db/queryable.ts'
import { EMPTY, join, raw, type Sql, sql } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import type { Column, Table } from '../../model/types.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { waitForAll } from '../../read/plan/run.ts'
import { Projection } from '../../read/sql/projection.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { parameterRows } from '../../sql/parameter-rows.ts'
import type { Values } from '../changes/snapshot.ts'
import { trackedColumnsIn } from '../plan/tracked-columns.ts'
import type { UnitOfWork } from './unit-of-work.ts'
import { columnSql, hasGivenKey, joinsOnKey, valueSource } from './value-rows.ts'

type Rows = readonly (readonly unknown[])[]

/** One table's part of a row, as the database holds it. */
export interface StoredPart {
  readonly values: Values
  /** Only for a table whose triggers could change the key afterwards, where the database has such ids. */
  readonly rowId?: unknown
}

type ReadPart = (cells: Cells) => StoredPart

const ROW_ID = scalarType('BigInt')

function partReader(
  { schema }: UnitOfWork,
  table: Table,
  columns: readonly Column[],
  projection: Projection,
  sqlOf: (name: Sql) => Sql,
): ReadPart {
  const { dialect } = schema
  const readers = columns.map((column) => ({
    column,
    read: projection.value(column.type, sqlOf(dialect.identifier(column.dbName))),
  }))
  const { hasTriggers, rowId } = schema.table(table)
  const readRowId = hasTriggers && rowId ? projection.value(ROW_ID, sqlOf(rowId)) : undefined
  return (cells) => {
    const values = new Map<Column, unknown>()
    for (const { column, read } of readers) values.set(column, read(cells) ?? null)
    return { values, rowId: readRowId?.(cells) }
  }
}

/** Gives no rows for a table that cannot return them, whatever the statement wrote. */
async function write(
  work: UnitOfWork,
  name: string,
  table: Table,
  returned: readonly Column[],
  rows: Rows,
  statement: (compiler: CompileContext, alias: Sql) => Sql,
  returnsRows = work.schema.table(table).returnsRows,
): Promise<StoredPart[]> {
  const result = await work.operation.query(
    name,
    (compiler) => {
      const { writing } = compiler.dialect
      const alias = work.schema.table(table).requiredAlias ?? compiler.alias()
      const projection = new Projection(compiler.dialect)
      const layout = partReader(work, table, returned, projection, (column) => writing.returnedColumn(alias, column))
      const returning = returnsRows ? writing.returning(projection.outputs) : EMPTY
      return { query: sql`${statement(compiler, alias)}${returning}`, layout }
    },
    rows,
  )
  return result.rows.map(result.layout)
}

/** The rows go in in their order, so generated keys follow it. With no columns, each is a row of defaults. */
export async function insertRows(
  work: UnitOfWork,
  table: Table,
  columns: readonly Column[],
  rows: Rows,
): Promise<StoredPart[]> {
  const { dialect } = work
  if (columns.length === 0 && rows.length > 1 && !dialect.writing.defaultRows(table, EMPTY))
    return (await waitForAll(rows.map((row) => insertRows(work, table, columns, [row])))).flat()

  const content = (compiler: CompileContext): Sql => {
    if (columns.length === 0) {
      const isSingle = compiler.decide(({ parents }) => parents.length === 1)
      const source = isSingle ? undefined : parameterRows(compiler, [scalarType('Int')]).source
      return dialect.writing.defaultRows(table, source) ?? EMPTY
    }
    const { from, index, values } = valueSource(compiler, [], columns)
    const names = join(columns.map(({ dbName }) => dialect.identifier(dbName)))
    return from
      ? sql`(${names}) SELECT ${join(values)} FROM ${from} ORDER BY ${index}`
      : sql`(${names}) VALUES (${join(values)})`
  }
  const returned = trackedColumnsIn(work.schema, table)
  return write(
    work,
    `insert ${identityKey([table, ...columns])}`,
    table,
    returned,
    rows,
    (compiler, alias) => sql`INSERT INTO ${dialect.table(table)} AS ${alias} ${content(compiler)}`,
    work.schema.table(table).returnsInsertedRows,
  )
}

/** Each row has the key's values and then those of `columns`. The database makes the defaults of `reset` anew. */
export function updateRows(
  work: UnitOfWork,
  table: Table,
  { columns, reset }: { readonly columns: readonly Column[]; readonly reset: readonly Column[] },
  rows: Rows,
): Promise<StoredPart[]> {
  const { dialect } = work
  const returned = [...new Set([...trackedColumnsIn(work.schema, table), ...reset])]
  const name = `update ${identityKey([table, ...columns])}/${identityKey(reset)}`
  return write(work, name, table, returned, rows, (compiler, alias) => {
    const source = valueSource(compiler, table.key, columns)
    const assign = (column: Column, value: Sql): Sql => sql`${dialect.identifier(column.dbName)} = ${value}`
    const assignments = join([
      ...columns.map((column, index) => assign(column, itemAt(source.values, index))),
      ...reset.map((column) => assign(column, dialect.writing.defaultOf(column))),
    ])
    const where = joinsOnKey(compiler, alias, table.key, source)
    return dialect.writing.update({ table: dialect.table(table), alias, assignments, from: source.from, where })
  })
}

export const deleteRows = (work: UnitOfWork, table: Table, keys: Rows): Promise<StoredPart[]> =>
  write(
    work,
    `delete ${identityKey([table])}`,
    table,
    table.key,
    keys,
    (compiler, alias) =>
      sql`DELETE FROM ${compiler.dialect.table(table)} AS ${alias} WHERE ${hasGivenKey(compiler, alias, table.key)}`,
  )

/** For each key, the table's row that has it. */
export function selectByKey(work: UnitOfWork, table: Table, keys: Rows): Promise<(StoredPart | undefined)[]> {
  return selectParts(work, `parts ${identityKey([table])}`, table, keys, (compiler, alias) => {
    const source = valueSource(compiler, table.key, [])
    return { ...source, where: joinsOnKey(compiler, alias, table.key, source) }
  })
}

/** The parts as they are once the triggers that run after a statement have had their say. */
export async function selectAgain(work: UnitOfWork, table: Table, parts: readonly StoredPart[]): Promise<StoredPart[]> {
  const { rowId } = work.schema.table(table)
  const keys = parts.map((part) => (rowId ? [part.rowId] : table.key.map((column) => part.values.get(column))))
  const found = await (rowId
    ? selectParts(work, `parts by id ${identityKey([table])}`, table, keys, (compiler, alias) => {
        const { source, index, columns } = parameterRows(compiler, [ROW_ID])
        return { from: source, index, where: sql`${alias}.${rowId} = ${itemAt(columns, 0)}` }
      })
    : selectByKey(work, table, keys))
  return parts.map((part, index) => found[index] ?? part)
}

async function selectParts(
  work: UnitOfWork,
  name: string,
  table: Table,
  keys: Rows,
  match: (compiler: CompileContext, alias: Sql) => { from: Sql | undefined; index: Sql; where: Sql },
): Promise<(StoredPart | undefined)[]> {
  const parts: (StoredPart | undefined)[] = keys.map(() => undefined)
  if (keys.length === 0) return parts
  const { layout, rows } = await work.operation.query(
    name,
    (compiler) => {
      const alias = compiler.alias()
      const { from, index, where } = match(compiler, alias)
      const projection = new Projection(compiler.dialect)
      projection.add(index)
      const layout = partReader(
        work,
        table,
        trackedColumnsIn(work.schema, table),
        projection,
        (column) => sql`${alias}.${column}`,
      )
      const source = sql`${from ? sql`${from} CROSS JOIN ` : EMPTY}${compiler.dialect.table(table)} ${alias}`
      return { query: sql`SELECT ${join(projection.outputs)} FROM ${source} WHERE ${where}`, layout }
    },
    keys,
  )
  for (const cells of rows) parts[Number(cells[0])] = layout(cells)
  return parts
}

/** From here on no other transaction can point at these rows, so the rows that do can be listed in full. */
export async function lockAgainstReferences(work: UnitOfWork, table: Table, keys: Rows): Promise<void> {
  const { writing } = work.dialect
  if (writing.singleWriter || work.schema.table(table).lockableRows === 'none') return
  await work.operation.query(
    `lock ${identityKey([table])}`,
    (compiler) => {
      const alias = compiler.alias()
      const where = hasGivenKey(compiler, alias, table.key)
      const query = sql`SELECT 1 FROM ${compiler.dialect.table(table)} ${alias} WHERE ${where}${writing.lockClause('delete', alias, true)}`
      return { query, layout: undefined }
    },
    keys,
  )
}

export async function greatestValue(work: UnitOfWork, column: Column): Promise<bigint> {
  const { rows } = await work.operation.query(`greatest ${identityKey([column])}`, (compiler) => {
    const { dialect } = compiler
    const alias = compiler.alias()
    const value = dialect.output(column.type, sql`coalesce(max(${columnSql(compiler, alias, column)}), ${raw(0)})`)
    return { query: sql`SELECT ${value} FROM ${dialect.table(column.table)} ${alias}`, layout: undefined }
  })
  return BigInt(String(rows[0]?.[0]))
}

/** Has the database make so many of the column's default, outside an insert. */
export async function drawDefaults(
  work: UnitOfWork,
  column: Column,
  expression: Sql,
  count: number,
): Promise<unknown[]> {
  const { layout, rows } = await work.operation.query(
    `draw ${identityKey([column])}`,
    (compiler) => {
      const { source, index } = parameterRows(compiler, [scalarType('Int')])
      const projection = new Projection(compiler.dialect)
      const layout = projection.value(column.type, expression)
      return { query: sql`SELECT ${join(projection.outputs)} FROM ${source} ORDER BY ${index}`, layout }
    },
    Array.from({ length: count }, () => []),
  )
  return rows.map(layout)
}
