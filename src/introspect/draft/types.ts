// The schema in the making. Each pass fills in its part; `kept` is what an existing file has for the same thing.

import type { DbColumn, DbEnum, DbForeignKey, DbIndex, DbTable } from '../../db/catalog.ts'
import type { ValueType } from '../../model/types.ts'
import type { Provider } from '../column-types.ts'
import type { Existing } from '../text/existing.ts'
import type { Block, Member } from '../text/syntax.ts'

export interface DraftSchema {
  readonly provider: Provider
  readonly existing: Existing
  /** Set when each block must say which database schema it is in. */
  readonly schemas?: readonly string[]
  readonly models: DraftModel[]
  readonly enums: DraftEnum[]
  readonly notes: string[]
}

export interface DraftModel {
  readonly table: DbTable
  readonly name: string
  /** What fields that lead to it call it. */
  readonly noun: readonly string[]
  readonly kept?: Block
  readonly fields: DraftField[]
  /** Those that Prisma can describe. */
  readonly indexes: DraftIndex[]
  readonly outgoing: DraftRelation[]
  readonly incoming: DraftRelation[]
  /** Plain comments. They hold only names from the schema, never text from the database. */
  readonly remarks: string[]
  /** Declared only so that a migration leaves it alone. */
  ignored?: boolean
  base?: DraftRelation
  abstract?: boolean
}

export interface DraftField {
  readonly column: DbColumn
  readonly kept?: Member
  name: string
  /** None is `Unsupported`. */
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
  readonly holder: DraftModel
  readonly target: DraftModel
  readonly fields: readonly DraftField[]
  readonly references: readonly DraftField[]
  /** A target has at most one holder. */
  readonly unique: boolean
  /** Both its ends are in the API. */
  readonly served: boolean
  readonly kept?: Member
  name: string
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
  model.incoming.filter((relation) => relation.holder.base === relation).map((relation) => relation.holder)

export const descendants = (model: DraftModel): DraftModel[] =>
  subtypes(model).flatMap((subtype) => [subtype, ...descendants(subtype)])
