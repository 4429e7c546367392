// The schema while introspection builds it. Each pass fills in its part.
// `previous` is always what the existing schema file has for the same table, column or foreign key.

import type { Provider } from '../../db/backend.ts'
import type { DbColumn, DbEnum, DbForeignKey, DbIndex, DbTable } from '../../db/catalog.ts'
import type { IntrospectionBackend } from '../../db/introspection.ts'
import type { ValueType } from '../../model/types.ts'
import type { DocumentBlock, DocumentMember } from '../text/document.ts'
import type { ExistingSchema } from '../text/existing.ts'

export interface DraftSchema {
  readonly provider: Provider
  readonly backend: IntrospectionBackend
  readonly existing: ExistingSchema
  /** Set when each block must say which database schema it is in. */
  readonly schemas?: readonly string[]
  readonly models: DraftModel[]
  readonly enums: DraftEnum[]
  readonly notes: string[]
}

export interface DraftModel {
  readonly table: DbTable
  readonly name: string
  /** The words from which relation fields that lead to it are named. */
  readonly noun: readonly string[]
  readonly previous?: DocumentBlock
  readonly fields: DraftField[]
  /** Those that Prisma can describe. */
  readonly indexes: DraftIndex[]
  readonly outgoing: DraftRelation[]
  readonly incoming: DraftRelation[]
  /** Plain comments. They hold only names from the schema, never text from the database. */
  readonly remarks: string[]
  /** Declared only so that a migration leaves it alone. */
  ignored?: boolean
  /** The relation to its base type, if it is a subtype. */
  base?: DraftRelation
  abstract?: boolean
}

export interface DraftField {
  readonly column: DbColumn
  readonly previous?: DocumentMember
  name: string
  /** Undefined is printed as `Unsupported`. */
  type?: ValueType
  enum?: Pick<DraftEnum, 'name' | 'values'>
  autoincrement: boolean
}

export interface DraftIndex {
  readonly index: DbIndex
  readonly fields: readonly DraftField[]
}

export interface DraftEnum {
  readonly source: DbEnum
  readonly name: string
  /** From each stored label to its name. */
  readonly values: ReadonlyMap<string, string>
}

export interface DraftRelation {
  readonly foreignKey: DbForeignKey
  /** The model that has the foreign key. */
  readonly dependent: DraftModel
  readonly target: DraftModel
  readonly fields: readonly DraftField[]
  readonly references: readonly DraftField[]
  /** A target has at most one dependent. */
  readonly unique: boolean
  /** Both its ends are in the API. */
  readonly served: boolean
  readonly previous?: DocumentMember
  name: string
  /** The name of the opposite field, on the target. */
  backName: string
  /** Prisma's name for the relation, which tells apart several between the same two models. */
  label?: string
  tree?: boolean
  /** On a join table's relation: the target gets a list of what `to` leads to. */
  through?: { readonly to: DraftRelation; name: string }
}

export const primaryKey = (model: DraftModel): readonly DraftField[] =>
  model.indexes.find(({ index }) => index.kind === 'primary')?.fields ?? []

export const uniqueKeys = (model: DraftModel): (readonly DraftField[])[] =>
  model.indexes.filter(({ index }) => index.kind !== 'index').map(({ fields }) => fields)

/** Nearest first. */
export const ancestors = (model: DraftModel): DraftModel[] =>
  model.base ? [model.base.target, ...ancestors(model.base.target)] : []

export const subtypes = (model: DraftModel): DraftModel[] =>
  model.incoming.filter((relation) => relation.dependent.base === relation).map((relation) => relation.dependent)

export const descendants = (model: DraftModel): DraftModel[] =>
  subtypes(model).flatMap((subtype) => [subtype, ...descendants(subtype)])
