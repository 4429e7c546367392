// The SQL for a plan that is a single statement: a common table expression for each table that it writes, then a query of
// them that gives the result. A condition that does not hold fails the statement, and so undoes it.

import { allowsField, allowsRow } from '../../authorization/rules.ts'
import type { Cells } from '../../db/queryable.ts'
import {
  and,
  type Bindings,
  EMPTY,
  isNull,
  join,
  not,
  or,
  replaceTables,
  type Sql,
  sql,
  TRUE,
  when,
} from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import type { SingleStatementDialect } from '../../db/writing.ts'
import type { Column, Entity, Table } from '../../model/types.ts'
import type { Read } from '../../read/output/output.ts'
import type { Query } from '../../read/plan/compiled-statement.ts'
import { Projection } from '../../read/sql/projection.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { Row } from '../../sql/row.ts'
import { RowSource } from '../../sql/row-source.ts'
import { conditionOn, isVisible, Select } from '../../sql/select.ts'
import type { Values } from '../changes/snapshot.ts'
import type { GivenForeignKey, RowsShape, StatementPlan, TableShape } from '../plan/mutation-plan.ts'
import { trackedColumnsIn } from '../plan/tracked-columns.ts'
import type { WriteSchema } from '../plan/write-schema.ts'
import { mayFindBy } from './search.ts'
import { columnSql, joinsOnKey, type ValueSource, valueSource } from './value-rows.ts'

/** The plan's rules or result read a table that the statement cannot show as it is after the write. */
export class NeedsUnitOfWork extends Error {}

/** The mutation's result, as a part of the statement. */
export interface InlineResult {
  select(row: Row, projection: Projection): Read<Cells>
  /** For a statement that commits by itself: that the response can be built from the row. */
  isDecodable?(row: Row): Sql
}

type ReadRows = (cells: Cells) => Values[]

export interface SingleStatementLayout {
  readonly result: Read<Cells> | undefined
  /** Read from the first row, if the plan tracks rows. */
  readonly written: ReadonlyMap<Table, ReadRows>
  /** For an update: the row as it was. */
  readonly previous: ReadRows | undefined
}

/** A statement takes its rows as the bindings' `parents`. Here each of those is one table's rows, in the plan's order. */
export const rowsOfTable = (parents: Bindings['parents'], index: number): Bindings['parents'] =>
  itemAt(parents, index) as Bindings['parents']

export class SingleStatementCompiler {
  private readonly tables: readonly TableShape[]
  private readonly names = new Map<Table, Sql>()
  /** Holds the row from before an update, where that is tracked. */
  private readonly previousName: Sql | undefined

  constructor(
    private readonly schema: WriteSchema,
    private readonly plan: StatementPlan,
    private readonly compiler: CompileContext,
    private readonly singleStatement: SingleStatementDialect,
  ) {
    this.tables = plan.rows.flatMap(({ tables }) => tables)
    for (const { table } of this.tables) this.names.set(table, compiler.alias())
    this.previousName = plan.tracksRows && plan.action === 'update' ? compiler.alias() : undefined
  }

  compile(result: InlineResult | undefined): Query & { layout: SingleStatementLayout } {
    const { plan, compiler } = this
    const { dialect } = compiler
    const { leaf } = plan.root
    const writes = this.tables.map((shape, index) => sql`${this.nameOf(shape.table)} AS (${this.write(shape, index)})`)
    if (this.previousName) writes.unshift(sql`${this.previousName} AS (${this.lockedRow()})`)

    const select = new Select(compiler)
    const position = this.positionColumn(leaf.root.table)
    const row = this.writtenRow(select, leaf, position)
    const projection = new Projection(dialect)
    select.conditionsAreFinal = true
    const read = result && this.resultReader(result, row, projection)
    const isFirst = position ? sql`${row.source.alias}.${position} = 1` : TRUE
    const track = (table: Table, name: Sql): ReadRows => this.trackedRows(table, name, projection, isFirst)
    const tracked = plan.tracksRows ? this.tables : []
    const written = new Map(tracked.map(({ table }) => [table, track(table, this.nameOf(table))]))
    const previous = this.previousName && track(leaf.table, this.previousName)

    // Targets must have been visible before the write, so their check stands apart from the query that sees after it.
    const targets = and(plan.rows.map((rows) => this.seesTargets(rows)))
    const targetsName = targets === TRUE ? undefined : compiler.alias()
    if (targetsName) writes.push(sql`${targetsName} AS (SELECT 1 WHERE ${targets})`)
    const assertion = and([
      ...this.tables.map((shape, index) => this.wroteAsExpected(shape, index)),
      ...plan.rows.map((rows) => this.holdsForAll(rows.leaf, (each) => this.after(rows, each, result))),
      targetsName ? sql`EXISTS (SELECT 1 FROM ${targetsName})` : TRUE,
    ])
    select.where(this.singleStatement.assert(assertion))

    const order = position ? sql` ORDER BY ${row.source.alias}.${position}` : EMPTY
    const query = select.query(projection.outputs)
    return {
      query: sql`WITH ${join(writes)} ${this.seeingWrites(query)}${order}`,
      layout: { result: read, written, previous },
    }
  }

