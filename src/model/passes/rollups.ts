// `rollup`: a stored aggregate of a list.

import { AnnotationError } from '../annotations/error.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { fieldLabel, relationNamed, targetScalarNamed } from '../resolve.ts'
import type { Rollup, ScalarField } from '../types.ts'
import { describeType, NUMERIC_SCALARS } from '../value-types.ts'

const KINDS = ['sum', 'min', 'max', 'count', 'any'] as const

export function readRollups(draft: ModelDraft): void {
  draft.onScalars('rollup', (field, { args, location }) => {
    const list = relationNamed(draft, field.owner, args.first)
    if (!list.list) throw new AnnotationError(`${fieldLabel(list)} is not a list.`, 'Name a list relation.')
    if (list.origin === 'tree')
      throw new AnnotationError(
        `${fieldLabel(list)} spans a whole tree.`,
        'Roll up the list of direct children instead.',
      )
    const [kind, ...more] = KINDS.filter((candidate) => args[candidate] !== undefined)
    if (!kind || more.length > 0)
      throw new AnnotationError(
        'it needs exactly one measure.',
        'Give one of sum:, min:, max:, count: true or any: true.',
      )

    const named = args[kind]
    const source = typeof named === 'string' ? targetScalarNamed(draft, list, named) : undefined
    const allowed = typesFor(kind, source)
    if (!allowed.includes(describeType(field.type)))
      throw new AnnotationError(
        `${fieldLabel(field)} is ${describeType(field.type)} and cannot hold this ${kind}.`,
        `Make it ${allowed.join(' or ')}.`,
      )
    if ((kind === 'min' || kind === 'max') && field.required && !field.column.default)
      throw new AnnotationError(
        `an empty list has no ${kind}, but ${fieldLabel(field)} is required.`,
        'Make it optional.',
      )
    patch(field, { rollup: { list, kind, field: source, where: args.where, location } })
  })
}

/** The types that hold the result without rounding it. */
function typesFor(kind: Rollup['kind'], source?: ScalarField): readonly string[] {
  if (!source) return kind === 'any' ? ['Boolean'] : ['Int', 'BigInt']
  const type = describeType(source.type)
  const measurable: readonly string[] = kind === 'sum' ? NUMERIC_SCALARS : [...NUMERIC_SCALARS, 'DateTime', 'String']
  if (!measurable.includes(type))
    throw new AnnotationError(
      `${fieldLabel(source)} is ${type}, which has no ${kind}.`,
      `Name a field of ${measurable.join(', ')}.`,
    )
  if (type === 'Int') return NUMERIC_SCALARS
  return type === 'BigInt' ? ['BigInt', 'Decimal'] : [type]
}
