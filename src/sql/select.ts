// The one door to rows. Every table that a statement reads is opened here, and so passes `admits`.

import { isVisible } from '../authorization/visibility.ts'
import { and, EMPTY, exists, join, raw, type Sql, sql, TRUE } from '../db/sql.ts'
import { ApiError } from '../model/errors.ts'
import type { Entity, Table } from '../model/types.ts'
import type { CompileContext } from './compile-context.ts'
import { Row } from './row.ts'
import { RowSource } from './row-source.ts'

/** SQLite joins no more than 64 tables. */
const MAX_SOURCES = 60

export interface VisibilityOptions {
  /** Heirloom's own reading, for rules and writes, to which access rules do not apply. */
  readonly skipAccessRules?: boolean
  readonly withDeleted?: boolean
}

export interface TableOptions extends VisibilityOptions {
  /** The table to start from, by default the type's own. The others are joined only when needed. */
  readonly drivingTable?: Table
}

/** The `FROM` and `WHERE` of one `SELECT`. Tables join as expressions need them, so ask for its SQL last. */
export class Select {
  /** Its conditions and order are complete, so whatever joins from now on is only shown. */
  conditionsAreFinal = false
  private readonly sources: Sql[] = []
  private readonly conditions: Sql[] = []

  constructor(readonly compiler: CompileContext) {}

  hasRoomFor(tables: number): boolean {
    return this.sources.length + tables <= this.compiler.dialect.maxJoins
  }

  /** Adds a source that is not a table of the model. */
  from(source: Sql): void {
    this.sources.push(this.sources.length > 0 ? sql`CROSS JOIN ${source}` : source)
  }

  join(kind: 'JOIN' | 'LEFT JOIN', table: Table, alias: Sql, on: Sql): void {
    // Only an order can come this far: everything else is read another way once there is no room.
    if (this.sources.length >= MAX_SOURCES)
      throw new ApiError('LIMIT_EXCEEDED', 'An "orderBy" passes through too many relations. Sort by nearer fields.')
    if (this.sources.length === 0) this.from(sql`(SELECT 1) ${this.compiler.alias()}`)
    this.sources.push(sql`${raw(kind)} ${this.compiler.dialect.table(table)} ${alias} ON ${on}`)
  }

  where(condition: Sql): void {
    this.conditions.push(condition)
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
    const anchor = options.drivingTable ?? entity.table
    const alias = this.compiler.alias()
    const trusted = options.skipAccessRules ?? false
    // An `ON` cannot name a table that joins after it, so a condition that needs one becomes a subquery.
    const standalone = (build: (source: RowSource) => Sql): Sql => {
      const aside = new Select(this.compiler)
      const condition = build(new RowSource(aside, anchor, alias, true))
      if (aside.sources.length === 0) return condition
      aside.where(condition)
      return aside.exists()
    }
    const conditions = on.map((build) => standalone((source) => build(new Row(source, entity, trusted))))
    this.join(
      'LEFT JOIN',
      anchor,
      alias,
      and([...conditions, standalone((source) => isVisible(source, entity, options))]),
    )
    return new Row(new RowSource(this, anchor, alias, true), entity, trusted)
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
