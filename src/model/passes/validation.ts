// `validate`: conditions on a single value.
import { Decimal } from 'decimal.js'
import { AnnotationError } from '../annotations/error.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { fieldLabel } from '../resolve.ts'
import type { Scalar, ScalarField, Validation } from '../types.ts'
import { describeType, NUMERIC_SCALARS } from '../value-types.ts'

const APPLIES_TO: Record<keyof Validation, readonly Scalar[]> = {
  min: [...NUMERIC_SCALARS, 'DateTime'],
  max: [...NUMERIC_SCALARS, 'DateTime'],
  minLength: ['String', 'Bytes'],
  maxLength: ['String', 'Bytes'],
  pattern: ['String'],
  format: ['String'],
}

const isCondition = (key: string): key is keyof Validation => Object.hasOwn(APPLIES_TO, key)

export function readValidations(draft: ModelDraft): void {
  draft.onScalars('validate', (field, { args }) => {
    const given = Object.keys(args).filter(isCondition)
    if (given.length === 0)
      throw new AnnotationError('it sets no condition.', `Give one of ${Object.keys(APPLIES_TO).join(', ')}.`)
    for (const key of given)
      if (field.type.enum || !APPLIES_TO[key].includes(field.type.scalar))
        throw new AnnotationError(
          `"${key}" does not apply to ${fieldLabel(field)}, which is ${describeType(field.type)}.`,
          `It applies to ${APPLIES_TO[key].join(', ')}.`,
        )
    const [min, max] = [args.min, args.max].map((bound) => (bound === undefined ? bound : boundValue(field, bound)))
    if (min && max && min.gt(max)) throw new AnnotationError('"min" is above "max".', 'Swap them.')
    if ((args.minLength ?? 0) > (args.maxLength ?? Number.POSITIVE_INFINITY))
      throw new AnnotationError('"minLength" is above "maxLength".', 'Swap them.')
    patch(field, {
      validation: { ...args, pattern: args.pattern === undefined ? undefined : compilePattern(args.pattern) },
    })
  })
}

/** A bound as a number that can be compared: a date gives its milliseconds. */
function boundValue(field: ScalarField, bound: number | string): Decimal {
  if (field.type.scalar === 'DateTime') {
    const instant = /^\d{4}-\d\d-\d\d/.test(String(bound)) ? Date.parse(String(bound)) : Number.NaN
    if (!Number.isNaN(instant)) return new Decimal(instant)
    throw new AnnotationError(
      `${JSON.stringify(bound)} is not a date.`,
      'Give an ISO 8601 string, such as "2020-01-01".',
    )
  }
  if (/^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(String(bound))) return new Decimal(bound)
  throw new AnnotationError(`${JSON.stringify(bound)} is not a number.`, 'Give a number.')
}

function compilePattern(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'u')
  } catch {
    // Unicode mode refuses needless escapes such as `\-`, which patterns copied from elsewhere often have.
  }
  try {
    return new RegExp(pattern)
  } catch (error) {
    if (!(error instanceof Error)) throw error
    throw new AnnotationError(`${error.message}.`, 'Give a JavaScript regular expression, without slashes.')
  }
}
