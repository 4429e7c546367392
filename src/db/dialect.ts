import type { Column, Table, ValueType } from '../model/types.ts'
import type { Provider } from './backend.ts'
import type { Cells } from './queryable.ts'
import { EMPTY, join, type Operand, raw, type Sql, type Statement, sql } from './sql.ts'
import { type Decoder, scalarType } from './values.ts'
import type { WriteDialect } from './writing.ts'

/** Rows of values, passed in at most one parameter for each column, so that any number of them can be bound. */
export interface ValueRows {
  /** What to put after `FROM`. */
  readonly source: Sql
  /** A row's position, from 0. */
  readonly index: Sql
  /** In comparable form. */
  readonly columns: readonly Sql[]
}

export interface RowHints {
  /** No index will find the rows that these are joined to. */
  readonly scanned: boolean
  /** There are only a few rows. */
  readonly few: boolean
}

/** Numbers that are stored as text. Only their sortable form compares exactly and in numeric order. */
export interface TextNumbers {
  covers(type: ValueType): boolean
  /** A parameter in sortable form. */
  sortValue(value: Operand): Sql
  /** The stored form, with one canonical text for each number. */
  fromSortable(sortable: Sql): Sql
}

/** For a database that keeps one plan for all the values that a prepared statement is run with. */
export interface ValuePlanning {
  /** The best plan for such a test of the column differs greatly from one value to another. `now` is `Bindings.now`. */
  dependsOnValue(column: Column, test: 'equality' | 'range', now: number): boolean
  /** The whole statement, marked to be planned for the values of each run. */
  planEachRun(query: Sql): Sql
}

export interface DialectLimits {
  /** Tables in one `SELECT`. A request that needs more is refused. */
  readonly tables: number
  /** Tables in one `SELECT`, beyond which a subquery or another statement is used wherever one can be. */
  readonly preferredTables: number
  /** Columns in a select list, beyond which a to-one relation gets a statement of its own. */
  readonly preferredColumns: number
  /** Parameters in one statement. A request that needs more is refused. */
  readonly parameters: number
  /** Nested `EXISTS` subqueries, beyond which each is wrapped in a derived table, to be planned by itself. */
  readonly subqueryDepth: number
}

export interface Direction {
  readonly descending: boolean
  readonly nullsFirst: boolean
}

export type TextMatch = 'contains' | 'startsWith' | 'endsWith'
export type ListMatch = 'hasSome' | 'hasEvery'
export type JsonKind = 'String' | 'Float'

/**
 * The SQL that databases write differently. An expression is in one of three forms:
 *
 * - *stored*, as a column holds it;
 * - *comparable*, for `=`, `<` and `GROUP BY`;
 * - *output*, for the select list, whose cells `decoder` then reads.
 */
export interface Dialect {
  readonly name: Provider
  readonly writing: WriteDialect
  readonly limits: DialectLimits
  readonly valuePlanning?: ValuePlanning
  /** A subquery in a `WHERE` that names none of the tables is run before they are read, and not for each row. */
  readonly hoistsSubqueries: boolean
  /** The statement's text, with this database's placeholders, and its parameters. */
  render(query: Sql): Statement
  /** A quoted name. */
  identifier(name: string): Sql
  /** A table's quoted name, with its schema where it has one. A `TableName`, if the database has `writing.singleStatement`. */
  table(table: Table): Sql
  /** A condition that always holds, and lets the driver stop a statement that the database cannot cancel. */
  readonly cancellationCheck: Sql
  /** One term of an `ORDER BY`. `nullsFirst` is ignored unless the value is `nullable`. */
  orderTerm(sortable: Sql, direction: Direction, nullable: boolean): Sql
  /** A `LIMIT` clause. A plain number is written into the statement, and an operand becomes a parameter. */
  limit(count: number | Operand<number>, offset?: Operand<number>): Sql

  output(type: ValueType, stored: Sql): Sql
  decoder(type: ValueType): Decoder
  /** An output that can share a column of a `UNION` with outputs of any other type. */
  unionCompatible(output: Sql): Sql

  comparable(type: ValueType, stored: Sql): Sql
  /** From comparable to stored form, for a type with no `native`. */
  fromComparable(type: ValueType, comparable: Sql): Sql
  /** For `ORDER BY`: an enum sorts in the order of its values. */
  sortable(type: ValueType, comparable: Sql): Sql
  /** Only for a database that can hold numbers in text columns. */
  readonly textNumbers?: TextNumbers
  /** A stored value as the same scalar with no `native` would store it. */
  withoutNativeType(type: ValueType, stored: Sql): Sql
  /** A comparable value, converted to search a column of another type. */
  coerce(from: ValueType, comparable: Sql, to: ValueType): Sql
  /** A stored null. */
  typedNull(type: ValueType): Sql

