import type { Location } from './storage.ts'
import type { Entity, Navigation, ScalarField } from './types.ts'

export type AccessAction = 'read' | 'create' | 'update' | 'delete'

/** A reference to a claim of the caller's token, such as `$sub` in an annotation. */
export class Claim {
  constructor(readonly name: string) {}
}

/** A bare word is a string, and so is a number that a double cannot hold exactly. */
export type Literal = null | boolean | number | string | Claim | readonly Literal[] | FilterLiteral

/** A `where` as it is written in an annotation. `sql/filter` checks and compiles it. */
export interface FilterLiteral {
  readonly [key: string]: Literal
}

/** `@api.allow` */
export interface AccessRule {
  /** The type whose fields `where` names. */
  readonly owner: Entity
  readonly actions: readonly AccessAction[]
  /** The caller needs any one of them. */
  readonly roles?: readonly string[]
  readonly signedIn?: boolean
  readonly where?: FilterLiteral
  readonly location: Location
}

/** `@api.check`: a condition that every row must satisfy. */
export interface Check {
  readonly owner: Entity
  readonly where: FilterLiteral
  readonly message?: string
  readonly location: Location
}

/** `@api.count`: bounds on how many rows of a list match `where`. */
export interface Count {
  readonly min?: number
  readonly max?: number
  readonly where?: FilterLiteral
  readonly location: Location
}

/** `@api.rollup`: a stored aggregate of a list, which writes keep up to date. */
export interface Rollup {
  readonly list: Navigation
  readonly kind: 'sum' | 'min' | 'max' | 'count' | 'any'
  /** A field of the list's target, for `sum`, `min` and `max`. */
  readonly field?: ScalarField
  readonly where?: FilterLiteral
  readonly location: Location
}

/** `@api.stamp`: the field is set from a claim of the caller's token. */
export interface Stamp {
  readonly claim: string
  readonly on: readonly ('create' | 'update')[]
}

/** `@api.validate` */
export interface Validation {
  readonly min?: number | string
  readonly max?: number | string
  readonly minLength?: number
  readonly maxLength?: number
  readonly pattern?: RegExp
  readonly format?: 'email' | 'url' | 'uuid'
}
