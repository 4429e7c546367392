import type { Scalar, ValueType } from './storage.ts'

export const NUMERIC_SCALARS: readonly Scalar[] = ['Int', 'BigInt', 'Float', 'Decimal']

const BUILT_IN_SCALARS: readonly Scalar[] = [...NUMERIC_SCALARS, 'String', 'Boolean', 'DateTime', 'Bytes', 'Json']

/** The scalar that a type name in a Prisma schema means; undefined for an enum, a model or `Unsupported`. */
export const builtInScalar = (name: string): Scalar | undefined => BUILT_IN_SCALARS.find((scalar) => scalar === name)

/** The type's `@db.…` attribute, as a list of one or none. */
export const nativeAttribute = ({ native }: ValueType): string[] =>
  native ? [`@db.${native.name}${native.args.length > 0 ? `(${native.args.join(', ')})` : ''}`] : []

/** For messages and comparisons: `Int`, `Role`, `String[]`. */
export function describeType({ scalar, list, enum: enumType }: ValueType): string {
  return `${enumType?.name ?? scalar}${list ? '[]' : ''}`
}
