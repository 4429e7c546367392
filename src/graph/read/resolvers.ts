// A resolver gives what the plan fetched. For a parent that came from elsewhere, it loads the field by the parent's key.
import type { GraphQLResolveInfo } from 'graphql'
import { ApiError } from '../../model/errors.ts'
import type { ApiType, Entity } from '../../model/types.ts'
import { PLANNED, type PlannedObject } from '../../read/output/object.ts'
import type { KEY } from '../../read/output/prisma-properties.ts'
import type { Context } from '../context.ts'
import type { Graph } from '../graph.ts'
import type { OutputSpec, Resolver } from '../specs.ts'
import { loadField, loadType } from './unplanned.ts'

export interface Parent {
  readonly [PLANNED]?: PlannedObject
  readonly [KEY]?: readonly unknown[]
  readonly [property: string]: unknown
}

/** A field of a connection, an aggregate or the like. */
export const part = (spec: OutputSpec): OutputSpec => ({ ...spec, generated: { kind: 'part' }, resolve: resolvePart })

const resolvePart: Resolver<Parent> = (parent, _args, _context, info) => {
  const planned = parent[PLANNED]
  return planned ? planned.values[info.path.key] : parent[info.fieldName]
}

export const rowResolver =
  (graph: Graph, leaf: Entity): Resolver<Parent> =>
  (parent, _args, context, info) => {
    const planned = parent[PLANNED]
    const key = info.path.key as string
    if (planned && planned.nodes.get(key) === info.fieldNodes[0]) return planned.values[key]
    return loadField(graph, leaf, parent, context, info)
  }

export const rootResolver =
  (graph: Graph): Resolver =>
  (_parent, _args, context, info) =>
    graph.reader.resolveRoot(graph.operationContextOf(context, info), info)

export const typeResolver =
  (graph: Graph, type: ApiType | undefined) =>
  (value: unknown, context: Context, info: GraphQLResolveInfo): string | Promise<string> => {
    const parent = value as Parent
    const known = parent[PLANNED]?.typeName ?? parent.__typename
    if (typeof known === 'string') return known
    if (type?.kind === 'entity') return loadType(graph, type, parent, context, info)
    throw new ApiError(
      'INVALID_ROW',
      `${info.parentType.name}.${info.fieldName} gave an object with no "__typename", so its type is not known.`,
    )
  }
