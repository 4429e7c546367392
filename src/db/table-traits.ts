// What a live database does on a write beyond what the schema says. It is read from the catalog once, at start-up.

import type { Column, ReferentialAction, Table } from '../model/types.ts'
import type { Sql } from './sql.ts'

export type TraitsByTable = ReadonlyMap<Table, TableTraits>

export interface TableTraits {
  /** A trigger, a rule or a conflict clause may skip a row, store it elsewhere or change it afterwards. */
  readonly hasTriggers: boolean
  readonly hasRowSecurity: boolean
  /** It shows other tables' rows, as a view does, or shares rows with them, as a partition and its parent do. */
  readonly sharesRows?: boolean
  /** A default or a check calls a function that may read other tables. */
  readonly callsFunctions?: boolean
  /** Every statement on it can give back the rows that it wrote. Under a `DO INSTEAD` rule it cannot. */
  readonly returnsRows: boolean
  /** An insert can, whatever updates and deletes do. */
  readonly returnsInsertedRows: boolean
  /** The only alias under which an update or a delete can refer to it. */
  readonly requiredAlias?: Sql
  /** The rows that this database user can lock. A lock takes the right to update, which a policy may limit. */
  readonly lockableRows: 'all' | 'some' | 'none'
  /** A hidden column that still finds a row after a trigger has changed its key. */
  readonly rowId?: Sql
  /** A column is absent where there is nothing to say of it. */
  readonly columns: ReadonlyMap<Column, ColumnTraits>
  readonly foreignKeys: readonly ForeignKeyConstraint[]
  readonly uniqueKeys: readonly UniqueConstraint[]
}

export interface ColumnTraits {
  /** The database fills the column when an insert does not name it. */
  readonly hasDefault?: boolean
  /** That default as text, where it is a plain number, string or boolean. */
  readonly constantDefault?: string
  /** Makes the default's next value outside an insert, where this user may do so. */
  readonly nextDefault?: Sql
  readonly deniesInsert?: boolean
  /** A list column is `NOT NULL`, which a schema cannot say. */
  readonly deniesNull?: boolean
  readonly deniesSelect?: boolean
  /** Set where different texts can be equal. */
  readonly equality?: TextEquality
}

export type TextEquality =
  | { readonly kind: 'ignoresCase' | 'ignoresAsciiCase' | 'ignoresTrailingSpaces' }
  /** A nondeterministic collation, as the arguments of an `Intl.Collator`. */
  | { readonly kind: 'collator'; readonly locale: string; readonly options: Intl.CollatorOptions }

export interface ForeignKeyConstraint {
  readonly columns: readonly Column[]
  readonly target: Table
  readonly onDelete: ReferentialAction
  readonly onUpdate: ReferentialAction
  /** It is checked at the commit. */
  readonly deferred: boolean
}

export interface UniqueConstraint {
  readonly name: string
  readonly columns: readonly Column[]
  /** `NULLS NOT DISTINCT`: a null is a value like any other, so a key that holds one still names one row. */
  readonly nullsAreEqual: boolean
}

/** For a table that the catalog does not have, which the drift check reports. */
export const NO_TRAITS: TableTraits = {
  hasTriggers: false,
  hasRowSecurity: false,
  returnsRows: true,
  returnsInsertedRows: true,
  lockableRows: 'all',
  columns: new Map(),
  foreignKeys: [],
  uniqueKeys: [],
}

/** The table's columns with those names, or undefined if the model lacks one of them. */
export function columnsByName(
  table: Table,
  names: readonly (string | null)[],
  normalize: (name: string) => string = String,
): Column[] | undefined {
  const columns = names.flatMap(
    (name) => table.columns.find(({ dbName }) => name !== null && normalize(dbName) === normalize(name)) ?? [],
  )
  return columns.length === names.length ? columns : undefined
}
