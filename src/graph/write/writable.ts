// Which types and fields the mutations offer.

import type { ApiType, Column, Entity, Field, Model, Navigation, ScalarField } from '../../model/types.ts'
import { canonicalColumn } from '../../write/changes/snapshot.ts'
import { associationsFrom } from '../../write/plan/associations.ts'
import { columnsOf, fieldsOn, isForward, referenceColumns } from '../../write/plan/columns.ts'
import { isClosedToInput } from '../../write/plan/input-fields.ts'
import { isPosition } from '../../write/plan/orderings.ts'
import { exposedFields, isExposed, isFieldExposed } from '../exposed.ts'

export type WriteMode = 'create' | 'update'

/** Heirloom sets its value. */
const isManaged = (leaf: Entity, field: ScalarField): boolean =>
  !!(field.rollup || field.stamp?.on.includes('create') || field === leaf.version || field === leaf.softDelete)

/** The column gets a value even if the input leaves it out: by a default, from Heirloom, or through a relation. */
export function isSupplied(model: Model, leaf: Entity, column: Column): boolean {
  if (
    column.default ||
    column.updatedAt ||
    column.type.list ||
    column === leaf.discriminator ||
    isPosition(model, column)
  )
    return true
  if (fieldsOn(leaf, column).some(({ field }) => field.kind === 'scalar' && isManaged(leaf, field))) return true
  return associationsFrom(model, leaf).some(({ reference }) =>
    referenceColumns(reference).some((other) => canonicalColumn(leaf, other) === column),
  )
}

/** What keeps rows of this type from being created, if anything does. */
export function createBlocker(model: Model, leaf: Entity): { name: string; location: Field['location'] } | undefined {
  if (leaf.tables.some(({ uncreatable }) => uncreatable))
    return { name: 'a column that Prisma ignores or does not support', location: leaf.location }
  const unsettable = columnsOf(leaf).find((column) => {
    const fields = fieldsOn(leaf, column).flatMap(({ field }) => (field.kind === 'scalar' ? [field] : []))
    const isRequired = !column.nullable || fields.some(({ required }) => required)
    return isRequired && !isSupplied(model, leaf, column) && fields.every(({ hidden, readonly }) => hidden || readonly)
  })
  return unsettable && { name: `"${unsettable.name}"`, location: unsettable.location }
}

const isWritable = (leaf: Entity): boolean => isExposed(leaf) && !leaf.readonly && leaf.root.table.key.length > 0

export const creatableLeaves = (model: Model, type: ApiType): Entity[] =>
  type.leaves.filter((leaf) => isWritable(leaf) && !createBlocker(model, leaf))
export const isUpdatable = (type: ApiType): boolean => type.leaves.some((leaf) => isWritable(leaf) && !leaf.immutable)

/** A `values` list creates a row from each bare value, which cannot name a subtype. */
const takesValues = ({ values, target }: Navigation): boolean =>
  !values?.readonly && target.kind === 'entity' && target.subtypes.length === 0

function canWriteNavigation(leaf: Entity, navigation: Navigation, mode: WriteMode): boolean {
  const { routes, origin } = navigation
  if (origin === 'tree' || origin === 'temporal') return false
  if (navigation.values && !takesValues(navigation)) return false
  if (!isForward(navigation))
    return routes.every(({ hops: [first, second] }) => !first.forward && (second?.forward ?? true))
  // Some columns of the foreign key may be read-only, so long as one is not.
  const isReadonlyColumn = (column: Column): boolean =>
    fieldsOn(leaf, column).some(({ field }) => field.kind === 'scalar' && isClosedToInput(field, mode))
  return routes.every(({ hops }) => !hops[0].reference.columns.every(isReadonlyColumn))
}

export function canWrite(leaf: Entity, field: Field, mode: WriteMode): boolean {
  if (!isFieldExposed(field) || isClosedToInput(field, mode)) return false
  if (field.kind === 'embedded') return exposedFields(field).some((part) => canWrite(leaf, part, mode))
  return field.kind !== 'navigation' || canWriteNavigation(leaf, field, mode)
}

/** On an interface, the fields that are writable on every member. */
export const writableFields = (type: ApiType, mode: WriteMode): Field[] =>
  exposedFields(type).filter(({ name }) =>
    type.members.every((member) => {
      const field = member.fields.get(name)
      return field !== undefined && canWrite(member, field, mode)
    }),
  )
