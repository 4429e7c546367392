import type { Operand } from '../../db/sql.ts'
import type { ApiType, ValueType } from '../../model/types.ts'

/** Two-valued logic over leaves of any kind. */
export type Logic<Leaf> = Connective<Leaf> | Leaf

type Connective<Leaf> =
  | { readonly kind: 'all' | 'any'; readonly of: readonly Logic<Leaf>[] }
  | { readonly kind: 'not'; readonly of: Logic<Leaf> }

export const isConnective = <Leaf extends { kind: string }>(logic: Logic<Leaf>): logic is Connective<Leaf> =>
  logic.kind === 'all' || logic.kind === 'any' || logic.kind === 'not'

export type Condition = Logic<RowTest>

/** A test names its fields, since each member of an interface stores them in its own way. */
export type RowTest =
  | { readonly kind: 'value'; readonly path: readonly string[]; readonly test: ValueTest }
  | { readonly kind: 'related'; readonly navigation: string; readonly where: Condition }
  | { readonly kind: 'is'; readonly type: ApiType; readonly where: Condition }
  /** `hasEvery` on a `values` list. */
  | { readonly kind: 'covers'; readonly navigation: string; readonly values: Operand }

export type Comparison = 'equals' | 'lt' | 'lte' | 'gt' | 'gte'

export interface ValueTest {
  /** `key` is `equals` as the column's own unique index compares. */
  readonly operator:
    | Comparison
    | 'key'
    | 'in'
    | 'isNull'
    | 'contains'
    | 'startsWith'
    | 'endsWith'
    | 'hasSome'
    | 'hasEvery'
    | 'isEmpty'
  readonly operand: Operand
  readonly insensitive?: boolean
  readonly jsonPath?: Operand<readonly string[]>
}

/** A claim that a filter uses, which the caller must have, with a value of that type, for the rule to hold. */
export interface ClaimUse {
  readonly type: ValueType
  /** Throws where the claim is missing or is no value of the type. */
  readonly operand: Operand
}

export const allOf = <Leaf>(of: readonly Logic<Leaf>[]): Logic<Leaf> =>
  of.length === 1 && of[0] ? of[0] : { kind: 'all', of }
export const anyOf = <Leaf>(of: readonly Logic<Leaf>[]): Logic<Leaf> =>
  of.length === 1 && of[0] ? of[0] : { kind: 'any', of }
export const noneOf = <Leaf>(of: Logic<Leaf>): Logic<Leaf> => ({ kind: 'not', of })

/** No condition was given. One that asks for every row is `noneOf(NEVER)`, which a bulk mutation tells apart. */
export const ALWAYS: Condition = { kind: 'all', of: [] }
export const NEVER: Condition = { kind: 'any', of: [] }

export const isAlways = (condition: Condition): boolean => condition.kind === 'all' && condition.of.every(isAlways)
