// Tells a stitching gateway how to merge each type with other services' parts of it.
import { GraphQLSchema } from 'graphql'
import type { Entity } from '../../model/types.ts'
import { parseKey } from '../../read/key.ts'
import { isExposed, isKeyed } from '../exposed.ts'
import type { Graph, GraphModule } from '../graph.ts'
import { loadByKeys } from '../load-by-keys.ts'
import { hasKey, keyInput } from '../read/keys.ts'
import { typeRef } from '../read/objects.ts'
import { addDirectives, printSdl, printWith, printWithDirectives } from '../sdl.ts'
import { stitchingDirectives } from './directives.ts'

export const stitching: GraphModule = (graph) => {
  const merged = graph.model.entities
    .filter((entity) => entity.subtypes.length === 0 && isExposed(entity) && isKeyed(entity) && hasKey(graph, entity))
    .map((entity) => ({ entity, field: addMergeField(graph, entity) }))
  graph.addRoot('Query', '_sdl', {
    type: 'String',
    description: 'This schema with its stitching directives.',
    resolve: (_parent, _args, _context, { schema }) => printSdl(schema),
  })

  graph.finish((built) => {
    const schema = new GraphQLSchema({
      ...built.toConfig(),
      directives: [...built.getDirectives(), ...stitchingDirectives()],
    })
    for (const { entity, field } of merged) {
      const selectionSet = `{ ${entity.identity.map(({ name }) => name).join(' ')} }`
      addDirectives(schema.getType(graph.names.own(entity.name)), { key: { selectionSet } })
      addDirectives(schema.getQueryType()?.getFields()[field], { merge: { keyArg: 'keys' } })
    }
    printWith(schema, printWithDirectives)
    return schema
  })
}

function addMergeField(graph: Graph, entity: Entity): string {
  const name = `_${graph.names.ownRoot(entity.plural)}ByKey`
  const parse = (key: unknown, index: number): ReturnType<typeof parseKey> =>
    parseKey(graph.model, entity, key, `${name}(keys[${index}])`)
  graph.addRoot('Query', name, {
    type: typeRef(graph, entity),
    list: true,
    nullableItems: true,
    description: 'For a stitching gateway: a row or null for each key, in the same order.',
    args: { keys: { type: keyInput(graph, entity), list: true, required: true } },
    resolve: (_parent, { keys }, context, info) =>
      Array.isArray(keys) && loadByKeys(graph, graph.operationContextOf(context, info), info, keys, parse),
  })
  return name
}
