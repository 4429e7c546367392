// Which Prisma type an SQLite column has, and which other types can read it.
import type { Scalar, ValueType } from '../../model/types.ts'
import { NUMERIC_SCALARS } from '../../model/value-types.ts'
import type { DbColumn } from '../catalog.ts'
import type { TypeCompatibility } from '../introspection.ts'
import { declaredScalar } from './declared-types.ts'

export function sqliteColumnType(column: DbColumn): ValueType | undefined {
  const scalar = declaredScalar(column.type)
  return scalar && { scalar, list: false }
}

/** SQLite has only four storage classes, so a column of each type commonly stores these others too. */
const ALSO_STORES: Partial<Record<Scalar, readonly Scalar[]>> = {
  Int: ['BigInt', 'Boolean', 'DateTime', 'Decimal'],
  BigInt: ['Int', 'DateTime', 'Decimal'],
  Float: ['Decimal'],
  Decimal: [...NUMERIC_SCALARS, 'Boolean', 'DateTime'],
  DateTime: NUMERIC_SCALARS,
  String: ['Enum', 'DateTime', 'Json'],
  Json: ['String'],
  Bytes: ['Json'],
}

export function sqliteTypeCompatibility({ scalar: declared }: ValueType, column: DbColumn): TypeCompatibility {
  const actual = declaredScalar(column.type)
  if (!actual || declared === actual || ALSO_STORES[actual]?.includes(declared)) return 'same'
  if (declared === 'String') return actual === 'Bytes' ? 'incompatible' : 'readable'
  if (actual === 'Boolean') return NUMERIC_SCALARS.includes(declared) ? 'readable' : 'incompatible'
  if (actual === 'String') return declared === 'Decimal' || declared === 'BigInt' ? 'readable' : 'incompatible'
  return NUMERIC_SCALARS.includes(declared) && NUMERIC_SCALARS.includes(actual) ? 'readable' : 'incompatible'
}
