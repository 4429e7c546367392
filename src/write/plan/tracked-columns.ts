// Which columns a write reads back. Text, Json and bytes may be large, so they are read only where something needs them.

import { cached } from '../../model/collections.ts'
import type { Column, Entity, Model, Table } from '../../model/types.ts'
import { canonicalColumn } from '../changes/snapshot.ts'
import { referenceColumns, scalarFields } from './columns.ts'
import { invariantsOn } from './invariants.ts'
import { rowConstraintsOf } from './row-constraints.ts'
import type { WriteSchema } from './write-schema.ts'

const keyColumns = cached(
  (model: Model) =>
    new Set([
      ...model.references.flatMap(referenceColumns),
      ...model.tables.flatMap((table) => table.uniques.flatMap(({ columns }) => columns)),
    ]),
)

const isSmall = ({ type }: Column): boolean =>
  !type.list && (!!type.enum || (type.scalar !== 'String' && type.scalar !== 'Json' && type.scalar !== 'Bytes'))

function trackedColumns(schema: WriteSchema, root: Entity): Set<Column> {
  const { model } = schema
  // Observers get whole rows, and only a whole row shows what a trigger did.
  const needsAll = schema.isObserved(root) || schema.hasTriggers(root)
  const isNeeded = (column: Column): boolean =>
    isSmall(column) ||
    column === root.discriminator ||
    keyColumns(model).has(column) ||
    invariantsOn(model, root).columns.has(canonicalColumn(root, column)) ||
    root.leaves.some(
      (leaf) =>
        rowConstraintsOf(schema, leaf).columns.has(column) ||
        scalarFields(leaf).some((field) => field.rollup && field.column === column),
    )
  const columns = root.leaves.flatMap(({ tables }) => tables.flatMap((table) => table.columns))
  return new Set(columns.filter((column) => !schema.column(column).deniesSelect && (needsAll || isNeeded(column))))
}

const bySchema = cached((schema: WriteSchema) => {
  const ofRoot = cached((root: Entity) => trackedColumns(schema, root))
  const roots = new Map(schema.model.entities.map(({ table, root }) => [table, root]))
  const ofTable = cached((table: Table): Column[] => {
    const root = roots.get(table)
    return table.columns.filter((column) => table.key.includes(column) || (root && ofRoot(root).has(column)))
  })
  return { ofRoot, ofTable }
})

export const isTracked = (schema: WriteSchema, { root }: Entity, column: Column): boolean =>
  bySchema(schema).ofRoot(root).has(column)

export const trackedColumnsIn = (schema: WriteSchema, table: Table): readonly Column[] =>
  bySchema(schema).ofTable(table)
