// Any object with a key is a valid parent: what a user's resolver returned, or a row from Prisma Client.
import DataLoader from 'dataloader'
import { type FieldNode, type GraphQLResolveInfo, isNonNullType, responsePathAsArray } from 'graphql'
import { fromPrisma } from '../../db/prisma-values.ts'
import { ApiError } from '../../model/errors.ts'
import type { Column, Entity } from '../../model/types.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import { PLANNED } from '../../read/output/object.ts'
import { KEY, keyFields } from '../../read/output/prisma-properties.ts'
import type { Context } from '../context.ts'
import type { Graph } from '../graph.ts'
import type { Parent } from './resolvers.ts'
import { followGiven } from './unstored.ts'

interface Need {
  readonly key: readonly unknown[]
  readonly info: GraphQLResolveInfo
}

const loaders = new WeakMap<OperationContext, Map<string, DataLoader<Need, unknown>>>()

/** The values of `keyFields`, from a row of any of the type's tables. */
export function keyOf(entity: Entity, parent: Parent, info: GraphQLResolveInfo): readonly unknown[] {
  if (parent[KEY]) return parent[KEY]
  const table = entity.tables.findLast(({ key }) => key.length > 0 && key.every(({ name }) => parent[name] != null))
  if (table)
    return keyFields(entity).map(({ type }, place) => fromPrisma(type, parent[(table.key[place] as Column).name]))
  const names = entity.root.table.key.map((column: Column) => column.name).join(' and ') || 'a key'
  throw new ApiError(
    'INVALID_ROW',
    `A resolver gave a ${entity.name} without ${names}, so "${info.fieldName}" cannot be loaded for it.`,
  )
}

/** One statement for all the parents at one place in the operation, with all the fields that they ask for. */
async function load(
  graph: Graph,
  entity: Entity,
  parent: Parent,
  operationContext: OperationContext,
  info: GraphQLResolveInfo,
  withField: boolean,
): Promise<Parent | null> {
  const place = responsePathAsArray(withField ? info.path.prev : info.path).filter((step) => typeof step === 'string')
  const name = `${entity.name} ${withField} ${place}`
  const byPlace = loaders.get(operationContext) ?? new Map<string, DataLoader<Need, unknown>>()
  let loader = byPlace.get(name)
  if (!loader) {
    loader = new DataLoader((needs) => loadTogether(graph, entity, operationContext, needs, withField), {
      cache: false,
    })
    loaders.set(operationContext, byPlace.set(name, loader))
  }
  const row = await loader.load({ key: keyOf(entity, parent, info), info })
  if (row instanceof Error) throw row
  return row as Parent | null
}

async function loadTogether(
  graph: Graph,
  entity: Entity,
  operationContext: OperationContext,
  needs: readonly Need[],
  withField: boolean,
): Promise<unknown[]> {
  const fields = new Map<string, readonly FieldNode[]>(
    withField ? needs.map(({ info }) => [info.path.key as string, info.fieldNodes]) : [],
  )
  const keys = new Map(needs.map(({ key }) => [JSON.stringify(key), key]))
  const rows = await graph.reader.loadByKey(
    operationContext,
    { entity, fields: keyFields(entity) },
    [...keys.values()],
    {
      request: (needs[0] as Need).info,
      wanted: { fields },
    },
  )
  const byKey = new Map([...keys.keys()].map((key, place) => [key, rows[place]]))
  return needs.map(({ key }) => byKey.get(JSON.stringify(key)))
}

const missing = (entity: Entity, info: GraphQLResolveInfo): ApiError =>
  new ApiError(
    'NOT_FOUND',
    `A resolver gave a ${entity.name} that does not exist, so "${info.fieldName}" cannot be loaded for it.`,
  )

export async function loadField(
  graph: Graph,
  leaf: Entity,
  parent: Parent,
  context: Context,
  info: GraphQLResolveInfo,
): Promise<unknown> {
  const field = leaf.fields.get(info.fieldName)
  // Under access rules, only the database can say whether the caller may see the row.
  const isOwn =
    field?.kind === 'scalar' && !field.fallback && field.access.length === 0 && !parent[PLANNED] && !graph.model.guarded
  const given =
    isOwn && parent[field.column.name] !== undefined
      ? () => fromPrisma(field.type, parent[field.column.name])
      : undefined
  // Prisma Client rounds these two, so the stored value comes first.
  if (given && field?.kind === 'scalar' && field.type.scalar !== 'DateTime' && field.type.scalar !== 'Json')
    return given()

  const planned = (await load(graph, leaf, parent, graph.operationContextOf(context, info), info, true))?.[PLANNED]
  if (planned) return planned.values[info.path.key]
  if (given) return given()
  const target = graph.model.guarded
    ? null
    : await followGiven(graph, field, parent, graph.operationContextOf(context, info), info)
  if (target) return target
  if (isNonNullType(info.returnType)) throw missing(leaf, info)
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
  if (!row && graph.model.guarded) throw missing(leaf, info)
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
  const given = column && !graph.model.guarded ? parent[column.name] : undefined
  const tag = column?.type.enum?.values.find(({ prisma }) => prisma === given)?.stored ?? given
  const leaf = entity.leaves.find(({ tags, hidden }) => !hidden && tags.includes(tag as string))
  if (!leaf) throw missing(entity, info)
  return graph.names.own(leaf.name)
}
