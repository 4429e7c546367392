// Makes the graph an Apollo Federation 2 subgraph.
import type { ObjectRef } from '@pothos/core'
import type { Entity } from '../../model/types.ts'
import { loadByKeys } from '../by-keys.ts'
import type { Graph, GraphModule } from '../graph.ts'
import { typeRef } from '../read/objects.ts'
import { typeResolver } from '../read/resolvers.ts'
import { literalValue } from '../scalars.ts'
import { addDirectives, printSdl, printWith } from '../sdl.ts'
import { isKeyed, isShown } from '../shown.ts'
import type { InputRef, Types } from '../specs.ts'
import { keySelections, representationParser } from './keys.ts'
import { printSubgraph } from './subgraph-sdl.ts'

export const federation: GraphModule = (graph) => {
  const keyed = graph.model.entities.filter((entity) => isShown(entity) && isKeyed(entity))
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
  const scalar = builder.scalarType as (name: string, options: object) => InputRef
  const any = scalar.call(builder, '_Any', { serialize: same, parseValue: same, parseLiteral: literalValue })
  const parse = representationParser(entities)
  graph.addRoot('Query', '_entities', {
    type: builder.unionType('_Entity', {
      types: objects.map((entity) => typeRef(graph, entity) as ObjectRef<Types, unknown>),
      resolveType: typeResolver(graph, undefined),
    }),
    list: true,
    nullableItems: true,
    args: { representations: { type: any, list: true, required: true } },
    resolve: (_parent, { representations }, context, info) =>
      loadByKeys(graph, graph.operationContextOf(context, info), info, representations as unknown[], parse),
  })
}

const same = (value: unknown): unknown => value
