// Makes the graph an Apollo Federation 2 subgraph.
import type { Entity } from '../../model/types.ts'
import { isExposed, isKeyed } from '../exposed.ts'
import type { Graph, GraphModule } from '../graph.ts'
import { loadByKeys } from '../load-by-keys.ts'
import { objectRef } from '../read/objects.ts'
import { typeResolver } from '../read/resolvers.ts'
import { literalValue } from '../scalars.ts'
import { addDirectives, printSdl, printWith } from '../sdl.ts'
import { keySelections, representationParser } from './keys.ts'
import { printSubgraph } from './subgraph-sdl.ts'

export const federation: GraphModule = (graph) => {
  const keyed = graph.model.entities.filter((entity) => isExposed(entity) && isKeyed(entity))
  const entities = new Map(keyed.map((entity) => [graph.names.own(entity.name), entity]))
  graph.addRoot('Query', '_service', {
    type: graph.object('_Service', undefined, () => ({
      sdl: { type: 'String', resolve: (_parent, _args, _context, { schema }) => printSdl(schema) },
    })),
    resolve: () => ({}),
  })
  if (entities.size > 0) addEntities(graph, entities)

  graph.finish((schema) => {
    for (const [name, entity] of entities)
      addDirectives(schema.getType(name), { key: keySelections(entity).map((fields) => ({ fields })) })
    addDirectives(schema.getType(graph.names.own('PageInfo')), { shareable: {} })
    printWith(schema, (printed) => printSubgraph(printed, new Set(entities.keys())))
    return schema
  })
}

function addEntities(graph: Graph, entities: ReadonlyMap<string, Entity>): void {
  const { builder } = graph
  const objects = [...entities.values()].filter(({ subtypes }) => subtypes.length === 0)
  const any = graph.scalar('_Any', { serialize: unchanged, parseValue: unchanged, parseLiteral: literalValue })
  const parse = representationParser(entities)
  graph.addRoot('Query', '_entities', {
    type: builder.unionType('_Entity', {
      types: objects.map((entity) => objectRef(graph, entity)),
      resolveType: typeResolver(graph, undefined),
    }),
    list: true,
    nullableItems: true,
    args: { representations: { type: any, list: true, required: true } },
    resolve: (_parent, { representations }, context, info) =>
      Array.isArray(representations) &&
      loadByKeys(graph, graph.operationContextOf(context, info), info, representations, parse),
  })
}

const unchanged = (value: unknown): unknown => value
