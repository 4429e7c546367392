import { cached } from '../model/collections.ts'
import type { Field, Model } from '../model/types.ts'
import { isNumeric } from '../sql/filter/operators.ts'
import { isPosition } from './rules/orderings.ts'

const keyColumns = cached(
  (model: Model) =>
    new Set([...model.references.flatMap(({ columns }) => columns), ...model.tables.flatMap(({ key }) => key)]),
)

/** `_increment` may add to it. */
export const isCounter = (model: Model, field: Field): boolean =>
  field.kind === 'scalar' &&
  !field.readonly &&
  isNumeric(field.type) &&
  !isPosition(model, field.column) &&
  !keyColumns(model).has(field.column)
