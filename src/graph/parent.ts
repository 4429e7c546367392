// What a resolver gets as its parent: an object that a plan made, or any object with a key, such as a row from Prisma
// Client.
import type { GraphQLResolveInfo } from 'graphql'
import { fromPrisma } from '../db/prisma-values.ts'
import { ApiError } from '../model/errors.ts'
import type { Entity, Table, ValueType } from '../model/types.ts'
import type { PLANNED, PlannedObject } from '../read/output/object.ts'
import { KEY, keyFields } from '../read/output/prisma-properties.ts'

export interface Parent {
  readonly [PLANNED]?: PlannedObject
  readonly [KEY]?: readonly unknown[]
  readonly [property: string]: unknown
}

export const isParent = (value: unknown): value is Parent => typeof value === 'object' && value !== null

/** The entity's primary key as one of its tables names it. A subtype's table may use other names than the root's. */
export const keyPropertiesOf = (entity: Entity, table: Table): { name: string; type: ValueType }[] =>
  keyFields(entity).flatMap(({ type }, index) => {
    const column = table.key[index]
    return column ? [{ name: column.name, type }] : []
  })

/** The values of the entity's `keyFields`, from a row of any of its tables. */
export function keyOfParent(entity: Entity, parent: Parent, info: GraphQLResolveInfo): readonly unknown[] {
  if (parent[KEY]) return parent[KEY]
  const table = entity.tables.findLast(({ key }) => key.length > 0 && key.every(({ name }) => parent[name] != null))
  if (table) return keyPropertiesOf(entity, table).map(({ name, type }) => fromPrisma(type, parent[name]))
  const names = entity.root.table.key.map(({ name }) => name).join(' and ') || 'a key'
  throw new ApiError(
    'INVALID_ROW',
    `A resolver gave a ${entity.name} without ${names}, so "${info.fieldName}" cannot be loaded for it.`,
  )
}
