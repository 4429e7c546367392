// One field's value: parsed, validated, and known to fit its column without rounding.
import { ExactDecimal, enumValue, formatValue, itemType, parseValue } from '../../db/values.ts'
import { ApiError } from '../../model/errors.ts'
import type { Entity, ScalarField, Validation, ValueType } from '../../model/types.ts'
import { refusal } from '../errors.ts'
import type { Work } from '../work.ts'

const FORMATS: Record<NonNullable<Validation['format']>, { name: string; test(text: string): boolean }> = {
  email: { name: 'an email address', test: (text) => /^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/.test(text) },
  url: { name: 'an http or https URL', test: (text) => /^https?:\/\/\S+$/i.test(text) && URL.canParse(text) },
  uuid: { name: 'a UUID', test: (text) => /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text) },
}

export function compareValues(type: ValueType, left: unknown, right: unknown): number {
  if (type.scalar !== 'DateTime') return new ExactDecimal(left as string).comparedTo(right as string)
  const [a = '', b = ''] = [left, right].map((instant) =>
    (parseValue(type, instant) as string).slice(0, -1).padEnd(26, '0'),
  )
  return a < b ? -1 : Number(a > b)
}

function invalidity(rule: Validation, type: ValueType, value: unknown): string | undefined {
  const { min, max, minLength, maxLength, pattern, format } = rule
  if (min !== undefined && compareValues(type, value, min) < 0) return `must be at least ${min}`
  if (max !== undefined && compareValues(type, value, max) > 0) return `must be at most ${max}`
  if (typeof value !== 'string') return undefined
  const isBytes = type.scalar === 'Bytes'
  const length = isBytes ? Buffer.byteLength(value, 'base64') : [...value].length
  const unit = isBytes ? 'bytes' : 'characters'
  if (minLength !== undefined && length < minLength) return `must have at least ${minLength} ${unit}`
  if (maxLength !== undefined && length > maxLength) return `must have at most ${maxLength} ${unit}`
  if (pattern && !pattern.test(value)) return `must match ${pattern.source}`
  return format && !FORMATS[format].test(value) ? `must be ${FORMATS[format].name}` : undefined
}

export interface Destination {
  readonly leaf: Entity
  readonly field: ScalarField
  /** The field's name, with that of its embedded object. */
  readonly name: string
  readonly place: string
}

/** The value for the field's column, which for an `@api.enum` is what that stores. */
export function inputValue(work: Work, input: unknown, { leaf, field, name, place }: Destination): unknown {
  const refuse = (message: string): ApiError => refusal('BAD_USER_INPUT', { type: leaf, field: name, place }, message)
  const { type, column, validation } = field
  if (input === null) {
    if (type.list) return []
    if (field.required) throw refuse(`${leaf.name}.${name} cannot be null. Give a value.`)
    return null
  }
  let value: unknown
  try {
    value = parseValue(type, input)
    work.dialect.encode(type, value)
  } catch (error) {
    throw error instanceof ApiError ? refuse(`${leaf.name}.${name}: ${error.message}`) : error
  }
  const items = type.list ? (value as unknown[]) : [value]
  const shown = column.type.enum ? undefined : type.enum
  const stored = shown ? items.map((item) => enumValue(shown, item).stored) : items
  const problem =
    (validation && stored.map((item) => invalidity(validation, itemType(type), item)).find(Boolean)) ||
    work.dialect.writing.misfit(type, value)
  if (problem) throw refuse(`${leaf.name}.${name} ${problem}, so it cannot be ${formatValue(value)}.`)
  return type.list ? stored : stored[0]
}

/** For a value that is made from stored ones, which the caller may not be one to read. */
export function derivedValue(work: Work, value: unknown, destination: Destination): unknown {
  try {
    return inputValue(work, value, destination)
  } catch (error) {
    const { leaf, field, name, place } = destination
    if (!(error instanceof ApiError) || (!work.model.guarded && field.access.length === 0)) throw error
    throw refusal(
      'BAD_USER_INPUT',
      { type: leaf, field: name, place },
      `This would take ${leaf.name}.${name} outside the values that it can have.`,
    )
  }
}

export function added(type: ValueType, value: unknown, amount: unknown): unknown {
  if (value === null) return null
  if (type.scalar === 'Int' || type.scalar === 'Float') return (value as number) + (amount as number)
  return new ExactDecimal(value as string).plus(amount as string).toFixed()
}
