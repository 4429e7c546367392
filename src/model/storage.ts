// What the database holds: the Prisma schema's tables, before any annotation is read.

export interface Location {
  readonly file: string
  readonly line: number
}

export type Scalar =
  'String' | 'Int' | 'BigInt' | 'Float' | 'Decimal' | 'Boolean' | 'DateTime' | 'Bytes' | 'Json' | 'Enum'

export interface ValueType {
  /** How it is stored. `Enum` is a Prisma enum; an `@api.enum` keeps its column's `Int` or `String`. */
  readonly scalar: Scalar
  readonly list: boolean
  /** `@db.VarChar(40)` is `{ name: 'VarChar', args: ['40'] }`. */
  readonly native?: { readonly name: string; readonly args: readonly string[] }
  /** It is a discriminator or a link's type column, so the padding of a `char(n)` is not part of its value. */
  readonly holdsTags?: boolean
  /** Set wherever the API shows an enum. */
  readonly enum?: EnumType
}

export interface EnumType {
  readonly name: string
  readonly description?: string
  readonly values: readonly EnumValue[]
  /** The database's type for a Prisma enum, where the database has enum types. */
  readonly database?: { readonly name: string; readonly schema?: string }
}

export interface EnumValue {
  readonly name: string
  /** The value in the column. */
  readonly stored: string | number
  /** What Prisma Client calls it. */
  readonly prisma: string | number
  readonly description?: string
  readonly deprecated?: string
}

export interface Column {
  readonly table: Table
  /** The Prisma field's name. */
  readonly name: string
  readonly dbName: string
  readonly type: ValueType
  readonly nullable: boolean
  readonly default?:
    | { readonly kind: 'value'; readonly value: unknown }
    | { readonly kind: 'function'; readonly name: string; readonly args: readonly unknown[] }
  readonly updatedAt: boolean
  readonly location: Location
}

export interface Table {
  /** The Prisma model's name; for an implicit many-to-many, its table's. */
  readonly name: string
  readonly dbName: string
  readonly schema?: string
  /** `implicit` is Prisma's own many-to-many table, with the columns `A` and `B`. */
  readonly kind: 'table' | 'view' | 'implicit'
  readonly columns: readonly Column[]
  /**
   * The primary key, else the first unique key with no nullable column, else empty.
   * In a subtype's table it lines up, column by column, with the key of its hierarchy's root.
   */
  readonly key: readonly Column[]
  /** Every unique key, `key` first. */
  readonly uniques: readonly UniqueKey[]
  /** The columns of each declared index, unique keys included. */
  readonly indexes: readonly (readonly Column[])[]
  /** A required `Unsupported` or `@ignore` column with no default in the database: no row can be created. */
  readonly uncreatable: boolean
  readonly location: Location
}

export interface UniqueKey {
  /** Its name in a Prisma Client `where`: the field, `a_b`, or the key's `name:`. */
  readonly name: string
  readonly columns: readonly Column[]
}
