// The rows that a user's resolver returns are read again by key, so that access rules and soft delete apply to them.
import { getTypeBrand } from '@pothos/core'
import { type GraphQLOutputType, getNamedType, getNullableType, isListType, isNonNullType } from 'graphql'
import { ApiError } from '../../model/errors.ts'
import type { ApiType, Entity } from '../../model/types.ts'
import type { KeyArgument } from '../../read/key.ts'
import { PLANNED } from '../../read/output/object.ts'
import { keyFields } from '../../read/output/prisma-properties.ts'
import type { Graph } from '../graph.ts'
import { loadByKeys } from '../load-by-keys.ts'
import { isParent, keyOfParent, type Parent } from '../parent.ts'
import { batcher } from './batcher.ts'
import { exposedTypes } from './prisma-models.ts'
import type { ResolverCall, UserResolver } from './resolvers.ts'

/** Stands for a row that does not exist, or that the caller may not read. A list leaves it out. */
const ABSENT = Symbol('absent')

const batch = batcher<KeyArgument>()

const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && Symbol.iterator in Object(value)

/** For a field whose type is generated, or may turn out to be: an interface or union of the user's own. */
export function withReloadedRows(graph: Graph, resolve: UserResolver): UserResolver {
  return async (parent, call) => {
    const { returnType, parentType, fieldName } = call.info
    const result = await reload(graph, call, returnType, await resolve(parent, call))
    if (result !== ABSENT) return result
    if (!isNonNullType(returnType)) return null
    const message = `${parentType.name}.${fieldName} gave a ${getNamedType(returnType)} that does not exist.`
    throw new ApiError('NOT_FOUND', message)
  }
}

async function reload(graph: Graph, call: ResolverCall, type: GraphQLOutputType, value: unknown): Promise<unknown> {
  if (!isParent(value) || value instanceof Error) return value
  const inner = getNullableType(type)
  if (isListType(inner)) {
    if (!isIterable(value)) return value
    const items = await Promise.all([...value].map(async (item) => reload(graph, call, inner.ofType, await item)))
    return items.filter((item) => item !== ABSENT)
  }

  const { operationContext, info } = call
  const entity = entityOf(graph, getNamedType(type).name, value)
  if (!entity || entity.root.table.key.length === 0) return value
  const key: KeyArgument = {
    kind: 'fields',
    type: entity,
    fields: keyFields(entity),
    values: keyOfParent(entity, value, info),
  }
  const row = await batch(operationContext, info, key, (keys) =>
    loadByKeys(graph, operationContext, info, keys, (each) => each),
  )
  // Access rules cannot be checked on a row that is not stored.
  if (row || graph.model.hasAccessRules) return row ?? ABSENT
  return info.parentType === info.schema.getMutationType() || isPlaceholder(entity, value) ? value : ABSENT
}

/** A complete row that the resolver made up, as with Pothos's `onNull`: not one soft-deleted or of another subtype. */
const isPlaceholder = (entity: Entity, value: Parent): boolean =>
  !entity.base &&
  entity.subtypes.length === 0 &&
  !entity.softDelete &&
  entity.table.columns.length > entity.table.key.length &&
  entity.table.columns.every(({ name }) => value[name] !== undefined)

/** Where the field's type spans several tables, the value must name its own type. */
function entityOf(graph: Graph, declared: string, value: Parent): Entity | undefined {
  const types = exposedTypes(graph)
  const named = (name: unknown): ApiType | undefined =>
    types.get(String(name)) ?? types.get(graph.names.own(String(name)))
  const brand = getTypeBrand(value)
  const typeName = value[PLANNED]?.typeName ?? value.__typename ?? (typeof brand === 'string' ? brand : undefined)
  return [types.get(declared), typeName ? named(typeName) : undefined].find((type) => type?.kind === 'entity')
}
