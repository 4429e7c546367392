// `{ gt: 4, not: 7 }` to tests on one value.
import { closest } from 'fastest-levenshtein'
import type { Operand } from '../../db/sql.ts'
import { formatValue, itemType, parseValue, scalarType } from '../../db/values.ts'
import { type ApiError, badInput } from '../../model/errors.ts'
import { Claim } from '../../model/rules.ts'
import type { ValueType } from '../../model/types.ts'
import { entriesOf, hasSlot, isInputObject, listOf, operandOf } from './arguments.ts'
import { claimValue } from './claims.ts'
import { allOf, type ClaimUse, type Logic, noneOf, type ValueTest } from './condition.ts'
import { operatorsOf } from './operators.ts'

export function unknownName(inputPath: string, name: string, known: Iterable<string>): ApiError {
  const names = [...known]
  return badInput(`${inputPath} has no "${name}".${names.length > 0 ? ` Did you mean "${closest(name, names)}"?` : ''}`)
}

export function parseFlag(input: unknown, inputPath: string): boolean {
  if (typeof input !== 'boolean') throw badInput(`${inputPath} takes true or false, not ${formatValue(input)}.`)
  return input
}

export function parseOperand(type: ValueType, input: unknown, inputPath: string, claims: ClaimUse[]): Operand {
  if (input === null) throw badInput(`${inputPath} cannot be null. Leave it out, or use "isNull".`)
  if (input instanceof Claim) {
    const operand: Operand = (bindings) => claimValue(bindings.claims, input.name, type)
    claims.push({ type, operand })
    return operand
  }
  if (type.list && Array.isArray(input) && input.some((item) => item instanceof Claim)) {
    const items = input.map((item) => parseOperand(itemType(type), item, inputPath, claims))
    return (bindings) => items.map((item) => item(bindings))
  }
  if (!hasSlot(input)) return operandOf(parseValue(type, input))
  const operand = operandOf(input)
  // GraphQL's own String allows characters that no database does.
  return type.scalar === 'String' ? (bindings) => parseValue(type, operand(bindings)) : operand
}

function parseJsonPath(input: unknown, inputPath: string, claims: ClaimUse[]): Operand<readonly string[]> {
  const operand = parseOperand({ ...scalarType('String'), list: true }, input, inputPath, claims)
  return (bindings) => listOf(operand(bindings)).map(String)
}

export function parseValueFilter<Leaf>(
  type: ValueType,
  input: unknown,
  context: { inputPath: string; claims: ClaimUse[]; leaf(test: ValueTest): Leaf },
): Logic<Leaf> {
  const { inputPath, claims, leaf } = context
  if (input === null) return leaf({ operator: 'isNull', operand: () => null })
  const isPlain = type.scalar !== 'Json' && !type.list
  if (isPlain && !isInputObject(input)) return parseValueFilter(type, { equals: input }, context)
  const operators = operatorsOf(type)
  const entries = entriesOf(input, inputPath)
  const { mode, path } = Object.fromEntries(entries)
  if (mode != null && mode !== 'INSENSITIVE' && mode !== 'DEFAULT')
    throw unknownName(`${inputPath}.mode`, String(mode), ['INSENSITIVE', 'DEFAULT'])
  const jsonPath = path == null || !operators.has('path') ? undefined : parseJsonPath(path, `${inputPath}.path`, claims)
  const test = (operator: ValueTest['operator'], operand: Operand = () => null): Leaf =>
    leaf({ operator, operand, insensitive: mode === 'INSENSITIVE', jsonPath })

  const tests = entries.flatMap(([name, given]): Logic<Leaf>[] => {
    const takes = operators.get(name)
    if (!takes) throw unknownName(`The filter on ${inputPath}`, name, operators.keys())
    if (takes === 'mode' || name === 'path') return []
    const operatorPath = `${inputPath}.${name}`
    if (takes === 'filter' || (name === 'not' && isPlain && isInputObject(given))) {
      if (given === null) return []
      // A nested filter has the mode and path of the one around it, unless it gives its own.
      const nested = Object.fromEntries([['mode', mode], ['path', path], ...entriesOf(given, operatorPath)])
      return [noneOf(parseValueFilter(type, nested, { ...context, inputPath: operatorPath }))]
    }
    const operand = (): Operand => parseOperand(takes, given, operatorPath, claims)
    const equals = (): Leaf => (given === null ? test('isNull') : test('equals', operand()))
    switch (name) {
      case 'isNull':
      case 'isEmpty':
        return [parseFlag(given, operatorPath) ? test(name) : noneOf(test(name))]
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
