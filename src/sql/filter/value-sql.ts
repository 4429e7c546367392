// One test on one value, as SQL.

import { ExactNumber } from '../../db/json.ts'
import { and, isNull, type Operand, raw, type Sql, sql } from '../../db/sql.ts'
import { formatValue, parseDecimal, scalarType } from '../../db/values.ts'
import { ApiError, badInput } from '../../model/errors.ts'
import type { ValueType } from '../../model/types.ts'
import { itemAt } from '../arrays.ts'
import type { CompileContext } from '../compile-context.ts'
import { listOf } from './arguments.ts'
import type { ValueTest } from './condition.ts'

export interface TestedValue {
  readonly type: ValueType
  readonly stored: Sql
  /** Only where it cannot be derived from `stored`. */
  readonly comparable?: Sql
}

const SIGNS = { key: '=', equals: '=', lt: '<', lte: '<=', gt: '>', gte: '>=' }
const TEXT = scalarType('String')

/** An operand that is a list, refused if it is longer than the limit. */
export function boundedList(compiler: CompileContext, operand: Operand): Operand<readonly unknown[]> {
  const { inValues } = compiler
  return (bindings) => {
    const values = listOf(operand(bindings))
    if (values.length <= inValues) return values
    throw new ApiError(
      'LIMIT_EXCEEDED',
      `A filter lists ${values.length} values, and the limit is ${inValues}. Split the request.`,
    )
  }
}

export function testSql(compiler: CompileContext, subject: TestedValue, test: ValueTest): Sql {
  if (subject.type.scalar === 'Json' && !subject.type.list) return jsonTestSql(compiler, subject, test)
  const { dialect } = compiler
  const { type, stored } = subject
  const { operator, operand } = test
  const isText = type.scalar === 'String' && !type.enum && !type.list
  const folded = isText && test.insensitive
  const fold = (text: Sql): Sql => (folded ? dialect.foldCase(text) : text)
  const text = fold(dialect.searchableText(type, stored))
  const comparable = subject.comparable ?? dialect.comparable(type, stored)
  const compare = (condition: (value: Sql) => Sql): Sql => {
    if (!isText || (operator !== 'equals' && operator !== 'in')) return condition(comparable)
    const exact = condition(dialect.exactText(type, comparable))
    return dialect.hasInexactIndex?.(type) ? and([condition(comparable), exact]) : exact
  }

  switch (operator) {
    case 'isNull':
      return isNull(stored)
    case 'isEmpty':
      return dialect.isEmptyList(stored)
    case 'hasSome':
    case 'hasEvery':
      return dialect.matchList(operator, type, stored, boundedList(compiler, operand))
    case 'contains':
    case 'startsWith':
    case 'endsWith':
      return dialect.matchText(operator, text, fold(dialect.value(TEXT, operand)))
    case 'in': {
      const values = boundedList(compiler, operand)
      if (!folded) return compare((value) => dialect.isIn(type, value, values))
      const list = dialect.rows([TEXT], (bindings) => values(bindings).map((value) => [value]), compiler.alias())
      return sql`${text} IN (SELECT ${fold(itemAt(list.columns, 0))} FROM ${list.source})`
    }
    default: {
      const sign = raw(SIGNS[operator])
      return folded
        ? sql`${text} ${sign} ${fold(dialect.value(TEXT, operand))}`
        : compare((value) => sql`${value} ${sign} ${dialect.value(type, operand)}`)
    }
  }
}

function jsonTestSql(compiler: CompileContext, subject: TestedValue, test: ValueTest): Sql {
  const { dialect } = compiler
  const { operator, operand } = test
  const json = dialect.jsonAt(subject.stored, test.jsonPath ?? (() => []))
  const asText = (): Sql => testSql(compiler, { type: TEXT, stored: dialect.jsonAs('String', json) }, test)
  const kind = (): string => compiler.decide((bindings) => jsonKind(operand(bindings)))
  switch (operator) {
    case 'isNull':
      return isNull(json)
    case 'key':
    case 'equals':
      return test.insensitive && kind() === 'string'
        ? asText()
        : sql`${json} = ${dialect.value(scalarType('Json'), operand)}`
    case 'in':
      return test.insensitive && kind() === 'strings'
        ? asText()
        : dialect.isIn(scalarType('Json'), json, boundedList(compiler, operand))
    case 'hasSome':
    case 'hasEvery':
      return dialect.matchJsonList(operator, json, boundedList(compiler, operand))
    case 'lt':
    case 'lte':
    case 'gt':
    case 'gte': {
      if (kind() === 'string') return asText()
      const number: Operand = (bindings) => {
        const value = operand(bindings)
        if (jsonKind(value) !== 'number')
          throw badInput(`"${operator}" on Json takes a number or a string, not ${formatValue(value)}.`)
        return parseDecimal(value instanceof ExactNumber ? value.text : String(value))
      }
      return testSql(
        compiler,
        { type: scalarType('Decimal'), stored: dialect.jsonAs('Float', json) },
        { operator, operand: number },
      )
    }
    default:
      return asText()
  }
}

function jsonKind(value: unknown): string {
  if (Array.isArray(value) && value.every((item) => typeof item === 'string')) return 'strings'
  return value instanceof ExactNumber ? 'number' : typeof value
}
