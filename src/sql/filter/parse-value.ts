// `{ gt: 4, not: 7 }` to tests on one value.
import { closest } from 'fastest-levenshtein'
import type { Operand } from '../../db/sql.ts'
import { formatValue, itemType, parseValue } from '../../db/values.ts'
import { type ApiError, badInput } from '../../model/errors.ts'
import { Claim } from '../../model/rules.ts'
import type { ValueType } from '../../model/types.ts'
import { entriesOf, hasSlot, type InputObject, isInputObject, operandOf } from './arguments.ts'
import { claimValue } from './claims.ts'
import { allOf, type ClaimUse, type Logic, noneOf, type ValueTest } from './condition.ts'
import { operatorsOf } from './operators.ts'

export function unknownName(place: string, name: string, known: Iterable<string>): ApiError {
  const names = [...known]
  return badInput(`${place} has no "${name}".${names.length > 0 ? ` Did you mean "${closest(name, names)}"?` : ''}`)
}

export function parseFlag(input: unknown, place: string): boolean {
  if (typeof input !== 'boolean') throw badInput(`${place} takes true or false, not ${formatValue(input)}.`)
  return input
}

export function parseOperand(type: ValueType, input: unknown, place: string, claims: ClaimUse[]): Operand {
  if (input === null) throw badInput(`${place} cannot be null. Leave it out, or use "isNull".`)
  if (input instanceof Claim) {
    const operand: Operand = (bindings) => claimValue(bindings.claims, input.name, type)
    claims.push({ type, operand })
    return operand
  }
  if (type.list && Array.isArray(input) && input.some((item) => item instanceof Claim)) {
    const items = input.map((item) => parseOperand(itemType(type), item, place, claims))
    return (bindings) => items.map((item) => item(bindings))
  }
  if (!hasSlot(input)) return operandOf(parseValue(type, input))
  const operand = operandOf(input)
  // GraphQL's own String admits characters that no database does.
  return type.scalar === 'String' ? (bindings) => parseValue(type, operand(bindings)) : operand
}

export function parseValueFilter<Leaf>(
  type: ValueType,
  input: unknown,
  context: { place: string; claims: ClaimUse[]; leaf(test: ValueTest): Leaf },
): Logic<Leaf> {
  const { place, claims, leaf } = context
  if (input === null) return leaf({ operator: 'isNull', operand: () => null })
  const isPlain = type.scalar !== 'Json' && !type.list
  if (isPlain && !isInputObject(input)) return parseValueFilter(type, { equals: input }, context)
  const operators = operatorsOf(type)
  const entries = entriesOf(input, place)
  const { mode, path } = input as InputObject
  if (mode != null && mode !== 'INSENSITIVE' && mode !== 'DEFAULT')
    throw unknownName(`${place}.mode`, String(mode), ['INSENSITIVE', 'DEFAULT'])
  const pathType = operators.get('path') as ValueType | undefined
  const jsonPath =
    path == null || !pathType ? undefined : (parseOperand(pathType, path, `${place}.path`, claims) as Operand<string[]>)
  const test = (operator: ValueTest['operator'], operand: Operand = () => null): Leaf =>
    leaf({ operator, operand, insensitive: mode === 'INSENSITIVE', jsonPath })

  const tests = entries.flatMap(([name, given]): Logic<Leaf>[] => {
    const takes = operators.get(name)
    if (!takes) throw unknownName(`The filter on ${place}`, name, operators.keys())
    if (takes === 'mode' || name === 'path') return []
    const at = `${place}.${name}`
    if (takes === 'filter' || (name === 'not' && isPlain && isInputObject(given))) {
      if (given === null) return []
      // A nested filter has the mode and path of the one around it, unless it gives its own.
      const nested = Object.fromEntries([['mode', mode], ['path', path], ...entriesOf(given, at)])
      return [noneOf(parseValueFilter(type, nested, { ...context, place: at }))]
    }
    const operand = (): Operand => parseOperand(takes, given, at, claims)
    const equals = (): Leaf => (given === null ? test('isNull') : test('equals', operand()))
    switch (name) {
      case 'isNull':
      case 'isEmpty':
        return [parseFlag(given, at) ? test(name) : noneOf(test(name))]
      case 'equals':
        return [equals()]
      case 'not':
        return [noneOf(equals())]
      case 'notIn':
        return [noneOf(test('in', operand()))]
      case 'has': {
        const item = operand()
        return [test('hasSome', (bindings) => [item(bindings)])]
      }
      default:
        return [test(name as ValueTest['operator'], operand())]
    }
  })
  return allOf(tests)
}
