// How a model's fields map to its columns, worked out once.

import { cached, groupBy } from '../../model/collections.ts'
import { descendsFrom } from '../../model/lineage.ts'
import type {
  ApiType,
  Column,
  Entity,
  Field,
  Hop,
  Model,
  Navigation,
  Reference,
  Route,
  ScalarField,
} from '../../model/types.ts'
import { scalarsOf } from '../../read/output/prisma-properties.ts'
import { canonicalColumn } from '../changes/snapshot.ts'

export const isA = (leaf: Entity, type: ApiType): boolean =>
  leaf === type || type.members.some((member) => descendsFrom(leaf, member))

/** With those of embedded objects. */
export const scalarFields = cached((entity: Entity): ScalarField[] => scalarsOf(entity).map(({ field }) => field))

export const navigationsOf = cached((type: ApiType): Navigation[] =>
  [...type.fields.values()].filter((field) => field.kind === 'navigation'),
)

/** Every navigation of the model, once. */
export const allNavigations = cached((model: Model): Navigation[] => [
  ...new Set(model.entities.flatMap(navigationsOf)),
])

export const firstHops = (navigation: Navigation): Hop[] => navigation.routes.map(({ hops }) => hops[0])

export const routeTarget = (route: Route): Entity => (route.hops[1] ?? route.hops[0]).target

/** A to-one whose foreign key the row itself holds. */
export const isForward = (navigation: Navigation): boolean =>
  !navigation.list && navigation.routes.every(({ hops }) => hops.length === 1 && hops[0].forward)

/** With a link's type column. */
export const referenceColumns = ({ columns, tag }: Reference): readonly Column[] =>
  tag ? [...columns, tag.column] : columns

export interface FieldAtPath {
  readonly field: Field
  readonly path: readonly string[]
}

const fieldsByColumn = cached((leaf: Entity): Map<Column, FieldAtPath[]> => {
  const scalars = scalarsOf(leaf).map((found) => ({ ...found, column: found.field.column }))
  const embeds = scalars.flatMap(({ path: [name = '', part], column }) => {
    const field = leaf.fields.get(name)
    return part && field ? [{ field, path: [name], column }] : []
  })
  const relations = navigationsOf(leaf)
    .filter((field) => isForward(field) && field.origin !== 'oneOf')
    .flatMap((field) =>
      firstHops(field).flatMap(({ reference }) =>
        referenceColumns(reference).map((column) => ({ field, path: [field.name], column })),
      ),
    )
  return groupBy([...scalars, ...embeds, ...relations], ({ column }) => canonicalColumn(leaf, column))
})

/** The fields that show a column: its own, then the embedded object or relation that it is a part of. */
export const fieldsOn = (leaf: Entity, column: Column): readonly FieldAtPath[] =>
  fieldsByColumn(leaf).get(canonicalColumn(leaf, column)) ?? []

/** The columns that rows of this type use. A variant shares its table with columns that are not its own. */
export const columnsOf = cached((leaf: Entity): Column[] => [
  ...new Set([
    ...leaf.root.table.key,
    ...(leaf.discriminator ? [leaf.discriminator] : []),
    ...(leaf.table.kind === 'implicit' ? leaf.table.columns : []),
    ...fieldsByColumn(leaf).keys(),
  ]),
])

const columnSet = cached((leaf: Entity) => new Set(columnsOf(leaf)))

export const hasColumn = (leaf: Entity, column: Column): boolean => columnSet(leaf).has(canonicalColumn(leaf, column))

/** The column may be null in the table, where another variant has no use for it, and still not in this type's rows. */
export const isRequiredColumn = (leaf: Entity, column: Column): boolean =>
  !column.nullable || fieldsOn(leaf, column).some(({ field }) => field.kind !== 'embedded' && field.required)

/** The fields with access rules, of the type or of any of its subtypes. */
export const fieldsWithAccessRules = cached((entity: Entity): Field[] => {
  const fields = entity.leaves.flatMap((leaf) => [...leaf.fields.values()])
  const parts = fields.flatMap((field) => (field.kind === 'embedded' ? [...field.fields.values()] : []))
  return [...new Set([...fields, ...parts])].filter((field) => field.access.length > 0)
})

export const isAutoincrement = ({ default: declared }: Column): boolean =>
  declared?.kind === 'function' && declared.name === 'autoincrement'
