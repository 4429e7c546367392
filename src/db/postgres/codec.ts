// Encodes values as PostgreSQL's parameters, and decodes its cells, which are all text.
import { badInput } from '../../model/errors.ts'
import type { ValueType } from '../../model/types.ts'
import { fraction, parseInstant } from '../instant.ts'
import { parseJson, stringifyJson } from '../json.ts'
import {
  type Decoder,
  decodeDecimal,
  enumDecoder,
  enumValue,
  formatValue,
  isInt,
  itemType,
  listItems,
} from '../values.ts'

const UUID = /^[0-9a-f]{8}(-?[0-9a-f]{4}){3}-?[0-9a-f]{12}$/i

export function encodePostgres(type: ValueType, value: unknown): unknown {
  if (value === null || value === undefined) return null
  if (type.list) return listItems(value).map((item) => encodePostgres(itemType(type), item))
  if (type.enum) return enumValue(type.enum, value).stored
  switch (type.scalar) {
    case 'String':
      return encodeText(type, String(value))
    case 'DateTime':
      return isTime(type) ? String(value).slice(11) : value
    case 'Bytes':
      return `\\x${Buffer.from(String(value), 'base64').toString('hex')}`
    case 'Json':
      return encodeJson(value)
    case 'Float':
      return type.native?.name === 'Real' ? encodeReal(Number(value)) : value
    default:
      return value
  }
}

export const isTime = (type: ValueType): boolean => type.native?.name === 'Time' || type.native?.name === 'Timetz'

function encodeText(type: ValueType, text: string): string {
  if (text.includes('\0')) throw badInput(`${formatValue(text)} holds a NUL character, which text cannot. Remove it.`)
  if (type.native?.name === 'Uuid' && !UUID.test(text)) {
    throw badInput(`${formatValue(text)} is not a UUID. Give 32 hexadecimal digits, grouped as 8-4-4-4-12.`)
  }
  return text
}

/** JSON.stringify escapes a surrogate only where it is half of a pair. */
const UNSTORABLE_ESCAPE = /(?<!\\)(?:\\\\)*\\u(?:0000|d[89a-f])/

function encodeJson(value: unknown): string {
  const text = stringifyJson(value)
  if (!UNSTORABLE_ESCAPE.test(text)) return text
  throw badInput(
    `${formatValue(value)} holds a NUL character or half a surrogate pair, which PostgreSQL cannot. Remove it.`,
  )
}

function encodeReal(value: number): number {
  const stored = Math.fround(value)
  if (Number.isFinite(stored) && (stored !== 0 || value === 0)) return value
  throw badInput(
    `${formatValue(value)} is out of range for a column of type real. Give 0, or a size from 1e-45 to 3.4e38.`,
  )
}

const PLAIN_TIMESTAMP = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(?:\.(\d+))?(?:\+00)?$/

function decodeTimestamp(cell: unknown): string | undefined {
  const text = String(cell)
  const plain = PLAIN_TIMESTAMP.exec(text)
  if (!plain) return parseInstant(text)
  return `${text.slice(0, 10)}T${text.slice(11, 19)}.${plain[1] ? fraction(plain[1]) : '000'}Z`
}

export function postgresDecoder(type: ValueType): Decoder {
  if (type.list) {
    const decodeItem = postgresDecoder(itemType(type))
    return (cell) => {
      const items = listItems(JSON.parse(String(cell))).map((item) =>
        typeof item === 'string' ? decodeItem(item) : undefined,
      )
      return items.includes(undefined) ? undefined : items
    }
  }
  if (type.enum) return enumDecoder(type.enum)
  switch (type.scalar) {
    case 'Int':
      return (cell) => {
        const number = Number(cell)
        return isInt(number) ? number : undefined
      }
    case 'Float':
      return (cell) => {
        const number = Number(cell)
        return Number.isFinite(number) ? number : undefined
      }
    case 'Decimal':
      return decodeDecimal
    case 'Boolean':
      return (cell) => cell === 't' || cell === 'true'
    case 'DateTime':
      return isTime(type) ? (cell) => parseInstant(`1970-01-01 ${cell}`) : decodeTimestamp
    case 'Bytes':
      return (cell) => Buffer.from(String(cell).slice(2), 'hex').toString('base64')
    case 'Json':
      return (cell) => parseJson(String(cell))
    default:
      return (cell) => cell
  }
}
