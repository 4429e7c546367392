import { itemType, scalarType } from '../../db/values.ts'
import type { ValueType } from '../../model/types.ts'

/** Only `mode`, and `NOT` with its nested filter, take no value of a model's type. */
export type OperatorInput = ValueType | 'mode' | 'filter'

const listType = (type: ValueType): ValueType => ({ ...type, list: true })
const each = (names: readonly string[], type: ValueType): [string, ValueType][] => names.map((name) => [name, type])

const ORDERED = new Set(['String', 'Int', 'BigInt', 'Float', 'Decimal', 'DateTime'])

/** Has a least and a greatest value. */
export const isOrdered = (type: ValueType): boolean => !type.list && !type.enum && ORDERED.has(type.scalar)
export const isNumeric = (type: ValueType): boolean =>
  isOrdered(type) && type.scalar !== 'String' && type.scalar !== 'DateTime'
/** Can be sorted and grouped by. */
export const isSortable = (type: ValueType): boolean => !type.list && type.scalar !== 'Json'

export function membershipOperators(item: ValueType): [string, ValueType][] {
  return [['has', item], ...each(['hasSome', 'hasEvery'], listType(item))]
}

/** The operators of a filter on that type, and what each takes. */
export function operatorsOf(type: ValueType): Map<string, OperatorInput> {
  const flag = scalarType('Boolean')
  if (type.list)
    return new Map([...each(['equals', 'not'], type), ...membershipOperators(itemType(type)), ['isEmpty', flag]])
  const json = type.scalar === 'Json'
  const text = json || (type.scalar === 'String' && !type.enum)
  return new Map<string, OperatorInput>([
    ...each(json ? ['path'] : [], listType(scalarType('String'))),
    ...each(['equals', 'not'], type),
    ...each(['in', 'notIn'], listType(type)),
    ...each(json || isOrdered(type) ? ['lt', 'lte', 'gt', 'gte'] : [], type),
    ...each(text ? ['contains', 'startsWith', 'endsWith'] : [], scalarType('String')),
    ...(text ? [['mode', 'mode'] as const] : []),
    ...(json ? membershipOperators(type) : []),
    ['isNull', flag],
    ['NOT', 'filter'],
  ])
}
