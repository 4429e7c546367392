import { type ModelDraft, set } from '../draft.ts'
import { AnnotationError } from '../misfit.ts'
import { describeType, label, relationNamed, scalarAcross } from '../resolve.ts'
import type { Rollup, ScalarField } from '../types.ts'
import { NUMBERS } from './validation.ts'

const KINDS = ['sum', 'min', 'max', 'count', 'any'] as const

export function readRollups(draft: ModelDraft): void {
  draft.onScalars('rollup', (field, { args, location }) => {
    const list = relationNamed(draft, field.owner, args.first)
    if (!list.list) throw new AnnotationError(`${label(list)} is not a list.`, 'Name a list relation.')
    if (list.origin === 'tree')
      throw new AnnotationError(`${label(list)} spans a whole tree.`, 'Roll up the list of direct children instead.')
    const [kind, ...more] = KINDS.filter((candidate) => args[candidate] !== undefined)
    if (!kind || more.length > 0)
      throw new AnnotationError(
        'it needs exactly one measure.',
        'Give one of sum:, min:, max:, count: true or any: true.',
      )

    const named = args[kind]
    const source = typeof named === 'string' ? scalarAcross(draft, list, named) : undefined
    const fitting = typesFor(kind, source)
    if (!fitting.includes(describeType(field.type)))
      throw new AnnotationError(
        `${label(field)} is ${describeType(field.type)} and cannot hold this ${kind}.`,
        `Make it ${fitting.join(' or ')}.`,
      )
    if ((kind === 'min' || kind === 'max') && field.required && !field.column.default)
      throw new AnnotationError(`an empty list has no ${kind}, but ${label(field)} is required.`, 'Make it optional.')
    set(field, { rollup: { list, kind, field: source, where: args.where, location } })
  })
}

/** The types that hold the result without rounding it. */
function typesFor(kind: Rollup['kind'], source?: ScalarField): readonly string[] {
  if (!source) return kind === 'any' ? ['Boolean'] : ['Int', 'BigInt']
  const type = describeType(source.type)
  const measurable: readonly string[] = kind === 'sum' ? NUMBERS : [...NUMBERS, 'DateTime', 'String']
  if (!measurable.includes(type))
    throw new AnnotationError(
      `${label(source)} is ${type}, which has no ${kind}.`,
      `Name a field of ${measurable.join(', ')}.`,
    )
  if (type === 'Int') return NUMBERS
  return type === 'BigInt' ? ['BigInt', 'Decimal'] : [type]
}
