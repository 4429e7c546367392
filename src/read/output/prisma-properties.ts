// What a resolver that Heirloom did not write finds on its parent: the row, as Prisma Client would give it.

import { toPrisma } from '../../db/prisma-values.ts'
import type { Cells } from '../../db/queryable.ts'
import type { Entity, ScalarField } from '../../model/types.ts'
import type { Row } from '../../sql/row.ts'
import { generatedFieldOf } from '../generated-field.ts'
import type { SelectedField } from '../plan/plan.ts'
import type { Projection } from '../sql/projection.ts'
import type { Read } from './output.ts'

/** Where a planned row holds the values of its `keyFields`, which Prisma Client's form of them may round. */
export const KEY = Symbol('key')

/** Every scalar field, embedded ones too, with its path. */
export function scalarsOf(entity: Entity): { path: string[]; field: ScalarField }[] {
  return [...entity.fields.values()].flatMap((field) => {
    if (field.kind === 'embedded')
      return [...field.fields.values()].map((part) => ({ path: [field.name, part.name], field: part }))
    return field.kind === 'scalar' ? [{ path: [field.name], field }] : []
  })
}

const keys = new WeakMap<Entity, ScalarField[]>()

/** The fields that hold the primary key of the type's hierarchy, hidden and embedded ones too. */
export function keyFields({ root }: Entity): ScalarField[] {
  const known = keys.get(root)
  if (known) return known
  const scalars = scalarsOf(root).map(({ field }) => field)
  const fields = root.table.key.flatMap((column) => scalars.find((field) => field.column === column) ?? [])
  keys.set(root, fields)
  return fields
}

/** The key is always there. As in Pothos, any field with a resolver of its own brings every column, as stored. */
export function prismaProperties(
  row: Row,
  projection: Projection,
  fields: readonly SelectedField[],
): Read<Cells, object> {
  const hasCustomResolver = fields.some(({ definition }) => definition && !generatedFieldOf(definition))
  const columns = row.entity.tables.flatMap((table) => (hasCustomResolver ? table.columns : table.key))
  const reads = columns.map((column) => ({ column, read: projection.value(column.type, row.stored(column)) }))
  const readKey = projection.key(row, keyFields(row.entity))
  return (cells) => {
    const properties: Record<string | symbol, unknown> = { [KEY]: readKey(cells) }
    for (const { column, read } of reads) properties[column.name] = toPrisma(column.type, read(cells))
    return properties
  }
}
