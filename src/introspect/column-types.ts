// Which Prisma type a database's column is, and whether another would read it too.

import type { DbColumn } from '../db/catalog.ts'
import type { Dialect } from '../db/dialect.ts'
import { declaredScalar } from '../db/sqlite/declared-types.ts'
import type { Scalar, ValueType } from '../model/types.ts'

export type Provider = Dialect['name']

const POSTGRES = new Map<string, readonly [Scalar, native?: string]>(
  Object.entries({
    text: ['String'],
    varchar: ['String', 'VarChar'],
    bpchar: ['String', 'Char'],
    citext: ['String', 'Citext'],
    uuid: ['String', 'Uuid'],
    xml: ['String', 'Xml'],
    inet: ['String', 'Inet'],
    bit: ['String', 'Bit'],
    varbit: ['String', 'VarBit'],
    int2: ['Int', 'SmallInt'],
    int4: ['Int'],
    oid: ['Int', 'Oid'],
    int8: ['BigInt'],
    float4: ['Float', 'Real'],
    float8: ['Float'],
    numeric: ['Decimal', 'Decimal'],
    money: ['Decimal', 'Money'],
    bool: ['Boolean'],
    date: ['DateTime', 'Date'],
    timestamp: ['DateTime', 'Timestamp'],
    timestamptz: ['DateTime', 'Timestamptz'],
    time: ['DateTime', 'Time'],
    timetz: ['DateTime', 'Timetz'],
    bytea: ['Bytes'],
    json: ['Json', 'Json'],
    jsonb: ['Json'],
  } as const),
)

function nativeArguments(native: string, modifier: number): number[] {
  if (native.startsWith('Time')) return [modifier < 0 ? 6 : modifier]
  if (modifier < 0) return []
  if (native.endsWith('Bit')) return [modifier]
  if (native !== 'Decimal') return [modifier - 4]
  const [precision, scale] = [(modifier - 4) >> 16, (modifier - 4) & 0xffff]
  // PostgreSQL also allows a negative scale, or one above the precision. Prisma does not.
  return scale > precision ? [] : [precision, scale]
}

function postgresType({ type, modifier, list, enum: values }: DbColumn): ValueType | undefined {
  if (values) return { scalar: 'Enum', list }
  const [scalar, name] = POSTGRES.get(type) ?? []
  if (!scalar) return undefined
  if (!name) return { scalar, list }
  const args = nativeArguments(name, modifier).map(String)
  const isPrismaDefault = ['Timestamp(3)', 'Decimal(65,30)'].includes(`${name}(${args})`)
  return isPrismaDefault ? { scalar, list } : { scalar, list, native: { name, args } }
}

/** Undefined where Prisma has no such type or, on SQLite, where the declared type tells nothing. */
export function typeOfColumn(provider: Provider, column: DbColumn): ValueType | undefined {
  if (provider === 'postgresql') return postgresType(column)
  const scalar = declaredScalar(column.type)
  return scalar && { scalar, list: false }
}

/** `loose` is another type than the column's, which reads its values all the same. */
export type Fit = 'same' | 'loose' | 'wrong'

const NUMBERS: readonly Scalar[] = ['Int', 'BigInt', 'Float', 'Decimal']

/** What people keep in a column of each declared type, as SQLite has but four kinds of value. */
const SQLITE_ALSO_HOLDS: Partial<Record<Scalar, readonly Scalar[]>> = {
  Int: ['BigInt', 'Boolean', 'DateTime', 'Decimal'],
  BigInt: ['Int', 'DateTime', 'Decimal'],
  Float: ['Decimal'],
  Decimal: [...NUMBERS, 'Boolean', 'DateTime'],
  DateTime: NUMBERS,
  String: ['Enum', 'DateTime', 'Json'],
  Json: ['String'],
  Bytes: ['Json'],
}

function fitSqlite(wanted: Scalar, actual: Scalar | undefined): Fit {
  if (!actual || wanted === actual || SQLITE_ALSO_HOLDS[actual]?.includes(wanted)) return 'same'
  if (wanted === 'String') return actual === 'Bytes' ? 'wrong' : 'loose'
  if (actual === 'Boolean') return NUMBERS.includes(wanted) ? 'loose' : 'wrong'
  if (actual === 'String') return wanted === 'Decimal' || wanted === 'BigInt' ? 'loose' : 'wrong'
  return NUMBERS.includes(wanted) && NUMBERS.includes(actual) ? 'loose' : 'wrong'
}

/** Native types that the gateway's SQL treats alike. */
const ALIKE = new Set([undefined, 'Text', 'VarChar', 'Integer', 'SmallInt', 'BigInt', 'DoublePrecision', 'Decimal'])
for (const native of ['Boolean', 'Timestamp', 'JsonB', 'ByteA']) ALIKE.add(native)

const family = (type: ValueType): string | undefined => (ALIKE.has(type.native?.name) ? undefined : type.native?.name)
const isClock = (type: ValueType): boolean => family(type) === 'Time' || family(type) === 'Timetz'

function fitPostgres(wanted: ValueType, actual: ValueType | undefined): Fit {
  // Every value has a text.
  if (!actual) return wanted.scalar === 'String' ? 'loose' : 'wrong'
  if (wanted.list !== actual.list) return 'wrong'
  if (wanted.scalar === actual.scalar) {
    if (family(wanted) === family(actual)) return 'same'
    return isClock(wanted) !== isClock(actual) || [wanted, actual].some((type) => family(type) === 'Money')
      ? 'wrong'
      : 'loose'
  }
  if ([wanted, actual].every(({ scalar }) => scalar === 'String' || scalar === 'Enum')) return 'loose'
  const bothNumbers = NUMBERS.includes(wanted.scalar) && NUMBERS.includes(actual.scalar)
  const dropsFractions = NUMBERS.indexOf(wanted.scalar) < 2 && NUMBERS.indexOf(actual.scalar) >= 2
  return bothNumbers && !dropsFractions && family(actual) !== 'Money' ? 'loose' : 'wrong'
}

export function judgeFit(provider: Provider, wanted: ValueType, column: DbColumn): Fit {
  const actual = typeOfColumn(provider, column)
  return provider === 'sqlite' ? fitSqlite(wanted.scalar, actual?.scalar) : fitPostgres(wanted, actual)
}

export const nativeAttribute = ({ native }: ValueType): string[] =>
  native ? [`@db.${native.name}${native.args.length > 0 ? `(${native.args.join(', ')})` : ''}`] : []
