import type { Location } from './storage.ts'
import type { Entity, Navigation, ScalarField } from './types.ts'

export type AccessAction = 'read' | 'create' | 'update' | 'delete'

/** `$sub` in an annotation. */
export class Claim {
  constructor(readonly name: string) {}
}

/** A bare word is a string, and so is a number that a double cannot hold exactly. */
export type Literal = null | boolean | number | string | Claim | readonly Literal[] | FilterLiteral

/** A `where` as an annotation spells it. `src/filter` checks and compiles it. */
export interface FilterLiteral {
  readonly [key: string]: Literal
}

export interface AccessRule {
  /** The type whose fields `where` names. */
  readonly owner: Entity
  readonly operations: readonly AccessAction[]
  /** The caller needs any one of them. */
  readonly roles?: readonly string[]
  readonly signedIn?: boolean
  readonly where?: FilterLiteral
  readonly location: Location
}

export interface Check {
  readonly owner: Entity
  readonly where: FilterLiteral
  readonly message?: string
  readonly location: Location
}

export interface Count {
  readonly min?: number
  readonly max?: number
  readonly where?: FilterLiteral
  readonly location: Location
}

export interface Rollup {
  readonly list: Navigation
  readonly kind: 'sum' | 'min' | 'max' | 'count' | 'any'
  /** A field of the list's target, for `sum`, `min` and `max`. */
  readonly field?: ScalarField
  readonly where?: FilterLiteral
  readonly location: Location
}

export interface Stamp {
  readonly claim: string
  readonly on: readonly ('create' | 'update')[]
}

export interface Validation {
  readonly min?: number | string
  readonly max?: number | string
  readonly minLength?: number
  readonly maxLength?: number
  readonly pattern?: RegExp
  readonly format?: 'email' | 'url' | 'uuid'
}
