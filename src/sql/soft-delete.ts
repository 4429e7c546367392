import { isNull, or, type Sql, sql, TRUE } from '../db/sql.ts'
import type { ScalarField } from '../model/types.ts'
import { perType } from './per-type.ts'
import type { Row } from './row.ts'

/** The row is not soft-deleted. */
export function isLive(row: Row): Sql {
  return perType(
    row,
    (leaf) => (leaf.softDelete ? [leaf.softDelete] : []),
    ([field], narrowed) => (field ? isUnset(narrowed, field) : TRUE),
  )
}

function isUnset(row: Row, { column }: ScalarField): Sql {
  const deleted = row.stored(column)
  if (column.type.scalar !== 'Boolean') return isNull(deleted)
  const isFalse = sql`NOT ${deleted}`
  return column.nullable ? or([isNull(deleted), isFalse]) : isFalse
}
