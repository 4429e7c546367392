// Read rules on single fields. A value that the caller may not read is null in the SQL itself.
import { type Sql, TRUE, when } from '../db/sql.ts'
import type { Column, Entity, Field, ScalarField } from '../model/types.ts'
import type { Row } from './row.ts'

export const allowsReading = (row: Row, field: Field): Sql =>
  row.skipAccessRules
    ? TRUE
    : (row.source.knownReadAccess(field) ?? row.compiler.authorizer.allowsField(row, field, 'read'))

/** The field that shows a column, where it has a read rule. */
export function guardedField(entity: Entity, column: Column): ScalarField | undefined {
  return [...entity.fields.values()]
    .flatMap((field) =>
      field.kind === 'embedded' ? [...field.fields.values()] : field.kind === 'scalar' ? [field] : [],
    )
    .find((field) => field.column === column && field.access.some((rule) => rule.actions.includes('read')))
}

/** For a column that an annotation sorts or picks rows by. Without its read rule, the result would reveal its value. */
export function readableColumnValue(row: Row, column: Column): Sql {
  const field = guardedField(row.entity, column)
  return when(field ? allowsReading(row, field) : TRUE, row.stored(column))
}
