// Which rows exist for a reader.
import { and, isNull, not, or, type Sql, sql, TRUE } from '../db/sql.ts'
import type { Entity, ScalarField } from '../model/types.ts'
import { Row } from '../sql/row.ts'
import type { RowSource } from '../sql/row-source.ts'
import type { VisibilityOptions } from '../sql/select.ts'
import { allowsRow, perType } from './rules.ts'

export function isVisible(source: RowSource, entity: Entity, visibility: VisibilityOptions): Sql {
  const row = new Row(source, entity, true)
  if (visibility.skipAccessRules) return and([source.is(entity), visibility.withDeleted ? TRUE : isLive(row)])
  const hidden = entity.hidden ? [] : entity.leaves.filter((leaf) => leaf.hidden)
  return and([
    source.is(entity),
    ...hidden.map((leaf) => not(row.is(leaf))),
    visibility.withDeleted ? or([isLive(row), allowsRow(row, 'delete')]) : isLive(row),
    allowsRow(row, 'read'),
  ])
}

/** Not soft-deleted. */
export function isLive(row: Row): Sql {
  return perType(
    row,
    (leaf) => (leaf.softDelete ? [leaf.softDelete] : []),
    ([mark], narrowed) => (mark ? isUnmarked(narrowed, mark) : TRUE),
  )
}

function isUnmarked(row: Row, { column }: ScalarField): Sql {
  const mark = row.stored(column)
  if (column.type.scalar !== 'Boolean') return isNull(mark)
  const unset = sql`NOT ${mark}`
  return column.nullable ? or([isNull(mark), unset]) : unset
}
