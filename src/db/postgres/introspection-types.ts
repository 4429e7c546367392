// Which Prisma type a PostgreSQL column has, and which other types can read it.
import type { Scalar, ValueType } from '../../model/types.ts'
import { NUMERIC_SCALARS } from '../../model/value-types.ts'
import type { DbColumn } from '../catalog.ts'
import type { TypeCompatibility } from '../introspection.ts'

/** By PostgreSQL's type name. `native` is the name of the `@db.…` attribute, where one is needed. */
const PRISMA_TYPES = new Map<string, readonly [Scalar, native?: string]>(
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

/** Unpacks `atttypmod`, which is -1 when the type has no arguments. Most types add a header size of 4 to it. */
function nativeArguments(native: string, modifier: number): number[] {
  if (native.startsWith('Time')) return [modifier < 0 ? 6 : modifier]
  if (modifier < 0) return []
  if (native.endsWith('Bit')) return [modifier]
  if (native !== 'Decimal') return [modifier - 4]
  const [precision, scale] = [(modifier - 4) >> 16, (modifier - 4) & 0xffff]
  // PostgreSQL also allows a negative scale, or one above the precision. Prisma does not.
  return scale > precision ? [] : [precision, scale]
}

export function postgresColumnType({ type, modifier, list, enum: values }: DbColumn): ValueType | undefined {
  if (values) return { scalar: 'Enum', list }
  const [scalar, name] = PRISMA_TYPES.get(type) ?? []
  if (!scalar) return undefined
  if (!name) return { scalar, list }
  const args = nativeArguments(name, modifier).map(String)
  const isPrismaDefault = ['Timestamp(3)', 'Decimal(65,30)'].includes(`${name}(${args})`)
  return isPrismaDefault ? { scalar, list } : { scalar, list, native: { name, args } }
}

/** Native types that the gateway's SQL treats like the scalar with no `@db.…` attribute. */
const ORDINARY_NATIVE_TYPES = new Set([
  undefined,
  'Text',
  'VarChar',
  'Integer',
  'SmallInt',
  'BigInt',
  'DoublePrecision',
  'Decimal',
  'Boolean',
  'Timestamp',
  'JsonB',
  'ByteA',
])

const specialNativeType = (type: ValueType): string | undefined =>
  ORDINARY_NATIVE_TYPES.has(type.native?.name) ? undefined : type.native?.name
const isInteger = ({ scalar }: ValueType): boolean => scalar === 'Int' || scalar === 'BigInt'
const isTimeOfDay = (type: ValueType): boolean =>
  specialNativeType(type) === 'Time' || specialNativeType(type) === 'Timetz'

export function postgresTypeCompatibility(declared: ValueType, column: DbColumn): TypeCompatibility {
  const actual = postgresColumnType(column)
  // A value of any type can be read as text.
  if (!actual) return declared.scalar === 'String' ? 'readable' : 'incompatible'
  if (declared.list !== actual.list) return 'incompatible'
  if (declared.scalar === actual.scalar) {
    if (specialNativeType(declared) === specialNativeType(actual)) return 'same'
    return isTimeOfDay(declared) !== isTimeOfDay(actual) ||
      [declared, actual].some((type) => specialNativeType(type) === 'Money')
      ? 'incompatible'
      : 'readable'
  }
  if ([declared, actual].every(({ scalar }) => scalar === 'String' || scalar === 'Enum')) return 'readable'
  const bothNumbers = NUMERIC_SCALARS.includes(declared.scalar) && NUMERIC_SCALARS.includes(actual.scalar)
  const dropsFractions = isInteger(declared) && !isInteger(actual)
  return bothNumbers && !dropsFractions && specialNativeType(actual) !== 'Money' ? 'readable' : 'incompatible'
}
