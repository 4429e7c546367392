// Loads what no plan has fetched, by the parent's key: the fields of an object that a user's resolver returned.
import DataLoader from 'dataloader'
import { type FieldNode, type GraphQLResolveInfo, isNonNullType, responsePathAsArray } from 'graphql'
import { fromPrisma } from '../../db/prisma-values.ts'
import { ApiError } from '../../model/errors.ts'
import type { Entity } from '../../model/types.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import { PLANNED } from '../../read/output/object.ts'
import { keyFields } from '../../read/output/prisma-properties.ts'
import type { Context } from '../context.ts'
import type { Graph } from '../graph.ts'
import { isParent, keyOfParent, type Parent } from '../parent.ts'
import { followForeignKey } from './follow-foreign-key.ts'

interface RowRequest {
  readonly key: readonly unknown[]
  readonly info: GraphQLResolveInfo
}

class ParentLoaders {
  readonly byPath = new Map<string, DataLoader<RowRequest, unknown>>()
}

/**
 * Runs one statement for all the parents at one path of the response, list indexes aside. With `withField` it selects
 * the fields that they ask for, and without it only their types.
 */
async function load(
  graph: Graph,
  entity: Entity,
  parent: Parent,
  operationContext: OperationContext,
  info: GraphQLResolveInfo,
  withField: boolean,
): Promise<Parent | null> {
  const path = responsePathAsArray(withField ? info.path.prev : info.path).filter((step) => typeof step === 'string')
  const name = `${entity.name} ${withField} ${path}`
  const { byPath } = operationContext.local(ParentLoaders)
  let loader = byPath.get(name)
  if (!loader) {
    loader = new DataLoader((requests) => loadBatch(graph, entity, operationContext, requests, withField), {
      cache: false,
    })
    byPath.set(name, loader)
  }
  const row = await loader.load({ key: keyOfParent(entity, parent, info), info })
  if (row instanceof Error) throw row
  return isParent(row) ? row : null
}

async function loadBatch(
  graph: Graph,
  entity: Entity,
  operationContext: OperationContext,
  requests: readonly RowRequest[],
  withField: boolean,
): Promise<unknown[]> {
  const [first] = requests
  if (!first) return []
  const fields = new Map<string, readonly FieldNode[]>(
    withField ? requests.map(({ info }) => [String(info.path.key), info.fieldNodes]) : [],
  )
  const keys = new Map(requests.map(({ key }) => [JSON.stringify(key), key]))
  const rows = await graph.reader.loadByKey(
    operationContext,
    { entity, fields: keyFields(entity) },
    [...keys.values()],
    {
      request: first.info,
      wanted: { fields },
    },
  )
  const byKey = new Map([...keys.keys()].map((key, index) => [key, rows[index]]))
  return requests.map(({ key }) => byKey.get(JSON.stringify(key)))
}

const notFound = (entity: Entity, info: GraphQLResolveInfo): ApiError =>
  new ApiError(
    'NOT_FOUND',
    `A resolver gave a ${entity.name} that does not exist, so "${info.fieldName}" cannot be loaded for it.`,
  )

/** The value of a generated field: from the parent's own property where that will do, or else from the database. */
export async function loadField(
  graph: Graph,
  leaf: Entity,
  parent: Parent,
  context: Context,
  info: GraphQLResolveInfo,
): Promise<unknown> {
  const field = leaf.fields.get(info.fieldName)
  // Under access rules, only the database can say whether the caller may see the row.
  const mayUseParent =
    field?.kind === 'scalar' &&
    !field.fallback &&
    field.access.length === 0 &&
    !parent[PLANNED] &&
    !graph.model.hasAccessRules
  const fromParent =
    mayUseParent && parent[field.column.name] !== undefined
      ? () => fromPrisma(field.type, parent[field.column.name])
      : undefined
  // Prisma Client rounds these two, so the stored value comes first.
  if (fromParent && field?.kind === 'scalar' && field.type.scalar !== 'DateTime' && field.type.scalar !== 'Json')
    return fromParent()

  const planned = (await load(graph, leaf, parent, graph.operationContextOf(context, info), info, true))?.[PLANNED]
  if (planned) return planned.values[info.path.key]
  if (fromParent) return fromParent()
  const target = graph.model.hasAccessRules
    ? null
    : await followForeignKey(graph, field, parent, graph.operationContextOf(context, info), info)
  if (target) return target
  if (isNonNullType(info.returnType)) throw notFound(leaf, info)
  return null
}

/** The row with all its columns, for a field with a resolver of its own. */
export async function loadParent(
  graph: Graph,
  leaf: Entity,
  parent: Parent,
  operationContext: OperationContext,
  info: GraphQLResolveInfo,
): Promise<Parent> {
  const row = await load(graph, leaf, parent, operationContext, info, true)
  if (!row && graph.model.hasAccessRules) throw notFound(leaf, info)
  return row ?? parent
}

export async function loadType(
  graph: Graph,
  entity: Entity,
  parent: Parent,
  context: Context,
  info: GraphQLResolveInfo,
): Promise<string> {
  const planned = (await load(graph, entity, parent, graph.operationContextOf(context, info), info, false))?.[PLANNED]
  if (planned) return planned.typeName
  // A row that has just been deleted still holds its discriminator.
  const { discriminator: column } = entity
  const prismaTag = column && !graph.model.hasAccessRules ? parent[column.name] : undefined
  const tag = column?.type.enum?.values.find(({ prisma }) => prisma === prismaTag)?.stored ?? prismaTag
  const leaf = entity.leaves.find(({ tags, hidden }) => !hidden && tags.some((stored) => stored === tag))
  if (!leaf) throw notFound(entity, info)
  return graph.names.own(leaf.name)
}
