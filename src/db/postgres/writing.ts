import type { ValueType } from '../../model/types.ts'
import { stringifyJson } from '../json.ts'
import { raw, type Sql, sql } from '../sql.ts'
import { itemType, scalarType } from '../values.ts'
import type { Writing } from '../writing.ts'
import { encodePostgres, isTime } from './codec.ts'

const LOCKS = { share: 'KEY SHARE', update: 'NO KEY UPDATE', delete: 'UPDATE' }

/** Native types that a value of their scalar is not turned into on assignment, or not without loss. */
const PARSED_FROM_TEXT: Record<string, string> = {
  Xml: 'xml',
  Inet: 'inet',
  Bit: 'varbit',
  VarBit: 'varbit',
  Json: 'json',
}

const arrayLiteral = (items: readonly unknown[]): string =>
  `{${items.map((item) => `"${String(item).replace(/["\\]/g, '\\$&')}"`).join(',')}}`

export function postgresWriting(sqlType: (type: ValueType) => Sql): Writing {
  return {
    singleWriter: false,
    spellsDatesFreely: false,
    lock: (lock, alias) => sql` FOR ${raw(LOCKS[lock])} OF ${alias}`,
    takeTurn: (name, channel) =>
      sql`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0)), pg_notify(${channel}, '')`,
    lockNames: 'SELECT pg_advisory_xact_lock(hashtextextended(name, 0)) FROM unnest($1::text[]) name',
    carrier(type) {
      const parsed = PARSED_FROM_TEXT[type.native?.name ?? '']
      if (!type.list && !parsed) return { type, carry: (value) => value, stored: (carried) => carried }
      const target = parsed ? raw(type.list ? `${parsed}[]` : parsed) : sqlType(type)
      return {
        type: scalarType('String'),
        // As text, since `unnest` would flatten an array of arrays.
        carry: (value) =>
          type.list ? arrayLiteral(encodePostgres(type, value) as unknown[]) : encodePostgres(type, value),
        stored: (carried) => sql`(${carried})::${target}`,
      }
    },
    misfit,
    defaultOf: () => raw('DEFAULT'),
    fills: () => true,
  }
}

function misfit(type: ValueType, value: unknown): string | undefined {
  if (type.list) return (value as unknown[]).map((item) => misfit(itemType(type), item)).find(Boolean)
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
      return decimalMisfit(value as string, name === 'Money' ? [19, 2] : name ? sizes : [65, 30])
    case 'DateTime':
      return instantMisfit(type, value as string, name ? (sizes[0] ?? 6) : 3)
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
  const spellings = Array.from({ length: 9 }, (_, digits) => Number(single.toPrecision(digits + 1)))
  return spellings.find((spelling) => Math.fround(spelling) === single) === value
}

function decimalMisfit(value: string, [precision, scale = 0]: readonly number[]): string | undefined {
  if (precision === undefined) return undefined
  const [whole = '', fraction = ''] = value.replace(/^-?0?/, '').split('.')
  if (fraction.length > scale) return `holds at most ${scale} decimal places`
  return whole.length > precision - scale ? `holds at most ${precision - scale} digits before the point` : undefined
}

function instantMisfit(type: ValueType, value: string, places: number): string | undefined {
  if (type.native?.name === 'Date')
    return value.endsWith('T00:00:00.000Z') ? undefined : 'holds a date, with no time of day'
  if (isTime(type) && !value.startsWith('1970-01-01'))
    return 'holds a time of day, which is given on the date 1970-01-01'
  return /[1-9]/.test(value.slice(20 + places)) ? `holds at most ${places} decimal places of a second` : undefined
}
