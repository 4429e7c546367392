// Generated resolvers return what the plan fetched. For a parent that no plan made, they load the field by its key.
import type { GraphQLResolveInfo } from 'graphql'
import { ApiError } from '../../model/errors.ts'
import type { ApiType, Entity } from '../../model/types.ts'
import { PLANNED } from '../../read/output/object.ts'
import type { Context } from '../context.ts'
import type { Graph } from '../graph.ts'
import { isParent, type Parent } from '../parent.ts'
import type { OutputSpec, Resolver } from '../specs.ts'
import { loadField, loadType } from './load-for-parent.ts'

/** A field of a connection, an aggregate or the like, whose value is fetched with its parent. */
export const prefetched = (spec: OutputSpec): OutputSpec => ({
  ...spec,
  generated: { kind: 'part' },
  resolve: resolvePrefetched,
})

const resolvePrefetched: Resolver = (parent, _args, _context, info) => {
  const planned = parent[PLANNED]
  return planned ? planned.values[info.path.key] : parent[info.fieldName]
}

export const rowResolver =
  (graph: Graph, leaf: Entity): Resolver =>
  (parent, _args, context, info) => {
    const planned = parent[PLANNED]
    const key = String(info.path.key)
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
    const parent: Parent = isParent(value) ? value : {}
    const known = parent[PLANNED]?.typeName ?? parent.__typename
    if (typeof known === 'string') return known
    if (type?.kind === 'entity') return loadType(graph, type, parent, context, info)
    throw new ApiError(
      'INVALID_ROW',
      `${info.parentType.name}.${info.fieldName} gave an object with no "__typename", so its type is not known.`,
    )
  }
