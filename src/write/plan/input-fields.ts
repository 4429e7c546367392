// Which fields an input may name. `graph/` builds the input types from this.

import { cached } from '../../model/collections.ts'
import type { Field, Model } from '../../model/types.ts'
import { isNumeric } from '../../sql/filter/operators.ts'
import { isPosition } from './orderings.ts'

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

/** The field, or a relation that a write to it would change, is closed to that kind of input. */
export function isClosedToInput(field: Field, mode: 'create' | 'update'): boolean {
  if (field.readonly || (mode === 'update' && field.immutable)) return true
  if (field.kind !== 'navigation' || !['through', 'merge', 'oneOf'].includes(field.origin)) return false
  // A `through` adds and removes join rows, and does not change where one leads.
  return (field.origin === 'through' ? field.parts.slice(0, 1) : field.parts).some((part) =>
    isClosedToInput(part, mode),
  )
}
