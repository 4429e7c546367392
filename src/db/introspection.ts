import type { Scalar, Table, ValueType } from '../model/types.ts'
import type { Catalog, CatalogScope, DbColumn, DbTable } from './catalog.ts'
import type { Queryable } from './queryable.ts'

/** How a database describes its own tables, and what they mean in a Prisma schema. */
export interface IntrospectionBackend {
  readCatalog(db: Queryable, scope: CatalogScope): Promise<Catalog>

  /** Two names mean the same table or column when this gives the same text for both. */
  comparableName(name: string): string
  /** Undefined for a database whose tables are not grouped in schemas. */
  readonly schemas?: SchemaSupport

  /** Undefined where Prisma has no such type, or where the column's declaration does not tell. */
  columnType(column: DbColumn): ValueType | undefined
  /** Whether a field of type `declared` can read the column. */
  typeCompatibility(declared: ValueType, column: DbColumn): TypeCompatibility
  /** Each column holds only values of its type, so that type overrides the one in an existing schema. */
  readonly enforcesColumnTypes: boolean
  /** Where types are not enforced: reads some rows, and returns the columns whose values call for another type. */
  sampleColumnTypes?(db: Queryable, table: DbTable, columns: readonly TypedColumn[]): Promise<TypedColumn[]>
  /** Without enum types, an enum exists in the Prisma schema alone. */
  readonly hasEnumTypes: boolean

  /** `isList` says whether the column holds a list. */
  parseDefault(expression: string, isList: boolean): ParsedDefault
  /** The text to put in `dbgenerated(…)` for a default that the catalog reports. */
  dbGeneratedText(expression: string, scalar: Scalar | undefined): string
  /** The database fills in any integer primary key, so `DbColumn.autoincrement` does not show that this was meant. */
  readonly autoincrementsEveryIntegerKey: boolean
  /** Where false, `autoincrement()` on a `BigInt` leaves no trace in the catalog. */
  readonly autoincrementsBigInt: boolean
  /** Why Prisma's migrations would mishandle the column if a schema declared it; undefined for most columns. */
  reasonToOmitColumn?(column: DbColumn): string | undefined

  /** Prisma accepts `SetNull` on a relation that has a required column. */
  readonly allowsSetNullOnRequired: boolean
  /** Prisma's `type:` of an index, by `DbIndex.method`. The default method has no entry. */
  readonly indexTypes: ReadonlyMap<string, string>
  /** Prisma's `ops:` for the operator classes that it knows by name. */
  readonly operatorClasses: ReadonlyMap<string, string>
}

export interface SchemaSupport {
  /** The schema that is meant when the URL names none. */
  readonly defaultName: string
  /** For each table, the schema in which a query would find it; undefined where it would find none. */
  resolve(db: Queryable, tables: readonly Table[]): Promise<(string | undefined)[]>
}

/** `readable`: the field's type is not the column's, but reads its values all the same. */
export type TypeCompatibility = 'same' | 'readable' | 'incompatible'

export interface TypedColumn {
  readonly column: DbColumn
  /** Undefined when the type is unknown, or when no Prisma type reads all the values. */
  readonly scalar: Scalar | undefined
}

/** A constant is given as its text, without quotes or casts. `expression` is anything that is not understood. */
export type ParsedDefault =
  | { readonly kind: 'null' | 'now' | 'expression' }
  | { readonly kind: 'constant'; readonly text: string }
  | { readonly kind: 'list'; readonly items: readonly string[] }
