// The compiled model: the types and fields of the API. Inheritance is resolved, and every kind of relation is
// reduced to the same form, routes of hops. An annotation is named here without its `@api.`.
import type { Datamodel } from './datamodel.ts'
import type { AccessAction, AccessRule, Check, Count, Rollup, Stamp, Validation } from './rules.ts'
import type { Column, EnumType, Location, Table, ValueType } from './storage.ts'

export type * from './rules.ts'
export type * from './storage.ts'

export interface Model {
  /** The provider that the schema was compiled for. */
  readonly provider: string
  readonly relationMode: 'foreignKeys' | 'prisma'
  /** The schema's files as the installed Prisma accepts them, for its engines: `[path, text]`. */
  readonly files: readonly (readonly [string, string])[]
  /** Prisma's own reading of `files`, for Prisma Client and Pothos. It alone is not frozen. */
  readonly datamodel: Datamodel
  readonly tables: readonly Table[]
  /** Every entity, interface and union, hidden ones too, by API name. */
  readonly types: ReadonlyMap<string, ApiType>
  readonly entities: readonly Entity[]
  readonly enums: readonly EnumType[]
  /** Every foreign key and link, apart from those that join a subtype's table to its base. */
  readonly references: readonly Reference[]
  /** Some model has an `allow`, so whatever no rule allows is denied. */
  readonly hasAccessRules: boolean
  readonly changeLog?: Entity
  readonly warnings: readonly Diagnostic[]
}

export interface Diagnostic {
  readonly location?: Location
  readonly message: string
  readonly hint?: string
}

export type ApiType = Entity | Composite

interface TypeBase {
  readonly name: string
  readonly description?: string
  readonly deprecated?: string
  readonly hidden: boolean
  /** The names of the root lookup and the root list; no two types share one. */
  readonly singular: string
  readonly plural: string
  /** By API name, inherited and hidden fields included. A subtype shares its base's field objects. */
  readonly fields: ReadonlyMap<string, Field>
  /** The entities whose rows, taken together, are this type's, sorted by name. None descends from another. */
  readonly members: readonly Entity[]
  /** The entities without subtypes that a row can be: its possible GraphQL object types. */
  readonly leaves: readonly Entity[]
  /** Every type that this one is a kind of: its bases and its interfaces, at any distance. */
  readonly supertypes: readonly ApiType[]
  readonly location: Location
}

/** A stored type: a model, a view or a variant. With subtypes it is a GraphQL interface, without them an object. */
export interface Entity extends TypeBase {
  readonly kind: 'entity'
  /** Where its own fields are stored. A variant and a `Plain…` type share their base's table. */
  readonly table: Table
  /** The tables that hold a part of each row, the root's first. */
  readonly tables: readonly Table[]
  readonly root: Entity
  readonly base?: Entity
  /** A type that has subtypes and rows of its own gets one more, `Plain<Name>`, so that only leaves have rows. */
  readonly subtypes: readonly Entity[]
  /** It is such a `Plain<Name>` type. */
  readonly plain: boolean
  /** The same throughout a hierarchy. Without one, a row's type follows from which tables have its key. */
  readonly discriminator?: Column
  /** On a leaf, the stored discriminator values that mean it; the first is the one to write. */
  readonly tags: readonly (string | number | null)[]
  /**
   * The fields that node ids and cursors hold, the same throughout a hierarchy: the root's key or, where that is
   * hidden, its first visible unique key with no nullable field. Empty when there is neither.
   */
  readonly identity: readonly ScalarField[]
  /** The unique keys that a lookup accepts, inherited ones included; all their fields are visible. */
  readonly lookups: readonly (readonly ScalarField[])[]

  // Everything below already includes what the type inherits.
  readonly softDelete?: ScalarField
  readonly version?: ScalarField
  /** For each operation, the rules of the nearest type that has any. */
  readonly access: Readonly<Record<AccessAction, readonly AccessRule[]>>
  readonly checks: readonly Check[]
  readonly readonly: boolean
  readonly immutable: boolean
  readonly history: boolean
}

/** An interface or union over entities that may be stored in unrelated tables. */
export interface Composite extends TypeBase {
  /** An interface's fields give only names, types and nullability: read a member's field of the same name. */
  readonly kind: 'interface' | 'union'
}

export type Field = ScalarField | EmbeddedField | Navigation

