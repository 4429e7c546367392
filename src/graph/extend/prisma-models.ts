// Registers the generated types with Pothos's Prisma plugin, as the types of Prisma's models.
import { getRefFromModel } from '@pothos/plugin-prisma'
import type { GraphQLSchema } from 'graphql'
import type { Datamodel } from '../../model/datamodel.ts'
import type { ApiType } from '../../model/types.ts'
import { isExposed } from '../exposed.ts'
import { type Graph, oncePerGraph } from '../graph.ts'

/** The model's exposed types by their GraphQL names. */
export const exposedTypes = oncePerGraph(
  (graph): ReadonlyMap<string, ApiType> =>
    new Map([...graph.model.types.values()].filter(isExposed).map((type) => [graph.names.own(type.name), type])),
)

/** An interface across tables has only the fields that all its members have, so any member's model describes it. */
const modelOf = (type: ApiType): string => (type.kind === 'entity' ? type : type.members[0])?.table.name ?? type.name

const typesWithFields = (graph: Graph): ApiType[] =>
  [...exposedTypes(graph).values()].filter(({ kind }) => kind !== 'union')

/** Lets `extend` name a type by its model's name and, where no model has that name, by its own. Neither is prefixed. */
export function registerModelNames(graph: Graph): void {
  const { builder, model, names } = graph
  const models = new Set(model.datamodel.models.map(({ name }) => name))
  for (const type of typesWithFields(graph)) {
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
    const unprefixed = name.slice(names.typePrefix.length)
    if (names.own(unprefixed) === name && !typeConfigs.has(unprefixed))
      builder.configStore.associateParamWithRef(unprefixed as never, name)
  }
}

/** Adds what `t.prismaField` builds its query from. Pothos's own way would refuse two models in one hierarchy. */
export function addPothosExtensions(graph: Graph, schema: GraphQLSchema): void {
  const maps = fieldMaps(graph.model.datamodel)
  for (const type of typesWithFields(graph)) {
    const built = schema.getType(graph.names.own(type.name))
    const extensions = { pothosPrismaFieldMap: maps.get(modelOf(type)), pothosPrismaTypeSelection: {} }
    if (built) built.extensions = { ...built.extensions, ...extensions }
  }
}

interface FieldMap {
  readonly relations: Map<string, FieldMap | undefined>
  readonly listRelations: Set<string>
}

function fieldMaps({ models }: Datamodel): Map<string, FieldMap> {
  const maps = new Map<string, FieldMap>()
  const mapOf = (model: string): FieldMap => {
    const map = maps.get(model) ?? { relations: new Map(), listRelations: new Set() }
    maps.set(model, map)
    return map
  }
  for (const { name } of models) mapOf(name)
  for (const { name, fields } of models) {
    for (const field of fields.filter(({ kind }) => kind === 'object')) {
      mapOf(name).relations.set(field.name, maps.get(field.type))
      if (field.isList) mapOf(name).listRelations.add(field.name)
    }
  }
  return maps
}
