// The list, connection and aggregate fields over many rows. They are the same at the root and on a navigation.
import type { ApiType, Navigation } from '../../model/types.ts'
import { isKeyed } from '../exposed.ts'
import { type Graph, oncePerGraph, perGraph } from '../graph.ts'
import type { InputSpecs, OutputRef, OutputSpec } from '../specs.ts'
import { aggregateType } from './aggregates.ts'
import { whereInput } from './filters.ts'
import { orderInput } from './orders.ts'
import { prefetched } from './resolvers.ts'

export const hasSoftDelete = (type: ApiType | undefined): boolean =>
  type?.leaves.some((leaf) => leaf.softDelete) ?? false

export const deletedArgs = (softDeletes: boolean): InputSpecs =>
  softDeletes ? { withDeleted: { type: 'Boolean', description: 'Also gives rows that are marked as deleted.' } } : {}

const pageInfoType = oncePerGraph((graph) =>
  graph.object(graph.names.own('PageInfo'), undefined, () => ({
    hasNextPage: prefetched({ type: 'Boolean' }),
    hasPreviousPage: prefetched({ type: 'Boolean' }),
    startCursor: prefetched({ type: 'String', nullable: true }),
    endCursor: prefetched({ type: 'String', nullable: true }),
  })),
)

interface ListOptions {
  readonly softDeletes: boolean
  /** The type of the join rows, which edges then expose. */
  readonly link?: ApiType
  /** Gives the GraphQL type of a type's rows. It is passed in, since those types have lists among their fields. */
  readonly typeRef: (graph: Graph, type: ApiType) => OutputRef
}

const connectionsByLink = perGraph((_graph, _type: ApiType) => new Map<ApiType | undefined, OutputRef>())

function connectionType(graph: Graph, type: ApiType, { link, typeRef }: ListOptions): OutputRef {
  const connections = connectionsByLink(graph, type)
  const stem = (link?.name ?? '') + type.name
  const edge = (): OutputRef =>
    graph.object(graph.names.type(stem, 'Edge'), undefined, () => ({
      cursor: prefetched({ type: 'String' }),
      node: prefetched({ type: typeRef(graph, type) }),
      link: link && prefetched({ type: typeRef(graph, link), description: 'The join row that leads to the node.' }),
    }))
  const connection =
    connections.get(link) ??
    graph.object(graph.names.type(stem, 'Connection'), undefined, () => ({
      totalCount: prefetched({ type: 'Int' }),
      nodes: prefetched({ type: typeRef(graph, type), list: true }),
      edges: prefetched({ type: edge(), list: true }),
      pageInfo: prefetched({ type: pageInfoType(graph) }),
    }))
  connections.set(link, connection)
  return connection
}

export interface ListSpecs {
  readonly list: OutputSpec
  readonly connection: OutputSpec | undefined
  readonly aggregate: OutputSpec
}

export function listSpecs(graph: Graph, of: ApiType | Navigation, options: ListOptions): ListSpecs {
  const type = of.kind === 'navigation' ? of.target : of
  const order = orderInput(graph, type)
  const filter: InputSpecs = { where: { type: whereInput(graph, type) }, ...deletedArgs(options.softDeletes) }
  const sorted: InputSpecs = { ...filter, orderBy: order && { type: order, list: true }, first: { type: 'Int' } }
  const paged: InputSpecs = { ...sorted, after: { type: 'String' }, last: { type: 'Int' }, before: { type: 'String' } }
  return {
    list: {
      type: options.typeRef(graph, type),
      list: true,
      args: { ...sorted, skip: { type: 'Int' } },
      generated: { kind: 'list', of },
    },
    connection: isKeyed(type)
      ? { type: connectionType(graph, type, options), args: paged, generated: { kind: 'connection', of } }
      : undefined,
    aggregate: { type: aggregateType(graph, type), args: filter, generated: { kind: 'aggregate', of } },
  }
}
