// Arguments as the planner gets them: constants, with slots where the operation's variables go.
import { ExactNumber } from '../../db/json.ts'
import type { Operand } from '../../db/sql.ts'
import { show } from '../../db/values.ts'
import { badInput } from '../../model/errors.ts'
import { Claim } from '../../model/rules.ts'

/** Stands for a variable's value, which is never null, so that one plan serves every value. */
export class Slot {
  constructor(readonly index: number) {}
}

export type Input = Readonly<Record<string, unknown>>

export const isInput = (value: unknown): value is Input =>
  typeof value === 'object' &&
  value !== null &&
  !Array.isArray(value) &&
  !(value instanceof Slot || value instanceof Claim || value instanceof ExactNumber)

/** The entries that were given; an unset variable gives none. */
export function entriesOf(input: unknown, place: string): [string, unknown][] {
  if (!isInput(input)) throw badInput(`${place} takes an object, not ${show(input)}.`)
  return Object.entries(input).filter(([, value]) => value !== undefined)
}

export const listOf = (input: unknown): readonly unknown[] => (Array.isArray(input) ? input : [input])

export function hasSlot(input: unknown): boolean {
  if (input instanceof Slot) return true
  return Array.isArray(input) ? input.some(hasSlot) : isInput(input) && Object.values(input).some(hasSlot)
}

export function operandOf<T = unknown>(input: unknown): Operand<T> {
  if (input instanceof Slot) return ({ values }) => values[input.index] as T
  if (!hasSlot(input)) return () => input as T
  if (Array.isArray(input)) {
    const items = input.map((item) => operandOf(item))
    return (bindings) => items.map((item) => item(bindings)) as T
  }
  const entries = Object.entries(input as Input).map(([key, item]) => [key, operandOf(item)] as const)
  return (bindings) => Object.fromEntries(entries.map(([key, item]) => [key, item(bindings)])) as T
}
