import { isDeepStrictEqual } from 'node:util'
import { parseInstant } from '../../db/instant.ts'
import type { IntrospectionBackend, ParsedDefault } from '../../db/introspection.ts'
import { ExactNumber, parseJson } from '../../db/json.ts'
import { parseDecimal } from '../../db/values.ts'
import { stringsIn } from '../../model/source/tokens.ts'
import type { Scalar } from '../../model/types.ts'
import type { DraftField } from '../draft/types.ts'
import { literal } from './syntax.ts'

const INTEGER = /^-?\d+$/
const NUMBER = /^-?\d+(\.\d+)?$/
const BOOLEANS: Record<string, string> = { true: 'true', 1: 'true', false: 'false', 0: 'false' }

/** An SQL constant's text as a Prisma value; undefined where Prisma has no way to write it for this type. */
function prismaValue(field: DraftField, scalar: Scalar, text: string): string | undefined {
  switch (scalar) {
    case 'Int':
    case 'BigInt':
      return INTEGER.test(text) ? text : undefined
    case 'Float':
    case 'Decimal':
      return NUMBER.test(text) ? text : undefined
    case 'Boolean':
      return /^(true|false|0|1)$/i.test(text) ? BOOLEANS[text.toLowerCase()] : undefined
    case 'Enum':
      return field.enum?.values.get(text)
    case 'String':
    case 'Json':
      return literal(text)
    default:
      return undefined
  }
}

function prismaDefault(field: DraftField, scalar: Scalar, parsed: ParsedDefault): string | undefined {
  if (parsed.kind === 'now') return scalar === 'DateTime' ? 'now()' : undefined
  if (parsed.kind === 'constant') return prismaValue(field, scalar, parsed.text)
  if (parsed.kind !== 'list') return undefined
  const values = parsed.items.map((item) => prismaValue(field, scalar, item))
  return values.includes(undefined) ? undefined : `[${values.join(', ')}]`
}

/** What goes inside `@default(…)`, such that Prisma finds nothing to migrate. */
export function defaultArgument(backend: IntrospectionBackend, field: DraftField): string | undefined {
  const { column, type } = field
  if (field.autoincrement && (type?.scalar === 'Int' || type?.scalar === 'BigInt')) return 'autoincrement()'
  // With an argument, a migration would copy the domain's default to the column.
  if (column.default === undefined) return column.hasTypeDefault ? 'dbgenerated()' : undefined
  const parsed = backend.parseDefault(column.default, type?.list ?? false)
  if (parsed.kind === 'null') return undefined
  const value = type && !column.generated ? prismaDefault(field, type.scalar, parsed) : undefined
  return value || `dbgenerated(${literal(backend.dbGeneratedText(column.default, type?.scalar))})`
}

/** The string in `@default("…")`, or the SQL constant in `@default(dbgenerated("…"))`. */
function constantIn(backend: IntrospectionBackend, attribute: string): string | undefined {
  const [text] = stringsIn(attribute)
  if (!text || !attribute.includes('dbgenerated')) return text
  const parsed = backend.parseDefault(text, false)
  return parsed.kind === 'constant' ? parsed.text : undefined
}

/** Writes each number in one way, so that equal values are deeply equal. */
function normaliseNumbers(value: unknown): unknown {
  if (typeof value === 'number' || value instanceof ExactNumber) {
    const text = typeof value === 'number' ? String(value) : value.text
    return new ExactNumber(parseDecimal(text) ?? text)
  }
  if (Array.isArray(value)) return value.map(normaliseNumbers)
  if (typeof value !== 'object' || value === null) return value
  return new Map(Object.entries(value).map(([key, item]) => [key, normaliseNumbers(item)]))
}

/** Text that is not JSON is compared as a string. */
function comparableJson(text: string): unknown {
  try {
    return normaliseNumbers(parseJson(text))
  } catch {
    return text
  }
}

/** Whether two `@default(…)` attributes give the same Json value or instant, which a database may reformat. */
export function isSameDefault(backend: IntrospectionBackend, type: string, one: string, other: string): boolean {
  const [first, second] = [one, other].map((attribute) => {
    const text = constantIn(backend, attribute)
    if (text === undefined) return undefined
    if (type === 'DateTime') return parseInstant(text)
    return type === 'Json' ? comparableJson(text) : undefined
  })
  return first !== undefined && isDeepStrictEqual(first, second)
}
