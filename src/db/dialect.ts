import type { Table, ValueType } from '../model/types.ts'
import type { Cells } from './queryable.ts'
import { join, type Operand, raw, type Sql, type Statement, sql } from './sql.ts'
import type { Decoder } from './values.ts'
import type { Writing } from './writing.ts'

/** Rows of values, passed as one parameter a column or less, so that no bind limit is met. */
export interface ValueRows {
  /** What to put after `FROM`. */
  readonly source: Sql
  /** A row's place, from 0. */
  readonly index: Sql
  /** In comparable form. */
  readonly columns: readonly Sql[]
}

export interface RowHints {
  /** No index will find the rows that these are joined to. */
  readonly scanned: boolean
  readonly few: boolean
}

/** Numbers that are stored as text. Only their sortable form is exact, and in their order. */
export interface TextNumbers {
  covers(type: ValueType): boolean
  /** A parameter in sortable form. */
  sortValue(value: Operand): Sql
  /** The stored form, with one spelling for each number. */
  fromSortable(sortable: Sql): Sql
}

export type TextMatch = 'contains' | 'startsWith' | 'endsWith'
export type ListMatch = 'hasSome' | 'hasEvery'
export type JsonKind = 'String' | 'Float'

/**
 * All that the two databases do differently. An expression is in one of three forms: *stored*, as a column holds it;
 * *comparable*, for `=`, `<` and `GROUP BY`; or *output*, for the select list, which `decoder` then reads.
 */
export interface Dialect {
  readonly name: 'postgresql' | 'sqlite'
  readonly writing: Writing
  render(query: Sql): Statement
  table(table: Table): Sql
  /** A condition that always holds, and lets the driver stop a statement that the database cannot cancel. */
  readonly cancellationCheck: Sql
  /** How many tables one `SELECT` may join before further ones are read another way. */
  readonly maxJoins: number

  output(type: ValueType, stored: Sql): Sql
  decoder(type: ValueType): Decoder
  /** An output that can share a column of a `UNION` with outputs of any other type. */
  unionCompatible(output: Sql): Sql

  comparable(type: ValueType, stored: Sql): Sql
  /** The way back, for a type with no `native`. */
  fromComparable(type: ValueType, comparable: Sql): Sql
  /** For `ORDER BY`: an enum sorts in the order of its values. */
  sortable(type: ValueType, comparable: Sql): Sql
  /** Only for a database that has some. */
  readonly textNumbers?: TextNumbers
  /** A stored value as the same scalar with no `native` would store it. */
  withoutNativeType(type: ValueType, stored: Sql): Sql
  /** A comparable value, made fit to search a column of another type. */
  coerce(from: ValueType, comparable: Sql, to: ValueType): Sql
  /** A stored null. */
  typedNull(type: ValueType): Sql

  /** Throws `BAD_USER_INPUT` for a value that the database cannot take exactly. */
  encode(type: ValueType, value: unknown): unknown
  /** A parameter in comparable form. */
  value(type: ValueType, value: Operand): Sql
  /** A value from the schema, written into the statement so that the database can plan for it. */
  literal(value: string | number): Sql
  isIn(type: ValueType, comparable: Sql, values: Operand<readonly unknown[]>): Sql
  rows(
    types: readonly ValueType[],
    rows: Operand<readonly (readonly unknown[])[]>,
    alias: Sql,
    hints?: RowHints,
  ): ValueRows
  /** Runs `query`, which names `parents` and gives the columns `c0`, `c1` and so on, for each parent in turn. */
  perParent(parents: ValueRows, query: Sql, width: number): { query: Sql; unpack?: (row: Cells) => Cells }

  /** Comparable text whose `=` minds letter case, whatever the column's collation. */
  exactText(type: ValueType, comparable: Sql): Sql
  foldCase(text: Sql): Sql
  matchText(match: TextMatch, text: Sql, part: Sql): Sql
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

/** The place of an enum's value among its values. */
export function enumRank(dialect: Dialect, type: ValueType, comparable: Sql): Sql {
  const cases = (type.enum?.values ?? []).map(
    (value, rank) => sql`WHEN ${dialect.literal(value.stored)} THEN ${raw(rank)}`,
  )
  return sql`CASE ${comparable} ${join(cases, ' ')} END`
}

export const cellNames = (width: number): Sql[] => Array.from({ length: width }, (_, index) => raw(`c${index}`))
