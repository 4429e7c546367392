// Every table that a statement reads is added here, and so gets the conditions of `isVisible`.

import { and, EMPTY, exists, join, not, or, raw, type Sql, sql, TRUE } from '../db/sql.ts'
import { ApiError } from '../model/errors.ts'
import type { Entity, Table } from '../model/types.ts'
import type { CompileContext } from './compile-context.ts'
import { Row } from './row.ts'
import { RowSource } from './row-source.ts'
import { isLive } from './soft-delete.ts'

export interface VisibilityOptions {
  /** For Heirloom's own reads, made to check a rule or to write. */
  readonly skipAccessRules?: boolean
  readonly withDeleted?: boolean
}

export interface TableOptions extends VisibilityOptions {
  /** The table to start from, by default the type's own. The others are joined only when needed. */
  readonly drivingTable?: Table
}

/** The `FROM` and `WHERE` of one `SELECT`. Tables join as expressions need them, so ask for its SQL last. */
export class Select {
  /** The `WHERE` and `ORDER BY` are complete, so a table that joins from now on serves only the select list. */
  conditionsAreFinal = false
  private readonly sources: Sql[] = []
  private readonly conditions: Sql[] = []

  constructor(readonly compiler: CompileContext) {}

  get isEmpty(): boolean {
    return this.sources.length === 0
  }

  hasRoomFor(tables: number): boolean {
    return this.sources.length + tables <= this.compiler.dialect.limits.preferredTables
  }

  /** Adds a source that is not a table of the model. */
  from(source: Sql): void {
    this.sources.push(this.sources.length > 0 ? sql`CROSS JOIN ${source}` : source)
  }

  join(kind: 'JOIN' | 'LEFT JOIN', table: Table, alias: Sql, on: Sql): void {
    // Only an `orderBy` gets this far: anything else checks `hasRoomFor`, and uses a subquery or another statement.
    if (this.sources.length >= this.compiler.dialect.limits.tables)
      throw new ApiError('LIMIT_EXCEEDED', 'An "orderBy" passes through too many relations. Sort by nearer fields.')
    if (this.sources.length === 0) this.from(sql`(SELECT 1) ${this.compiler.alias()}`)
    this.sources.push(sql`${raw(kind)} ${this.compiler.dialect.table(table)} ${alias} ON ${on}`)
  }

  where(condition: Sql): void {
    this.conditions.push(condition)
  }

  /** No table is read unless this holds, which must name none of them. Call it before adding any. */
  onlyIf(condition: Sql): void {
    if (condition === TRUE || this.compiler.dialect.hoistsSubqueries) this.where(condition)
    else this.from(sql`(SELECT 1 WHERE ${condition} LIMIT 1) ${this.compiler.alias()}`)
  }

  fromEntity(entity: Entity, options: TableOptions = {}): Row {
    const source = new RowSource(this, options.drivingTable ?? entity.table, this.compiler.alias(), false)
    this.from(sql`${this.compiler.dialect.table(source.drivingTable)} ${source.alias}`)
    this.where(this.compiler.dialect.cancellationCheck)
    this.where(isVisible(source, entity, options))
    return new Row(source, entity, options.skipAccessRules ?? false)
  }

  /** Left-joins the row, if any, for which all of `on` hold. */
  leftJoinEntity(entity: Entity, options: TableOptions, on: readonly ((row: Row) => Sql)[]): Row {
    const drivingTable = options.drivingTable ?? entity.table
    const alias = this.compiler.alias()
    const skipAccessRules = options.skipAccessRules ?? false
    // An `ON` cannot name a table that joins after it.
    const standalone = (build: (source: RowSource) => Sql): Sql =>
      conditionOn(this.compiler, drivingTable, alias, build)
    const conditions = on.map((build) => standalone((source) => build(new Row(source, entity, skipAccessRules))))
    this.join(
      'LEFT JOIN',
      drivingTable,
      alias,
      and([...conditions, standalone((source) => isVisible(source, entity, options))]),
    )
    return new Row(new RowSource(this, drivingTable, alias, true), entity, skipAccessRules)
  }

  query(columns: readonly Sql[]): Sql {
    const condition = and([...new Set(this.conditions)])
    const where = condition === TRUE ? EMPTY : sql` WHERE ${condition}`
    return sql`SELECT ${columns.length > 0 ? join(columns) : raw(1)} FROM ${join(this.sources, ' ')}${where}`
  }

  exists(): Sql {
    return exists(this.query([]))
  }
}

/** A condition on the row of `alias` that adds no table to its statement. One that needs a join becomes a subquery. */
export function conditionOn(
  compiler: CompileContext,
  table: Table,
  alias: Sql,
  build: (source: RowSource) => Sql,
): Sql {
  const subquery = new Select(compiler)
  const condition = build(new RowSource(subquery, table, alias, true))
  if (subquery.isEmpty) return condition
  subquery.where(condition)
  return subquery.exists()
}

/** The row has that type and is not soft-deleted. For a caller, its type is also not hidden and a read rule holds. */
export function isVisible(source: RowSource, entity: Entity, { skipAccessRules, withDeleted }: VisibilityOptions): Sql {
  const row = new Row(source, entity, true)
  if (skipAccessRules) return and([source.is(entity), withDeleted ? TRUE : isLive(row)])
  const { authorizer } = row.compiler
  const hidden = entity.hidden ? [] : entity.leaves.filter((leaf) => leaf.hidden)
  return and([
    source.is(entity),
    ...hidden.map((leaf) => not(row.is(leaf))),
    // A soft-deleted row is shown only to those who may delete it.
    withDeleted ? or([isLive(row), authorizer.allowsRow(row, 'delete')]) : isLive(row),
    authorizer.allowsRow(row, 'read'),
  ])
}