  /** Null for a row that the caller may write and not read. */
  private resultReader(result: InlineResult, row: Row, projection: Projection): Read<Cells> {
    const read = result.select(row, projection)
    const visible = isVisible(row.source, row.entity, {})
    if (visible === TRUE) return read
    const isShown = projection.condition(visible)
    return (cells, out) => (isShown(cells) ? read(cells, out) : null)
  }

  private trackedRows(table: Table, name: Sql, outer: Projection, isFirst: Sql): ReadRows {
    const { compiler, singleStatement } = this
    const alias = compiler.alias()
    const projection = new Projection(compiler.dialect)
    const readers = trackedColumnsIn(this.schema, table).map((column) => ({
      column,
      read: projection.value(column.type, columnSql(compiler, alias, column)),
    }))
    const index = outer.add(when(isFirst, singleStatement.packRows(projection.outputs, sql`${name} ${alias}`)))
    return (cells) =>
      singleStatement
        .unpackRows(cells[index])
        .map((row) => new Map(readers.map(({ column, read }) => [column, read(row) ?? null])))
  }

  private nameOf(table: Table): Sql {
    const name = this.names.get(table)
    if (!name) throw new NeedsUnitOfWork()
    return name
  }

  private columnNames(columns: readonly Column[]): Sql {
    return join(columns.map(({ dbName }) => this.compiler.dialect.identifier(dbName)))
  }

  private write({ table, columns, copies }: TableShape, index: number): Sql {
    const { plan, compiler } = this
    const { dialect } = compiler
    const alias = compiler.alias()
    const source = valueSource(compiler, plan.by, columns, (parents) => rowsOfTable(parents, index))
    const returning = dialect.writing.returning(table.columns.map((column) => columnSql(compiler, alias, column)))
    if (plan.action === 'create') {
      const copied = [...copies.values()].map((column) => this.valueOfOnlyRow(column))
      const values = join([...source.values, ...copied])
      const rows = source.from
        ? sql`SELECT ${values} FROM ${source.from} ORDER BY ${source.index}`
        : sql`VALUES (${values})`
      return sql`INSERT INTO ${dialect.table(table)} AS ${alias} (${this.columnNames([...columns, ...copies.keys()])}) ${rows}${returning}`
    }
    const from = this.previousName
    const sameKey = (other: Sql): Sql =>
      and(table.key.map((column) => sql`${columnSql(compiler, alias, column)} = ${columnSql(compiler, other, column)}`))
    const where = from ? sameKey(from) : this.findsRow(alias, source)
    if (plan.action === 'delete') return sql`DELETE FROM ${dialect.table(table)} AS ${alias} WHERE ${where}${returning}`
    const assignments = join(
      columns.map((column, at) => sql`${this.columnNames([column])} = ${itemAt(source.values, at)}`),
    )
    return sql`${dialect.writing.update({ table: dialect.table(table), alias, assignments, from, where })}${returning}`
  }

  private lockedRow(): Sql {
    const { compiler, plan } = this
    const { dialect } = compiler
    const { table } = plan.root.leaf
    const alias = compiler.alias()
    const key = valueSource(compiler, plan.by, [], (parents) => rowsOfTable(parents, 0))
    const columns = join(trackedColumnsIn(this.schema, table).map((column) => columnSql(compiler, alias, column)))
    const lock = dialect.writing.lockClause('update', alias, true)
    return sql`SELECT ${columns} FROM ${dialect.table(table)} ${alias} WHERE ${this.findsRow(alias, key)}${lock}`
  }

  /** The row of `alias` has the key, and the caller can find it by that key and may change it. */
  private findsRow(alias: Sql, key: ValueSource): Sql {
    const { compiler } = this
    const { root, by, action } = this.plan
    const mayChange = (source: RowSource): Sql => {
      const row = new Row(source, root.leaf, false)
      return and([isVisible(source, root.leaf, {}), ...mayFindBy(row, by), allows(row, root, action)])
    }
    const allowed = this.seeingWrites(conditionOn(compiler, root.leaf.table, alias, mayChange))
    return and([joinsOnKey(compiler, alias, by, key), allowed])
  }

