// One field's value: of its type, within its `validate`, and such that its column holds it without rounding.

import type { Dialect } from '../../db/dialect.ts'
import { ExactDecimal, enumValue, formatValue, itemType, parseValue } from '../../db/values.ts'
import { ApiError } from '../../model/errors.ts'
import type { Entity, Model, ScalarField, Validation, ValueType } from '../../model/types.ts'
import { isPublicColumn, publicFieldName, writeError } from '../errors.ts'

const FORMATS: Record<NonNullable<Validation['format']>, { name: string; test(text: string): boolean }> = {
  email: { name: 'an email address', test: (text) => /^[^\s@]+@[^\s@.]+(\.[^\s@.]+)+$/.test(text) },
  url: { name: 'an http or https URL', test: (text) => /^https?:\/\/\S+$/i.test(text) && URL.canParse(text) },
  uuid: { name: 'a UUID', test: (text) => /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text) },
}

export function compareValues(type: ValueType, left: unknown, right: unknown): number {
  if (type.scalar !== 'DateTime') return new ExactDecimal(String(left)).comparedTo(String(right))
  const [a = '', b = ''] = [left, right].map((instant) =>
    String(parseValue(type, instant)).slice(0, -1).padEnd(26, '0'),
  )
  return a < b ? -1 : Number(a > b)
}

function validationProblem(rule: Validation, type: ValueType, value: unknown): string | undefined {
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

export interface ValueDestination {
  readonly leaf: Entity
  readonly field: ScalarField
  /** The field's name, after that of its embedded object. */
  readonly name: string
  readonly path: string
}

/** `describe` gets the field's label, and gives the sentence. */
export const invalidValue = ({ leaf, name, path }: ValueDestination, describe: (label: string) => string): ApiError =>
  writeError('BAD_USER_INPUT', { type: leaf, field: name, path }, describe(publicFieldName(leaf, name)))

/** Gives the value for the field's column, which for an `@api.enum` is what that stores. */
export function validValue(dialect: Dialect, input: unknown, destination: ValueDestination): unknown {
  const { type, column, validation, required } = destination.field
  if (input === null) {
    if (type.list) return []
    if (required) throw invalidValue(destination, (label) => `${label} cannot be null. Give a value.`)
    return null
  }
  let value: unknown
  try {
    value = parseValue(type, input)
    dialect.encode(type, value)
  } catch (error) {
    throw error instanceof ApiError ? invalidValue(destination, (label) => `${label}: ${error.message}`) : error
  }
  const names = column.type.enum ? undefined : type.enum
  let stored = value
  if (names)
    stored = Array.isArray(value) ? value.map((item) => enumValue(names, item).stored) : enumValue(names, value).stored
  const items = validation && (type.list && Array.isArray(stored) ? stored : [stored])
  const problem =
    (validation && items?.map((item) => validationProblem(validation, itemType(type), item)).find(Boolean)) ||
    dialect.writing.valueProblem(type, value)
  if (problem) throw invalidValue(destination, (label) => `${label} ${problem}, so it cannot be ${formatValue(value)}.`)
  return stored
}

/** For a value that is made from stored ones. A message quotes it only if any caller could read it. */
export function validDerivedValue(
  { model, dialect }: { readonly model: Model; readonly dialect: Dialect },
  value: unknown,
  destination: ValueDestination,
): unknown {
  try {
    return validValue(dialect, value, destination)
  } catch (error) {
    const { leaf, field } = destination
    if (!(error instanceof ApiError) || (!model.hasAccessRules && isPublicColumn(leaf, field.column))) throw error
    return throwOutOfRange(destination)
  }
}

export function throwOutOfRange(destination: ValueDestination): never {
  throw invalidValue(
    destination,
    (label) => `This would take ${label.replace(/^A /, 'a ')} outside the values that it can have.`,
  )
}

export function addNumbers(type: ValueType, value: unknown, amount: unknown): unknown {
  if (value === null) return null
  if (type.scalar === 'Int' || type.scalar === 'Float') return Number(value) + Number(amount)
  return new ExactDecimal(String(value)).plus(String(amount)).toFixed()
}
