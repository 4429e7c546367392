// Which rows exist for a reader.
import { all, any, isNull, not, type Sql, sql, TRUE } from '../db/sql.ts'
import type { Entity, ScalarField } from '../model/types.ts'
import { mayRow, perType } from './rules.ts'
import { Row } from '../sql/row.ts'
import type { RowSource } from '../sql/row-source.ts'
import type { Sight } from '../sql/select.ts'

export function admits(source: RowSource, entity: Entity, sight: Sight): Sql {
  const row = new Row(source, entity, true)
  if (sight.trusted) return all([source.is(entity), sight.withDeleted ? TRUE : isLive(row)])
  const hidden = entity.hidden ? [] : entity.leaves.filter((leaf) => leaf.hidden)
  return all([
    source.is(entity),
    ...hidden.map((leaf) => not(row.is(leaf))),
    sight.withDeleted ? any([isLive(row), mayRow(row, 'delete')]) : isLive(row),
    mayRow(row, 'read'),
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
  return column.nullable ? any([isNull(mark), unset]) : unset
}
