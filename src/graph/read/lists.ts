// The three ways to read many rows, the same at the root and on a relation.
import type { ApiType, Navigation } from '../../model/types.ts'
import { type Graph, perGraph } from '../graph.ts'
import { isKeyed } from '../shown.ts'
import type { InputSpecs, OutputRef, OutputSpec } from '../specs.ts'
import { whereInput } from './filters.ts'
import { aggregateType } from './measures.ts'
import { typeRef } from './objects.ts'
import { orderInput } from './orders.ts'
import { part } from './resolvers.ts'

export const hasSoftDelete = (type: ApiType | undefined): boolean =>
  type?.leaves.some((leaf) => leaf.softDelete) ?? false

export const deletedArgs = (softDeletes: boolean): InputSpecs =>
  softDeletes ? { withDeleted: { type: 'Boolean', description: 'Also gives rows that are marked as deleted.' } } : {}

const pageInfoType = perGraph((graph, _: null) =>
  graph.object(graph.names.own('PageInfo'), undefined, () => ({
    hasNextPage: part({ type: 'Boolean' }),
    hasPreviousPage: part({ type: 'Boolean' }),
    startCursor: part({ type: 'String', nullable: true }),
    endCursor: part({ type: 'String', nullable: true }),
  })),
)

const connections = perGraph((graph, type: ApiType) => {
  const byLink = new Map<ApiType | undefined, OutputRef>()
  return (link: ApiType | undefined): OutputRef => {
    const stem = (link?.name ?? '') + type.name
    const edge = (): OutputRef =>
      graph.object(graph.names.type(stem, 'Edge'), undefined, () => ({
        cursor: part({ type: 'String' }),
        node: part({ type: typeRef(graph, type) }),
        link: link && part({ type: typeRef(graph, link), description: 'The join row that leads to the node.' }),
      }))
    const connection =
      byLink.get(link) ??
      graph.object(graph.names.type(stem, 'Connection'), undefined, () => ({
        totalCount: part({ type: 'Int' }),
        nodes: part({ type: typeRef(graph, type), list: true }),
        edges: part({ type: edge(), list: true }),
        pageInfo: part({ type: pageInfoType(graph, null) }),
      }))
    byLink.set(link, connection)
    return connection
  }
})

export interface ListSpecs {
  readonly list: OutputSpec
  readonly connection: OutputSpec | undefined
  readonly aggregate: OutputSpec
}

export function listSpecs(
  graph: Graph,
  of: ApiType | Navigation,
  options: { softDeletes: boolean; link?: ApiType },
): ListSpecs {
  const type = of.kind === 'navigation' ? of.target : of
  const order = orderInput(graph, type)
  const filter: InputSpecs = { where: { type: whereInput(graph, type) }, ...deletedArgs(options.softDeletes) }
  const sorted: InputSpecs = { ...filter, orderBy: order && { type: order, list: true }, first: { type: 'Int' } }
  const paged: InputSpecs = { ...sorted, after: { type: 'String' }, last: { type: 'Int' }, before: { type: 'String' } }
  return {
    list: {
      type: typeRef(graph, type),
      list: true,
      args: { ...sorted, skip: { type: 'Int' } },
      generated: { kind: 'list', of },
    },
    connection: isKeyed(type)
      ? { type: connections(graph, type)(options.link), args: paged, generated: { kind: 'connection', of } }
      : undefined,
    aggregate: { type: aggregateType(graph, type), args: filter, generated: { kind: 'aggregate', of } },
  }
}
