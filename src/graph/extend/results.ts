// The rows that a user's resolver returns are read again by key, through the same door as all others.
import { getTypeBrand } from '@pothos/core'
import { type GraphQLOutputType, getNamedType, getNullableType, isListType, isNonNullType } from 'graphql'
import { ApiError } from '../../model/errors.ts'
import type { ApiType, Entity } from '../../model/types.ts'
import type { KeyArgument } from '../../read/key.ts'
import { PLANNED } from '../../read/output/object.ts'
import { keyFields } from '../../read/output/prisma-properties.ts'
import { loadByKeys } from '../by-keys.ts'
import type { Graph } from '../graph.ts'
import type { Parent } from '../read/resolvers.ts'
import { keyOf } from '../read/unplanned.ts'
import { batcher } from './batches.ts'
import { shownTypes } from './models.ts'
import type { ResolverCall, UserResolver } from './resolvers.ts'

const ABSENT = Symbol('absent')

const batch = batcher<KeyArgument>()

const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && Symbol.iterator in Object(value)

/** For a field whose type is generated, or may turn out to be: an interface or union of the user's own. */
export function withRows(graph: Graph, resolve: UserResolver): UserResolver {
  return async (parent, call) => {
    const { returnType, parentType, fieldName } = call.info
    const result = await admit(graph, call, returnType, await resolve(parent, call))
    if (result !== ABSENT) return result
    if (!isNonNullType(returnType)) return null
    const message = `${parentType.name}.${fieldName} gave a ${getNamedType(returnType)} that does not exist.`
    throw new ApiError('NOT_FOUND', message)
  }
}

async function admit(graph: Graph, call: ResolverCall, type: GraphQLOutputType, value: unknown): Promise<unknown> {
  if (value === null || typeof value !== 'object' || value instanceof Error) return value
  const inner = getNullableType(type)
  if (isListType(inner)) {
    if (!isIterable(value)) return value
    const items = await Promise.all([...value].map(async (item) => admit(graph, call, inner.ofType, await item)))
    return items.filter((item) => item !== ABSENT)
  }

  const { operationContext, info } = call
  const entity = entityOf(graph, getNamedType(type).name, value as Parent)
  if (!entity || entity.root.table.key.length === 0) return value
  const key: KeyArgument = {
    kind: 'fields',
    type: entity,
    fields: keyFields(entity),
    values: keyOf(entity, value as Parent, info),
  }
  const row = await batch(operationContext, info, key, (keys) =>
    loadByKeys(graph, operationContext, info, keys, (each) => each),
  )
  // No rule can be judged on a row that is not stored.
  if (row || graph.model.guarded) return row ?? ABSENT
  return info.parentType === info.schema.getMutationType() || isStandIn(entity, value as Parent) ? value : ABSENT
}

/** A whole row that was made up, as by Pothos's `onNull`, and not one that is soft-deleted or of another subtype. */
const isStandIn = (entity: Entity, value: Parent): boolean =>
  !entity.base &&
  entity.subtypes.length === 0 &&
  !entity.softDelete &&
  entity.table.columns.length > entity.table.key.length &&
  entity.table.columns.every(({ name }) => value[name] !== undefined)

/** Where rows of several tables fit the field, the value must say which it is. */
function entityOf(graph: Graph, declared: string, value: Parent): Entity | undefined {
  const types = shownTypes(graph, null)
  const named = (name: unknown): ApiType | undefined =>
    types.get(name as string) ?? types.get(graph.names.own(`${name}`))
  const brand = getTypeBrand(value)
  const said = value[PLANNED]?.typeName ?? value.__typename ?? (typeof brand === 'string' ? brand : undefined)
  return [types.get(declared), said ? named(said) : undefined].find((type) => type?.kind === 'entity')
}
