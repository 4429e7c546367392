// The constraints on a single row of a type, as data. `constraints/` checks them.

import { cached } from '../../model/collections.ts'
import type { Column, Entity, ScalarField } from '../../model/types.ts'
import { canonicalColumn } from '../changes/snapshot.ts'
import { type Association, associationsFrom } from './associations.ts'
import { columnsOf, fieldsOn, isRequiredColumn, referenceColumns, scalarFields } from './columns.ts'
import type { WriteSchema } from './write-schema.ts'

export interface RowConstraints {
  readonly immutable: readonly Column[]
  /** Foreign keys that no input may change, which it otherwise could by key or from the relation's other side. */
  readonly readonlyKeys: readonly Column[]
  /** Required in this type, though the table allows null. */
  readonly required: readonly Column[]
  /** `@api.enum` fields, which can show only some of their columns' values. */
  readonly enums: readonly ScalarField[]
  /** Associations whose target's existence or type the database does not check. */
  readonly unchecked: readonly Association[]
  /** Associations with an `immutable` to-one on the other side. */
  readonly immutableInverses: readonly Association[]
  /** Every column that any of the above is about. */
  readonly columns: ReadonlySet<Column>
}

function rowConstraints(schema: WriteSchema, leaf: Entity): RowConstraints {
  const associations = associationsFrom(schema.model, leaf)
  const columnsIn = (some: readonly Association[]): Column[] =>
    some.flatMap(({ reference }) => referenceColumns(reference).map((column) => canonicalColumn(leaf, column)))
  const constraints = {
    immutable: columnsOf(leaf).filter((column) => fieldsOn(leaf, column).some(({ field }) => field.immutable)),
    readonlyKeys: [...new Set(columnsIn(associations))].filter((column) =>
      // A subtype's copy of the primary key is read-only only so that the input has the key once.
      fieldsOn(leaf, column).some(
        ({ field }) =>
          field.readonly && (!leaf.root.table.key.includes(column) || (field.kind === 'scalar' && field.stamp)),
      ),
    ),
    required: columnsOf(leaf).filter((column) => column.nullable && isRequiredColumn(leaf, column)),
    enums: scalarFields(leaf).filter(({ type, column }) => type.enum && !column.type.enum),
    unchecked: associations.filter((association) => !schema.isGuaranteed(association)),
    immutableInverses: associations.filter(({ immutableInverses }) => immutableInverses.length > 0),
  }
  const columns = new Set([
    ...constraints.immutable,
    ...constraints.readonlyKeys,
    ...constraints.required,
    ...constraints.enums.map(({ column }) => column),
    ...columnsIn([...constraints.unchecked, ...constraints.immutableInverses]),
  ])
  return { ...constraints, columns }
}

const bySchema = cached((schema: WriteSchema) => cached((leaf: Entity) => rowConstraints(schema, leaf)))

export const rowConstraintsOf = (schema: WriteSchema, leaf: Entity): RowConstraints => bySchema(schema)(leaf)
