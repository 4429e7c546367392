// A `values` list: a plain list replaces the rows behind it.

import { pathOf } from '../../model/paths.ts'
import type { ScalarField } from '../../model/types.ts'
import { itemAt } from '../../sql/arrays.ts'
import { validValue } from '../constraints/validation.ts'
import { ListPositions } from '../execute/list-positions.ts'
import { routeTarget } from '../plan/columns.ts'
import { keyPointingAt } from './foreign-keys.ts'
import { type RelatedRow, RelatedRows } from './related-rows.ts'
import { asObject, type RelationInput } from './row-input.ts'
import { RowKey } from './row-key.ts'
import { forEachRow } from './tasks.ts'
import { appendInOrder } from './to-many.ts'
import { deleteRow, restoreByValues } from './update.ts'
import type { InputWalk, ParentRow } from './walk.ts'

export async function writeValueList(
  walk: InputWalk,
  parent: ParentRow,
  { navigation, input, path }: RelationInput,
  field: ScalarField,
): Promise<void> {
  const { work } = walk
  const { column } = field
  const route = itemAt(navigation.routes, 0)
  const target = routeTarget(route)
  const values: readonly unknown[] = Array.isArray(input) ? input : []
  // Rows that are shared by way of a join are found by their value.
  const isShared =
    route.hops.length === 2 &&
    target.tables.some(({ uniques }) => uniques.some(({ columns }) => columns.length === 1 && columns[0] === column))
  const mayBeSoftDeleted = !parent.isNew && route.hops.length === 1 && !!target.softDelete
  const rows = new RelatedRows(walk, parent, navigation)

  walk.countRows(path, values.length)
  await forEachRow(await rows.all(), ({ entry }) => deleteRow(walk, entry, path))
  const added = await forEachRow(values, async (value, index): Promise<RelatedRow> => {
    const at = `${path}[${index}]`
    // Checked here, where its path is the caller's: the row's input below has a field that the API does not show.
    const stored = validValue(work.dialect, value, { leaf: target, field, name: pathOf(field).join('.'), path: at })
    const rowInput = asObject(pathOf(field).reduceRight<unknown>((inner, name) => ({ [name]: inner }), value))
    if (isShared) return rows.findOrCreate(RowKey.ofField(walk, target, field, value, at), rowInput, at)
    if (mayBeSoftDeleted) {
      const key = keyPointingAt(work, route.hops[0].reference, (await parent.row).state, at)
      const row = await restoreByValues(walk, target, new Map([...key, [column, stored]]), at)
      if (row) return { route, row, entry: row }
    }
    return rows.create({ leaf: target, input: rowInput, path: at })
  })
  appendInOrder(walk, work.local(ListPositions).newGroup(), added)
}
