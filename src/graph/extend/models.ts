// Shows the generated types to Pothos's Prisma plugin as types of Prisma's models.
import { getRefFromModel } from '@pothos/plugin-prisma'
import type { GraphQLSchema } from 'graphql'
import type { Datamodel } from '../../model/datamodel.ts'
import type { ApiType, Entity } from '../../model/types.ts'
import { type Graph, perGraph } from '../graph.ts'
import { isShown } from '../shown.ts'

/** The model's types by their GraphQL names. */
export const shownTypes = perGraph(
  (graph, _: null): ReadonlyMap<string, ApiType> =>
    new Map([...graph.model.types.values()].filter(isShown).map((type) => [graph.names.own(type.name), type])),
)

/** An interface across tables has only the fields that all its members have, so any member's model describes it. */
const modelOf = (type: ApiType): string => (type.kind === 'entity' ? type : (type.members[0] as Entity)).table.name

const withFields = (graph: Graph): ApiType[] =>
  [...shownTypes(graph, null).values()].filter(({ kind }) => kind !== 'union')

/** A type answers to its model's name and, where no model has that, to its own. Neither takes the prefix. */
export function nameModelTypes(graph: Graph): void {
  const { builder, model, names } = graph
  const models = new Set(model.datamodel.models.map(({ name }) => name))
  for (const type of withFields(graph)) {
    const ownsTable = type.kind === 'entity' && type.base?.table !== type.table
    const isObject = type.kind === 'entity' && type.subtypes.length === 0
    for (const name of [...(ownsTable ? [modelOf(type)] : []), ...(models.has(type.name) ? [] : [type.name])]) {
      const alias = getRefFromModel(name, builder, isObject ? 'object' : 'interface')
      alias.modelName = modelOf(type)
      builder.configStore.associateParamWithRef(alias, names.own(type.name))
    }
  }
  const { typeConfigs } = builder.configStore
  for (const name of names.typePrefix ? typeConfigs.keys() : []) {
    const bare = name.slice(names.typePrefix.length)
    if (names.own(bare) === name && !typeConfigs.has(bare))
      builder.configStore.associateParamWithRef(bare as never, name)
  }
}

/** Gives `t.prismaField` what it needs to work out a query. Pothos would refuse two models in one hierarchy. */
export function markTypes(graph: Graph, schema: GraphQLSchema): void {
  const maps = fieldMaps(graph.model.datamodel)
  for (const type of withFields(graph)) {
    const built = schema.getType(graph.names.own(type.name))
    const marks = { pothosPrismaFieldMap: maps.get(modelOf(type)), pothosPrismaTypeSelection: {} }
    if (built) built.extensions = { ...built.extensions, ...marks }
  }
}

interface FieldMap {
  readonly relations: Map<string, FieldMap | undefined>
  readonly listRelations: Set<string>
}

function fieldMaps({ models }: Datamodel): Map<string, FieldMap> {
  const maps = new Map<string, FieldMap>()
  for (const { name } of models) maps.set(name, { relations: new Map(), listRelations: new Set() })
  for (const { name, fields } of models) {
    const map = maps.get(name) as FieldMap
    for (const field of fields.filter(({ kind }) => kind === 'object')) {
      map.relations.set(field.name, maps.get(field.type))
      if (field.isList) map.listRelations.add(field.name)
    }
  }
  return maps
}
