// Between the API's values and those that Prisma Client gives and takes.
import { Decimal } from 'decimal.js'
import type { ValueType } from '../model/types.ts'
import { enumValue, itemType, listItems, parseValue } from './values.ts'

export function toPrisma(type: ValueType, value: unknown): unknown {
  if (value === null || value === undefined) return null
  if (type.list) return listItems(value).map((item) => toPrisma(itemType(type), item))
  if (type.enum) return enumValue(type.enum, value).prisma
  switch (type.scalar) {
    case 'BigInt':
      return BigInt(String(value))
    case 'Decimal':
      return new Decimal(String(value))
    case 'DateTime':
      return new Date(String(value))
    case 'Bytes':
      return new Uint8Array(Buffer.from(String(value), 'base64'))
    default:
      return value
  }
}

export function fromPrisma(type: ValueType, value: unknown): unknown {
  if (value === null || value === undefined) return null
  if (type.list) return listItems(value).map((item) => fromPrisma(itemType(type), item))
  return parseValue(type, type.enum?.values.find((known) => known.prisma === value)?.name ?? value)
}
