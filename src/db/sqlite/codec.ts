// Encodes values as SQLite's parameters, and decodes its cells.
import { badInput } from '../../model/errors.ts'
import type { ValueType } from '../../model/types.ts'
import { fromEpoch, parseInstant, toMicroseconds } from '../instant.ts'
import { ExactNumber, parseJson, stringifyJson } from '../json.ts'
import {
  type Decoder,
  decodeDecimal,
  enumDecoder,
  enumValue,
  formatValue,
  isInt,
  isInt64,
  parseDecimal,
} from '../values.ts'

/** The comparable form, as JSON can carry it. `fromEncoded` in the dialect finishes the job in SQL. */
export function encodeSqlite(type: ValueType, value: unknown): unknown {
  if (value === null || value === undefined) return null
  if (type.enum) return enumValue(type.enum, value).stored
  switch (type.scalar) {
    case 'String':
      if (String(value).includes('\0'))
        throw badInput(`${formatValue(value)} holds a NUL character, which text cannot. Remove it.`)
      return value
    case 'Boolean':
      return value ? 1 : 0
    case 'Decimal':
      return encodeDecimal(String(value))
    case 'DateTime':
      return String(toMicroseconds(String(value)))
    case 'Bytes':
      return Buffer.from(String(value), 'base64').toString('hex')
    case 'Json':
      return canonicalJson(value)
    default:
      return value
  }
}

function encodeDecimal(text: string): string | number {
  if (/^-?\d+$/.test(text) && isInt64(BigInt(text))) return text
  if (parseDecimal(String(Number(text))) === text) return Number(text)
  throw badInput(`SQLite cannot hold the Decimal ${formatValue(text)} exactly. Give at most 15 significant digits.`)
}

/** One text for equal Json values, as PostgreSQL's jsonb compares them. */
export function canonicalJson(value: unknown): string {
  if (value instanceof ExactNumber) return parseDecimal(value.text) ?? value.text
  if (typeof value === 'number') return parseDecimal(String(value)) ?? 'null'
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`
  if (typeof value !== 'object' || value === null) return stringifyJson(value)
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))
  return `{${entries.map(([key, item]) => `${JSON.stringify(key)}:${canonicalJson(item)}`).join(',')}}`
}

const WRITTEN_BY_PRISMA = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}\+00:00$/

/** A date may be stored as ISO text, as `YYYY-MM-DD HH:MM:SS`, or as milliseconds since 1970. */
export function decodeInstant(cell: unknown): string | undefined {
  if (typeof cell === 'number' || typeof cell === 'bigint') return fromEpoch(Number(cell))
  if (typeof cell !== 'string') return undefined
  if (WRITTEN_BY_PRISMA.test(cell)) return `${cell.slice(0, 23)}Z`
  return /^-?\d+(\.0)?$/.test(cell) ? fromEpoch(Number(cell)) : parseInstant(cell, 'cut')
}

export function decodeJson(cell: unknown): unknown {
  try {
    return parseJson(String(cell))
  } catch {
    return undefined
  }
}

export function sqliteDecoder(type: ValueType): Decoder {
  if (type.enum) return enumDecoder(type.enum)
  switch (type.scalar) {
    case 'Int':
      return (cell) => (isInt(cell) ? cell : undefined)
    case 'Float':
      return (cell) => (Number.isFinite(cell) ? cell : undefined)
    case 'BigInt':
      return (cell) => (/^-?\d+$/.test(String(cell)) ? cell : undefined)
    case 'Decimal':
      return decodeDecimal
    case 'Boolean':
      return (cell) => (cell === 1 ? true : cell === 0 ? false : undefined)
    case 'DateTime':
      return decodeInstant
    case 'Bytes':
      return (cell) => Buffer.from(String(cell), 'hex').toString('base64')
    case 'Json':
      return decodeJson
    default:
      return (cell) => (typeof cell === 'string' ? cell : typeof cell === 'number' ? String(cell) : undefined)
  }
}
