import type { Column, Table, ValueType } from '../model/types.ts'
import type { Cells, Queryable } from './queryable.ts'
import type { Operand, Sql } from './sql.ts'
import type { TraitsByTable } from './table-traits.ts'

/** `share` keeps a row from being deleted, `update` from being changed, and `delete` from being referenced too. */
export type RowLock = 'share' | 'update' | 'delete'

/** How a column's value travels as a parameter, and gets into the form that the column stores. */
export interface StoredParameter {
  readonly type: ValueType
  encode(value: unknown): unknown
  toStored(parameter: Sql): Sql
}

/** Why the database refused a statement. Names are the database's own, and are there where it gave them. */
export interface DatabaseRefusal {
  readonly kind:
    | 'deadlock'
    | 'lockUnavailable'
    | 'permission'
    | 'unique'
    | 'foreignKey'
    | 'notNull'
    | 'check'
    | 'invalidValue'
    | 'raised'
  /** For `raised`: what the trigger said. */
  readonly message?: string
  readonly table?: string
  readonly columns?: readonly string[]
  readonly constraint?: string
}

export interface UpdateParts {
  readonly table: Sql
  readonly alias: Sql
  readonly assignments: Sql
  /** A table of new values to join, if they are not plain parameters. */
  readonly from?: Sql
  readonly where: Sql
}

/** What databases do differently when writing. */
export interface WriteDialect {
  /** One transaction writes at a time, in this process. So rows need no locks, and a statement is no round trip. */
  readonly singleWriter: boolean
  /** One instant can be stored in several forms, which the database's own constraints take for different values. */
  readonly hasSeveralDateForms: boolean
  /** `RESTRICT` is checked after each row, and not at the end of the statement. */
  readonly restrictsRowByRow: boolean

  readTraits(db: Queryable, tables: readonly Table[]): Promise<TraitsByTable>
  /** Undefined for an error that is no refusal, such as a lost connection. */
  refusalOf(error: unknown): DatabaseRefusal | undefined

  /** The end of a `SELECT` that locks the rows of `alias`. Without `wait`, it fails where one is locked already. */
  lockClause(lock: RowLock, alias: Sql, wait: boolean): Sql
  /** A statement that holds each of the names, in order, until the transaction ends. Absent with a single writer. */
  lockNames?(names: Operand<readonly string[]>): Sql
  /** A statement that holds the name until the transaction ends, and notifies the channel on commit. */
  lockAndNotify?(name: Sql, channel: Sql): Sql

  parameter(type: ValueType): StoredParameter
  /** What keeps a column from holding the value exactly, as the end of a sentence about the column. */
  valueProblem(type: ValueType, value: unknown): string | undefined
  /** What an update assigns for the default that the database makes. */
  defaultOf(column: Column): Sql
  /** The database fills this autoincrement column. */
  generates(column: Column): boolean

  /** What follows `INSERT INTO table` to add a row of defaults for each row of `source`, or one without it. */
  defaultRows(table: Table, source?: Sql): Sql | undefined
  update(parts: UpdateParts): Sql
  /** The end of an insert, update or delete that gives these outputs for each row. */
  returning(outputs: readonly Sql[]): Sql
  /** A column of the written table, as those outputs must name it. */
  returnedColumn(alias: Sql, name: Sql): Sql
  /** Only for a database in which one statement can write several tables and build a result from what it wrote. */
  readonly singleStatement?: SingleStatementDialect
}

export interface SingleStatementDialect {
  /** For a `WHERE`. Unless the condition holds, it fails the statement with a refusal, also where there are no rows. */
  assert(condition: Sql): Sql
  /** The stored value, no list or Json, is null, or one that `Dialect.decoder` can read and at most that long. */
  isDecodable(type: ValueType, stored: Sql, maxBytes: Sql): Sql
  /** The database takes no such statement on these tables, as when one has got a rule since the start. */
  isUnsupported(error: unknown): boolean
  /** One output that holds these outputs for every row of `source`, in its order. */
  packRows(outputs: readonly Sql[], source: Sql): Sql
  unpackRows(cell: unknown): Cells[]
  /** Those columns of a table's rows, and of the rows that the same statement has inserted into it. */
  withInserted(table: Sql, columns: Sql, inserted: Sql): Sql
}
