// Between the API's values and those that Prisma Client gives and takes.
import { Decimal } from 'decimal.js'
import type { ValueType } from '../model/types.ts'
import { enumValue, itemType, parseValue } from './values.ts'

export function toPrisma(type: ValueType, value: unknown): unknown {
  if (value === null || value === undefined) return null
  if (type.list) return (value as unknown[]).map((item) => toPrisma(itemType(type), item))
  if (type.enum) return enumValue(type.enum, value).prisma
  switch (type.scalar) {
    case 'BigInt':
      return BigInt(value as string)
    case 'Decimal':
      return new Decimal(value as string)
    case 'DateTime':
      return new Date(value as string)
    case 'Bytes':
      return new Uint8Array(Buffer.from(value as string, 'base64'))
    default:
      return value
  }
}

export function fromPrisma(type: ValueType, value: unknown): unknown {
  if (value === null || value === undefined) return null
  if (type.list) return (value as unknown[]).map((item) => fromPrisma(itemType(type), item))
  return parseValue(type, type.enum?.values.find((known) => known.prisma === value)?.name ?? value)
}
