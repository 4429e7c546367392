// Every stored row can be read: its required fields have values, and each field can show its column's.

import { pathOf } from '../../model/paths.ts'
import type { Column, Entity } from '../../model/types.ts'
import type { Edit } from '../changes/change.ts'
import { type Snapshot, sameValue } from '../changes/snapshot.ts'
import { fieldNames, publicFieldName, publicTypeName, writeError } from '../errors.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import { fieldsOn, hasColumn, scalarFields } from '../plan/columns.ts'
import { rowConstraintsOf } from '../plan/row-constraints.ts'
import { throwOutOfRange, validDerivedValue } from './validation.ts'

export function missingValueError(leaf: Entity, column: Column, path: string): Error {
  const field = fieldNames(leaf, [column])
  const relation = fieldsOn(leaf, column).find(({ field }) => field.kind === 'navigation' && !field.hidden)?.field
  const advice =
    relation && relation.name !== field && !leaf.hidden ? `Give it, or write ${relation.name}.` : 'Give it a value.'
  return writeError(
    'BAD_USER_INPUT',
    { type: leaf, field, path },
    `${publicFieldName(leaf, field)} is required. ${advice}`,
  )
}

export function checkValues(work: UnitOfWork, { row, before, after }: Edit): void {
  if (!after) return
  const { leaf } = after
  const { required, enums } = rowConstraintsOf(work.schema, leaf)
  // A row that was stored with a fault can still be changed in its other columns.
  const isNew = (column: Column): boolean => before?.leaf !== leaf || !sameValue(before.get(column), after.get(column))

  for (const column of required) {
    if (after.get(column) !== null || !isNew(column)) continue
    if (!row.cascade?.reference.columns.includes(column)) throw missingValueError(leaf, column, row.path)
    const field = fieldNames(leaf, [column])
    throw writeError(
      'FOREIGN_KEY_VIOLATION',
      { type: leaf, field, path: row.path },
      `${publicFieldName(leaf, field)} is required, and still points at this ${publicTypeName(row.cascade.target)}. Delete or move such rows first.`,
    )
  }
  for (const field of enums) {
    const stored = after.get(field.column)
    if (stored === null || stored === undefined || !isNew(field.column)) continue
    if ([after.fieldValue(field)].flat().includes(null))
      throwOutOfRange({ leaf, field, name: pathOf(field).join('.'), path: row.path })
  }
  if (before && before.leaf !== leaf) validateKeptValues(work, before, after, row.path)
}

/** A converted row may keep a column that only its new type validates. */
function validateKeptValues(work: UnitOfWork, before: Snapshot, after: Snapshot, path: string): void {
  const { leaf } = after
  for (const field of scalarFields(leaf)) {
    const { column, validation } = field
    const wasValidated = scalarFields(before.leaf).some((old) => old.column === column && old.validation)
    if (validation && !wasValidated && hasColumn(before.leaf, column) && after.get(column) !== undefined)
      validDerivedValue(work, after.fieldValue(field), { leaf, field, name: pathOf(field).join('.'), path })
  }
}
