// Values as the API shows them: JSON-safe, exact, and in one canonical form each, so that equal values are equal keys.
import { Decimal } from 'decimal.js'
import { type ApiError, badInput } from '../model/errors.ts'
import type { EnumType, EnumValue, Scalar, ValueType } from '../model/types.ts'
import { fromEpoch, parseInstant } from './instant.ts'
import { ExactNumber, stringifyJson } from './json.ts'

/** Adds without rounding. */
export const ExactDecimal = Decimal.clone({ precision: 1e6 })

export const scalarType = (scalar: Scalar): ValueType => ({ scalar, list: false })
export const itemType = (type: ValueType): ValueType => (type.list ? { ...type, list: false } : type)

/** The items of a value of a list type. */
export function listItems(value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value
  throw new TypeError(`${formatValue(value)} is not a list.`)
}

export const isInt = (value: unknown): value is number => typeof value === 'number' && (value | 0) === value
export const isInt64 = (value: bigint): boolean => BigInt.asIntN(64, value) === value

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d{1,4})?$/i
const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/
const UNSTORABLE = /\0|\p{Surrogate}/u

/** No exponent and no trailing zeros. */
export function parseDecimal(text: string): string | undefined {
  if (!NUMBER.test(text)) return undefined
  const number = new ExactDecimal(text)
  return number.isZero() ? '0' : number.toFixed()
}

function digitsOf(input: unknown): string {
  if (input instanceof ExactNumber) return input.text
  if (typeof input === 'string' || typeof input === 'number' || typeof input === 'bigint') return String(input)
  return Decimal.isDecimal(input) ? input.toFixed() : ''
}

const PARSERS: Record<Exclude<Scalar, 'Enum'>, { expects: string; parse(input: unknown): unknown }> = {
  String: {
    expects: 'text without a NUL character or half a surrogate pair',
    parse: (input) => (typeof input === 'string' && !UNSTORABLE.test(input) ? input : undefined),
  },
  Int: { expects: 'a whole number of 32 bits', parse: (input) => (isInt(input) ? input : undefined) },
  Float: { expects: 'a finite number', parse: (input) => (Number.isFinite(input) ? input : undefined) },
  Boolean: { expects: 'true or false', parse: (input) => (typeof input === 'boolean' ? input : undefined) },
  BigInt: {
    expects: 'a whole number of 64 bits, as a string if it is beyond 2^53',
    parse(input) {
      const digits = typeof input === 'number' && !Number.isSafeInteger(input) ? '' : digitsOf(input)
      return /^[+-]?\d{1,40}$/.test(digits) && isInt64(BigInt(digits)) ? String(BigInt(digits)) : undefined
    },
  },
  Decimal: { expects: 'a number, or a string such as "19.99"', parse: (input) => parseDecimal(digitsOf(input)) },
  DateTime: {
    expects: 'an ISO 8601 date or time, such as "2024-05-01T10:00:00Z", no finer than a microsecond',
    parse(input) {
      if (input instanceof Date) return fromEpoch(input.getTime())
      return typeof input === 'string' ? parseInstant(input) : undefined
    },
  },
  Bytes: {
    expects: 'base64 text',
    parse(input) {
      if (input instanceof Uint8Array) return Buffer.from(input).toString('base64')
      const valid = typeof input === 'string' && BASE64.test(input) && input.replace(/=+$/, '').length % 4 !== 1
      return valid ? Buffer.from(input, 'base64').toString('base64') : undefined
    },
  },
  Json: { expects: 'JSON', parse: (input) => input },
}

export function formatValue(input: unknown): string {
  const text = typeof input === 'bigint' ? String(input) : (stringifyJson(input) ?? String(input))
  return text.length > 80 ? `${text.slice(0, 77)}...` : text
}

function invalidValue(input: unknown, name: string, expects: string): ApiError {
  return badInput(`${formatValue(input)} is not a valid ${name}. Give ${expects}.`)
}

/** The canonical form of a value given by a client, an annotation or Prisma Client. Throws `BAD_USER_INPUT`. */
export function parseValue(type: ValueType, input: unknown): unknown {
  if (type.list) return (Array.isArray(input) ? input : [input]).map((item) => parseValue(itemType(type), item))
  if (type.enum) return enumValue(type.enum, input).name
  if (type.scalar === 'Enum') throw new TypeError('An enum type must list its values.')
  const { expects, parse } = PARSERS[type.scalar]
  const value = parse(input)
  if (value === undefined) throw invalidValue(input, type.scalar, expects)
  return value
}

export function enumValue(type: EnumType, name: unknown): EnumValue {
  const value = type.values.find((candidate) => candidate.name === name)
  if (!value) throw invalidValue(name, type.name, `one of ${type.values.map((known) => known.name).join(', ')}`)
  return value
}

/** Turns a cell into a value. Undefined means that the cell holds no value of its type. Never given a null. */
export type Decoder = (cell: unknown) => unknown

export function enumDecoder(type: EnumType): Decoder {
  const names = new Map(type.values.map((value) => [String(value.stored), value.name]))
  return (cell) => names.get(String(cell))
}

const CANONICAL_DECIMAL = /^-?(0|[1-9]\d*)(\.\d*[1-9])?$/
const PADDED_DECIMAL = /^(-?(?:0|[1-9]\d*))(?:(\.\d*[1-9])|\.)0+$/

export function decodeDecimal(cell: unknown): string | undefined {
  const text = String(cell)
  if (CANONICAL_DECIMAL.test(text) && text !== '-0') return text
  const padded = PADDED_DECIMAL.exec(text)
  return padded && padded[1] !== '-0' ? padded[1] + (padded[2] ?? '') : parseDecimal(text)
}
