// What writing needs to know of types, fields and columns, worked out once.

import { cached, groupBy } from '../model/collections.ts'
import { descendsFrom } from '../model/lineage.ts'
import type {
  ApiType,
  Column,
  Entity,
  Field,
  Model,
  Navigation,
  Reference,
  Route,
  ScalarField,
} from '../model/types.ts'
import { scalarsOf } from '../read/output/prisma-properties.ts'
import { home } from './stored.ts'

export const isA = (leaf: Entity, type: ApiType): boolean => type.members.some((member) => descendsFrom(leaf, member))

export const scalarFields = cached((entity: Entity): ScalarField[] => scalarsOf(entity).map(({ field }) => field))

export const navigationsOf = cached((type: ApiType): Navigation[] =>
  [...type.fields.values()].filter((field) => field.kind === 'navigation'),
)

/** Every navigation of the model, once. */
export const allNavigations = cached((model: Model): Navigation[] => [
  ...new Set(model.entities.flatMap(navigationsOf)),
])

export const targetOf = (route: Route): Entity => (route.hops[1] ?? route.hops[0]).target

/** The row itself holds the keys behind it. */
export const isForward = (navigation: Navigation): boolean =>
  !navigation.list && navigation.routes.every(({ hops }) => hops.length === 1 && hops[0].forward)

export const pointerColumns = ({ columns, tag }: Reference): readonly Column[] =>
  tag ? [...columns, tag.column] : columns

interface Shown {
  readonly field: Field
  readonly path: readonly string[]
}

const fieldsByColumn = cached((leaf: Entity): Map<Column, Shown[]> => {
  const scalars = scalarsOf(leaf).map((shown) => ({ ...shown, column: shown.field.column }))
  const embeds = scalars.flatMap(({ path: [name = '', part], column }) =>
    part ? [{ field: leaf.fields.get(name) as Field, path: [name], column }] : [],
  )
  const relations = navigationsOf(leaf)
    .filter((field) => isForward(field) && field.origin !== 'oneOf')
    .flatMap((field) =>
      field.routes.flatMap(({ hops: [hop] }) =>
        pointerColumns(hop.reference).map((column) => ({ field, path: [field.name], column })),
      ),
    )
  return groupBy([...scalars, ...embeds, ...relations], ({ column }) => home(leaf, column))
})

/** The fields that show a column: its own, then the embedded object or relation that it is a part of. */
export const fieldsOn = (leaf: Entity, column: Column): readonly Shown[] =>
  fieldsByColumn(leaf).get(home(leaf, column)) ?? []

/** The columns that rows of this type use. A variant shares its table with columns that are not its own. */
export const columnsOf = cached((leaf: Entity): Column[] => [
  ...new Set([
    ...leaf.root.table.key,
    ...(leaf.discriminator ? [leaf.discriminator] : []),
    ...(leaf.table.kind === 'implicit' ? leaf.table.columns : []),
    ...fieldsByColumn(leaf).keys(),
  ]),
])

const keyColumns = cached((model: Model): Set<Column> => {
  const pointing = model.references.flatMap(pointerColumns)
  const unique = model.tables.flatMap((table) => table.uniques.flatMap(({ columns }) => columns))
  const derived = model.entities.flatMap((entity) =>
    [entity.discriminator ?? [], scalarFields(entity).flatMap(({ rollup, column }) => (rollup ? [column] : []))].flat(),
  )
  return new Set([...pointing, ...unique, ...derived])
})

/** Small, or needed to find related rows, and so loaded with every row that is written. */
export function isStructural(model: Model, column: Column): boolean {
  const { scalar, list, enum: asEnum } = column.type
  return (
    keyColumns(model).has(column) ||
    (!list && (!!asEnum || (scalar !== 'String' && scalar !== 'Json' && scalar !== 'Bytes')))
  )
}

/** Those with access rules, of the type or of any of its subtypes. */
export const guardedFields = cached((entity: Entity): Field[] => {
  const fields = entity.leaves.flatMap((leaf) => [...leaf.fields.values()])
  const parts = fields.flatMap((field) => (field.kind === 'embedded' ? [...field.fields.values()] : []))
  return [...new Set([...fields, ...parts])].filter((field) => field.access.length > 0)
})
