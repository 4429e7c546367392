// The one door to rows. Every table that a statement reads is opened here, and so passes `admits`.
import { all, EMPTY, exists, join, raw, type Sql, sql, TRUE } from '../db/sql.ts'
import { ApiError } from '../model/errors.ts'
import type { Entity, Table } from '../model/types.ts'
import { admits } from '../authorization/visibility.ts'
import { Row } from './row.ts'
import { RowSource } from './row-source.ts'
import type { Scope } from './compile-context.ts'

/** SQLite joins no more than 64 tables. */
const MAX_SOURCES = 60

export interface Sight {
  /** Heirloom's own reading, for rules and writes, to which access rules do not apply. */
  readonly trusted?: boolean
  readonly withDeleted?: boolean
}

export interface Opening extends Sight {
  /** The table to start from, by default the type's own. The others are joined only when needed. */
  readonly anchor?: Table
}

/** The `FROM` and `WHERE` of one `SELECT`. Tables join as expressions need them, so ask for its SQL last. */
export class Select {
  /** Its conditions and order are complete, so whatever joins from now on is only shown. */
  isSettled = false
  private readonly sources: Sql[] = []
  private readonly conditions: Sql[] = []

  constructor(readonly scope: Scope) {}

  hasRoomFor(tables: number): boolean {
    return this.sources.length + tables <= this.scope.dialect.maxJoins
  }

  /** Adds a source that is not a table of the model. */
  from(source: Sql): void {
    this.sources.push(this.sources.length > 0 ? sql`CROSS JOIN ${source}` : source)
  }

  join(kind: 'JOIN' | 'LEFT JOIN', table: Table, alias: Sql, on: Sql): void {
    // Only an order can come this far: everything else is read another way once there is no room.
    if (this.sources.length >= MAX_SOURCES)
      throw new ApiError('LIMIT_EXCEEDED', 'An "orderBy" passes through too many relations. Sort by nearer fields.')
    if (this.sources.length === 0) this.from(sql`(SELECT 1) ${this.scope.alias()}`)
    this.sources.push(sql`${raw(kind)} ${this.scope.dialect.table(table)} ${alias} ON ${on}`)
  }

  where(condition: Sql): void {
    this.conditions.push(condition)
  }

  open(entity: Entity, opening: Opening = {}): Row {
    const source = new RowSource(this, opening.anchor ?? entity.table, this.scope.alias(), false)
    this.from(sql`${this.scope.dialect.table(source.anchor)} ${source.alias}`)
    this.where(this.scope.dialect.heartbeat)
    this.where(admits(source, entity, opening))
    return new Row(source, entity, opening.trusted ?? false)
  }

  /** Left-joins the row, if any, for which all of `on` hold. */
  attach(entity: Entity, opening: Opening, on: readonly ((row: Row) => Sql)[]): Row {
    const anchor = opening.anchor ?? entity.table
    const alias = this.scope.alias()
    const trusted = opening.trusted ?? false
    // An `ON` cannot name a table that joins after it, so a condition that needs one becomes a subquery.
    const standalone = (build: (source: RowSource) => Sql): Sql => {
      const aside = new Select(this.scope)
      const condition = build(new RowSource(aside, anchor, alias, true))
      if (aside.sources.length === 0) return condition
      aside.where(condition)
      return aside.exists()
    }
    const conditions = on.map((build) => standalone((source) => build(new Row(source, entity, trusted))))
    this.join('LEFT JOIN', anchor, alias, all([...conditions, standalone((source) => admits(source, entity, opening))]))
    return new Row(new RowSource(this, anchor, alias, true), entity, trusted)
  }

  query(columns: readonly Sql[]): Sql {
    const condition = all([...new Set(this.conditions)])
    const where = condition === TRUE ? EMPTY : sql` WHERE ${condition}`
    return sql`SELECT ${columns.length > 0 ? join(columns) : raw(1)} FROM ${join(this.sources, ' ')}${where}`
  }

  exists(): Sql {
    return exists(this.query([]))
  }
}
