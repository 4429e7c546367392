// What a database says about itself, in the same shape for every database.
import type { ReferentialAction } from '../model/types.ts'
import type { Queryable } from './queryable.ts'

export interface Catalog {
  readonly tables: readonly DbTable[]
  readonly enums: readonly DbEnum[]
}

/** Narrows what is read. A database may ignore a part that would save it no work, and return more. */
export interface CatalogScope {
  readonly schemas?: readonly string[]
  readonly names?: readonly string[]
}

export interface DbObject {
  readonly schema?: string
  readonly name: string
  readonly comment?: string
}

export interface DbTable extends DbObject {
  /** A `view` is anything that Prisma does not migrate, a materialized view or foreign table too; `virtual` is a table that belongs to an SQLite module. */
  readonly kind: 'table' | 'view' | 'partition' | 'virtual'
  /** It is split into partitions. */
  readonly partitioned?: boolean
  /** A PostgreSQL extension made it. */
  readonly fromExtension?: boolean
  /** Why its rows cannot be read. */
  readonly unreadable?: string
  readonly columns: readonly DbColumn[]
  readonly indexes: readonly DbIndex[]
  readonly foreignKeys: readonly DbForeignKey[]
}

export interface DbColumn {
  readonly name: string
  /** Its type as SQL declares it, for messages. */
  readonly declared: string
  /** The name by which the backend looks the type up: without domains and arrays, or `declared` in lower case. */
  readonly type: string
  /** PostgreSQL's packed length or precision, or -1. */
  readonly modifier: number
  readonly list: boolean
  readonly enum?: DbEnum
  readonly nullable: boolean
  /** An SQL expression. */
  readonly default?: string
  /** Its type is a domain with a default, which counts where the column has none. */
  readonly hasTypeDefault?: boolean
  readonly autoincrement: boolean
  /** The database computes it, and takes no value for it. */
  readonly generated: boolean
  readonly comment?: string
}

export interface DbEnum extends DbObject {
  readonly values: readonly string[]
}

export interface DbIndex {
  readonly name?: string
  readonly kind: 'primary' | 'unique' | 'index'
  readonly method: string
  readonly partial: boolean
  /** An expression has no name. `operators` is an operator class other than the default. */
  readonly parts: readonly { readonly name?: string; readonly descending?: boolean; readonly operators?: string }[]
}

export interface DbForeignKey {
  readonly name?: string
  readonly columns: readonly string[]
  readonly target: DbObject
  readonly references: readonly string[]
  readonly onDelete: ReferentialAction
  readonly onUpdate: ReferentialAction
}

/** A map key that identifies the object. */
export const objectKey = ({ schema, name }: DbObject): string => `${schema ?? ''}\0${name}`

/** A quoted name, for a query that is built as text. */
export const quoteName = ({ dialect }: Queryable, name: string): string => dialect.render(dialect.identifier(name)).text

/** For messages: on one line, whatever the name holds. */
export const objectLabel = ({ schema, name }: DbObject): string =>
  JSON.stringify(schema && schema !== 'public' ? `${schema}.${name}` : name)

/** For a database that ignores the case of ASCII letters in names, as SQLite does. */
export const foldName = (name: string): string => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase())
