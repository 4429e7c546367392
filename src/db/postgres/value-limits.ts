// The values that a PostgreSQL column would round, cut or refuse.

import type { ValueType } from '../../model/types.ts'
import { stringifyJson } from '../json.ts'
import { itemType } from '../values.ts'
import { isTime } from './codec.ts'

export function postgresValueProblem(type: ValueType, value: unknown): string | undefined {
  if (type.list) return (value as unknown[]).map((item) => postgresValueProblem(itemType(type), item)).find(Boolean)
  if (type.enum) return undefined
  const { name = '', args = [] } = type.native ?? {}
  const sizes = args.map(Number)
  switch (type.scalar) {
    case 'String': {
      const length = name === 'VarChar' ? sizes[0] : name === 'Char' ? (sizes[0] ?? 1) : undefined
      return length !== undefined && [...(value as string)].length > length
        ? `holds at most ${length} characters`
        : undefined
    }
    case 'Int':
      if (name === 'Oid') return (value as number) < 0 ? 'holds no negative number' : undefined
      return name === 'SmallInt' && ((value as number) << 16) >> 16 !== value ? 'holds only -32768 to 32767' : undefined
    case 'Float':
      return name === 'Real' && !isReal(value as number) ? 'holds only about 7 significant digits' : undefined
    case 'Decimal':
      // The default is that of the column which Prisma creates.
      return decimalProblem(value as string, name === 'Money' ? [19, 2] : name ? sizes : [65, 30])
    case 'DateTime':
      return instantProblem(type, value as string, name ? (sizes[0] ?? 6) : 3)
    case 'Json':
      return /(?<!\\)(\\\\)*\\u(0000|d[89a-f])/.test(stringifyJson(value))
        ? 'cannot hold a NUL character or half a surrogate pair'
        : undefined
    default:
      return undefined
  }
}

/** It reads back as the same number. */
function isReal(value: number): boolean {
  const single = Math.fround(value)
  const candidates = Array.from({ length: 9 }, (_, digits) => Number(single.toPrecision(digits + 1)))
  return candidates.find((candidate) => Math.fround(candidate) === single) === value
}

function decimalProblem(value: string, [precision, scale = 0]: readonly number[]): string | undefined {
  if (precision === undefined) return undefined
  const [whole = '', fraction = ''] = value.replace(/^-?0?/, '').split('.')
  if (fraction.length > scale) return `holds at most ${scale} decimal places`
  return whole.length > precision - scale ? `holds at most ${precision - scale} digits before the point` : undefined
}

function instantProblem(type: ValueType, value: string, places: number): string | undefined {
  if (type.native?.name === 'Date')
    return value.endsWith('T00:00:00.000Z') ? undefined : 'holds a date, with no time of day'
  if (isTime(type) && !value.startsWith('1970-01-01'))
    return 'holds a time of day, which is given on the date 1970-01-01'
  return /[1-9]/.test(value.slice(20 + places)) ? `holds at most ${places} decimal places of a second` : undefined
}
