// The fields of `Query`.
import type { ApiType } from '../../model/types.ts'
import { isExposed } from '../exposed.ts'
import type { Graph } from '../graph.ts'
import type { OutputSpec } from '../specs.ts'
import { groupsSpec } from './aggregates.ts'
import { whereInput } from './filters.ts'
import { hasKey, keyInput } from './keys.ts'
import { deletedArgs, hasSoftDelete, listSpecs } from './lists.ts'
import { nodeInterface, typeRef } from './objects.ts'
import { rootResolver } from './resolvers.ts'

export function addQueries(graph: Graph): void {
  const resolve = rootResolver(graph)
  for (const type of graph.model.types.values()) {
    if (type.kind === 'union' || !isExposed(type)) continue
    for (const [name, spec] of typeQueries(graph, type))
      graph.addRoot('Query', name, { ...spec, resolve, deprecated: type.deprecated })
  }
  const node = nodeInterface(graph)
  graph.addRoot('Query', graph.names.root('Query', 'node'), {
    type: node,
    nullable: true,
    args: { nodeId: { type: 'ID', required: true } },
    generated: { kind: 'node' },
    resolve,
  })
  graph.addRoot('Query', graph.names.root('Query', 'nodes'), {
    type: node,
    list: true,
    nullableItems: true,
    args: { nodeIds: { type: 'ID', list: true, required: true } },
    generated: { kind: 'nodes' },
    resolve,
  })
}

function* typeQueries(graph: Graph, type: ApiType): Generator<[string, OutputSpec]> {
  const { names } = graph
  const softDeletes = hasSoftDelete(type)
  if (hasKey(graph, type)) {
    const args = { by: { type: keyInput(graph, type), required: true }, ...deletedArgs(softDeletes) }
    const lookup: OutputSpec = {
      type: typeRef(graph, type),
      nullable: true,
      args,
      generated: { kind: 'lookup', of: type },
    }
    yield [
      names.ownRoot(type.singular),
      graph.augmentations.reduce((spec, augmentation) => augmentation.lookup(graph, type, spec), lookup),
    ]
  }
  const { list, connection, aggregate } = listSpecs(graph, type, { softDeletes, typeRef })
  yield [names.ownRoot(type.plural), list]
  if (connection) yield [names.root('Query', `${type.plural}Connection`), connection]
  yield [names.root('Query', `${type.plural}Aggregate`), aggregate]
  const groups = groupsSpec(graph, type)
  if (groups) {
    const args = {
      ...groups.args,
      where: { type: whereInput(graph, type) },
      first: { type: 'Int' },
      ...deletedArgs(softDeletes),
    } as const
    yield [
      names.root('Query', `${type.plural}Groups`),
      { type: groups.type, list: true, args, generated: { kind: 'groups', of: type } },
    ]
  }
}
