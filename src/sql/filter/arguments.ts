// Arguments as the planner gets them: constants, with slots where the operation's variables go.
import { ExactNumber } from '../../db/json.ts'
import type { Operand } from '../../db/sql.ts'
import { formatValue } from '../../db/values.ts'
import { badInput } from '../../model/errors.ts'
import { Claim } from '../../model/rules.ts'

/** Stands for a variable's value, which is never null, so that one plan serves every value. */
export class VariableSlot {
  constructor(readonly index: number) {}
}

export type InputObject = Readonly<Record<string, unknown>>

export const isInputObject = (value: unknown): value is InputObject =>
  typeof value === 'object' &&
  value !== null &&
  !Array.isArray(value) &&
  !(value instanceof VariableSlot || value instanceof Claim || value instanceof ExactNumber)

/** The entries that were given; an unset variable gives none. */
export function entriesOf(input: unknown, path: string): [string, unknown][] {
  if (!isInputObject(input)) throw badInput(`${path} takes an object, not ${formatValue(input)}.`)
  return Object.entries(input).filter(([, value]) => value !== undefined)
}

export const listOf = (input: unknown): readonly unknown[] => (Array.isArray(input) ? input : [input])

export function hasSlot(input: unknown): boolean {
  if (input instanceof VariableSlot) return true
  return Array.isArray(input) ? input.some(hasSlot) : isInputObject(input) && Object.values(input).some(hasSlot)
}

/** The input with its slots filled at run time. `T` is what GraphQL has validated the argument to be. */
export function operandOf<T = unknown>(input: unknown): Operand<T> {
  if (input instanceof VariableSlot) return ({ values }) => values[input.index] as T
  if (!hasSlot(input)) return () => input as T
  if (Array.isArray(input)) {
    const items = input.map((item) => operandOf(item))
    return (bindings) => items.map((item) => item(bindings)) as T
  }
  const entries = Object.entries(isInputObject(input) ? input : {}).map(
    ([key, item]) => [key, operandOf(item)] as const,
  )
  return (bindings) => Object.fromEntries(entries.map(([key, item]) => [key, item(bindings)])) as T
}