  private after(rows: RowsShape, row: Row, result: InlineResult | undefined): Sql {
    const { action, root } = this.plan
    const isResult = rows === root
    const decodable = (isResult && result?.isDecodable?.(row)) || TRUE
    return and([
      action === 'delete' ? TRUE : allows(row, rows, action),
      isResult && action === 'create' ? isVisible(row.source, rows.leaf, { skipAccessRules: true }) : TRUE,
      decodable === TRUE ? TRUE : or([not(isVisible(row.source, rows.leaf, {})), decodable]),
    ])
  }

  /** That the target of a plain foreign key exists is left to its constraint. */
  private seesTargets({ leaf, foreignKeys }: RowsShape): Sql {
    const sees = (row: Row, { association, skipAccessRules, isConnect }: GivenForeignKey): Sql => {
      const { reference, target, targetKey } = association
      const select = new Select(this.compiler)
      const source = new RowSource(select, target.table, this.compiler.alias(), false)
      select.from(sql`${this.compiler.dialect.table(target.table)} ${source.alias}`)
      const found = new Row(source, target, skipAccessRules)
      const visible = and([isVisible(source, target, { skipAccessRules }), ...mayFindBy(found, targetKey)])
      if (visible === TRUE && !isConnect) return TRUE
      select.where(visible)
      const own = reference.columns.map((column) => this.writtenValue(row, column))
      for (const [index, column] of targetKey.entries()) {
        const value = this.compiler.dialect.comparable(itemAt(reference.columns, index).type, itemAt(own, index))
        select.where(sql`${found.comparable(column)} = ${value}`)
      }
      return or([...own.map(isNull), select.exists()])
    }
    return this.holdsForAll(leaf, (row) => and(foreignKeys.map((key) => sees(row, key))))
  }

  /** A type of several tables is written one row at a time, so each of its tables has that one row. */
  private writtenValue({ source }: Row, column: Column): Sql {
    return column.table === source.drivingTable
      ? columnSql(this.compiler, source.alias, column)
      : this.valueOfOnlyRow(column)
  }

  private valueOfOnlyRow(column: Column): Sql {
    return sql`(SELECT ${this.columnNames([column])} FROM ${this.nameOf(column.table)})`
  }

  /** The table may have got a trigger since the start, and may lack a unique key that the schema declares. */
  private wroteAsExpected({ table }: TableShape, index: number): Sql {
    const written = sql`(SELECT count(*) FROM ${this.nameOf(table)})`
    if (this.plan.action !== 'create') return sql`${written} <= 1`
    const count = this.compiler.dialect.value(COUNT, ({ parents }) => rowsOfTable(parents, index).length)
    return sql`${written} = ${count}`
  }

  private holdsForAll(leaf: Entity, build: (row: Row) => Sql): Sql {
    const select = new Select(this.compiler)
    const condition = build(this.writtenRow(select, leaf))
    if (condition === TRUE) return TRUE
    select.where(not(condition))
    return not(select.exists())
  }

  private writtenRow(select: Select, leaf: Entity, position?: Sql): Row {
    const { table } = leaf.root
    const source = new RowSource(select, table, this.compiler.alias(), false)
    const name = this.nameOf(table)
    const rows = position ? sql`(SELECT *, row_number() OVER () AS ${position} FROM ${name})` : name
    select.from(sql`${rows} ${source.alias}`)
    return new Row(source, leaf, false)
  }

  /** Several rows come back in the order in which they went in, which a join would not keep. */
  private positionColumn(table: Table): Sql | undefined {
    const index = this.tables.findIndex((shape) => shape.table === table)
    if (this.compiler.decide(({ parents }) => rowsOfTable(parents, index).length === 1)) return undefined
    let name = 'position'
    while (table.columns.some(({ dbName }) => dbName === name)) name += '_'
    return this.compiler.dialect.identifier(name)
  }

  /** A statement does not see its own writes, so each table that it inserts into is read together with the new rows. */
  private seeingWrites(query: Sql): Sql {
    return replaceTables(query, (table, stored) => {
      // An update or a delete may wait for a lock, and would then see other tables as they were before it did.
      if (this.plan.action !== 'create') throw new NeedsUnitOfWork()
      const inserted = this.names.get(table)
      // What a view, a partition or a table under a policy shows may depend on the new rows.
      const { sharesRows, hasRowSecurity } = this.schema.table(table)
      if (!inserted && (sharesRows || hasRowSecurity)) throw new NeedsUnitOfWork()
      return inserted ? this.singleStatement.withInserted(stored, this.columnNames(table.columns), inserted) : stored
    })
  }
}

const COUNT = scalarType('Int')

const allows = (row: Row, { guardedFields }: RowsShape, action: StatementPlan['action']): Sql =>
  and([allowsRow(row, action), ...guardedFields.map((field) => allowsField(row, field, action))])