  /** Throws `BAD_USER_INPUT` for a value that the database cannot take exactly. */
  encode(type: ValueType, value: unknown): unknown
  /** A key as the database gives it back, where it accepts several ways to write one: a UUID in capitals, say. */
  canonicalKey(type: ValueType, value: unknown): unknown
  /** A parameter in comparable form. */
  value(type: ValueType, value: Operand): Sql
  /** A value from the schema, written into the statement so that the database can plan for it. */
  literal(value: string | number): Sql
  /** `IN`, with the whole list as one parameter. */
  isIn(type: ValueType, comparable: Sql, values: Operand<readonly unknown[]>): Sql
  /** `IN` a query, as lookups in the value's index. For a planner that might read the whole index to join the two. */
  isInQuery?(comparable: Sql, query: Sql): Sql
  /** A table of parameters, with a column of each type. */
  rows(
    types: readonly ValueType[],
    rows: Operand<readonly (readonly unknown[])[]>,
    alias: Sql,
    hints?: RowHints,
  ): ValueRows
  /**
   * A lateral join: runs `query`, which refers to `parents` and selects the columns `cellNames(width)`, once for each
   * parent. Where there is an `unpack`, it turns each result row into those columns.
   */
  perParent(parents: ValueRows, query: Sql, width: number): { query: Sql; unpack?: (row: Cells) => Cells }

  /** Comparable text whose `=` is case-sensitive, whatever the column's collation. */
  exactText(type: ValueType, comparable: Sql): Sql
  /** An index on such a column serves `=` on its comparable form, but not on its `exactText`. */
  hasInexactIndex?(type: ValueType): boolean
  /** A stored value as the text that `foldCase` and `matchText` take. */
  searchableText(type: ValueType, stored: Sql): Sql
  /** For comparing without regard to case, in any script. */
  foldCase(text: Sql): Sql
  matchText(match: TextMatch, text: Sql, part: Sql): Sql
  /** A list column holds some, or all, of these values. */
  matchList(match: ListMatch, type: ValueType, stored: Sql, values: Operand<readonly unknown[]>): Sql
  isEmptyList(stored: Sql): Sql

  /** The comparable Json at a path; SQL's null where there is none, or JSON's null. */
  jsonAt(stored: Sql, path: Operand<readonly string[]>): Sql
  /** Comparable Json as text or as a number; null where it is of another kind. */
  jsonAs(kind: JsonKind, json: Sql): Sql
  /** Comparable Json is an array with some, or all, of these values. */
  matchJsonList(match: ListMatch, json: Sql, values: Operand<readonly unknown[]>): Sql

  /** The exact sum of values with no `native`, and 0 of none. */
  sum(type: ValueType, stored: Sql): { stored: Sql; comparable: Sql }
}

/** `orderTerm` in standard SQL. */
export function standardOrderTerm(sortable: Sql, { descending, nullsFirst }: Direction, nullable: boolean): Sql {
  const nulls = nullsFirst ? ' NULLS FIRST' : ' NULLS LAST'
  return sql`${sortable}${raw(descending ? ' DESC' : '')}${raw(nullable ? nulls : '')}`
}

/** `limit` for a database that takes any expression there. */
export function limitClause(dialect: Dialect, count: number | Operand<number>, offset?: Operand<number>): Sql {
  const parameter = (value: Operand): Sql => dialect.value(scalarType('BigInt'), value)
  const limit = typeof count === 'number' ? raw(count) : parameter(count)
  return sql`LIMIT ${limit}${offset ? sql` OFFSET ${parameter(offset)}` : EMPTY}`
}

/** The position of an enum's value among its values. */
export function enumRank(dialect: Dialect, type: ValueType, comparable: Sql): Sql {
  const cases = (type.enum?.values ?? []).map(
    (value, rank) => sql`WHEN ${dialect.literal(value.stored)} THEN ${raw(rank)}`,
  )
  return sql`CASE ${comparable} ${join(cases, ' ')} END`
}

/** Names for the columns of a subquery: `c0`, `c1` and so on. */
export const cellNames = (width: number): Sql[] => Array.from({ length: width }, (_, index) => raw(`c${index}`))