interface FieldBase {
  readonly name: string
  /** The type that declares it. */
  readonly owner: ApiType
  readonly description?: string
  readonly deprecated?: string
  /** Also set on a discriminator, and on a relation to a hidden type. Rules may still name a hidden field. */
  readonly hidden: boolean
  /** As the API shows it, with `only`, access rules and soft delete taken into account. */
  readonly nullable: boolean
  /** Also set by `rollup`, `stamp`, `version` and `softDelete`. */
  readonly readonly: boolean
  readonly immutable: boolean
  readonly access: readonly AccessRule[]
  readonly location: Location
}

export interface ScalarField extends FieldBase {
  readonly kind: 'scalar'
  readonly column: Column
  /** The column's type, with `enum` set if the field has an `@api.enum`. */
  readonly type: ValueType
  /** A stored row must have a value: the column is not nullable, or `only(…, required: true)`. */
  readonly required: boolean
  /** Where null, the value is `field` of the row that `via` leads to. `field` may be this very field. */
  readonly fallback?: { readonly via: Navigation; readonly field: ScalarField }
  readonly validation?: Validation
  readonly rollup?: Rollup
  readonly stamp?: Stamp
}

/** `embed`: columns that share a prefix, shown as one object. */
export interface EmbeddedField extends FieldBase {
  readonly kind: 'embedded'
  /** Embeds that share a type have the same field names, types and nullability. */
  readonly typeName: string
  /** By their names inside the object; the owner's `fields` no longer has them. */
  readonly fields: ReadonlyMap<string, ScalarField>
}

/** A relation field: one that leads to other rows. */
export interface Navigation extends FieldBase {
  readonly kind: 'navigation'
  /** What declared it. Reading needs only `routes`; writing and diagrams need more. */
  readonly origin: 'relation' | 'manyToMany' | 'link' | 'through' | 'merge' | 'oneOf' | 'tree' | 'temporal'
  /** The Prisma relation field, for `relation` and `manyToMany`. */
  readonly prismaName?: string
  /** The navigations that it is made from: `[list, toOne]` for `through`, else those that the annotation names. */
  readonly parts: readonly Navigation[]
  readonly list: boolean
  readonly target: ApiType
  /** Its rows are those of all its routes together. */
  readonly routes: readonly Route[]
  /** A stored row must have a target. For `oneOf`: exactly one, not at most one. */
  readonly required: boolean
  /** `through`: the type of the join rows. */
  readonly joinType?: ApiType
  /** `values`: the list shows only this field of each row. */
  readonly values?: ScalarField
  /** It has an `@api.owned`. */
  readonly owned: boolean
  /** On the to-one that `tree` marks. */
  readonly tree: boolean
  readonly counts: readonly Count[]
}

/** The joins by which a navigation reaches one of its targets. */
export interface Route {
  /** One hop, or two by way of a join row. The last one's target is the route's. */
  readonly hops: readonly [Hop] | readonly [Hop, Hop]
  /** `tree`: the one hop is followed recursively. Forward gives the ancestors. */
  readonly repeats?: true
  /** `ordered`: the column of the first hop's target that holds a row's position in the list. */
  readonly position?: Column
  /** `temporal`: of the hop's rows, only the one whose period includes the time asked for. */
  readonly period?: { readonly from: Column; readonly to?: Column }
}

/** One join along a reference: forward from its dependent to its target, or back. */
export interface Hop {
  readonly reference: Reference
  readonly forward: boolean
  /** The reference's own end, or the subtype that `target` narrows it to. */
  readonly target: Entity
}

/** A foreign key, or a `link` to one of its targets. The `dependent` holds it in `columns`. */
export interface Reference {
  readonly dependent: Entity
  readonly columns: readonly Column[]
  readonly target: Entity
  /** A unique key of the target. */
  readonly references: readonly Column[]
  /** A link's type column on the dependent, and the stored value that names this target. */
  readonly tag?: { readonly column: Column; readonly value: string | number }
  /** A Prisma relation, which the database or Prisma Client enforces. Nothing enforces a link. */
  readonly enforced: boolean
  readonly onDelete: ReferentialAction
  readonly onUpdate: ReferentialAction
}

export type ReferentialAction = 'Cascade' | 'Restrict' | 'NoAction' | 'SetNull' | 'SetDefault'
