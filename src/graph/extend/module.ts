// Hands the builder to the user's `extend`, then fits what it added into the graph.
import {
  assertValidSchema,
  defaultFieldResolver,
  type GraphQLField,
  type GraphQLObjectType,
  GraphQLSchema,
  getNamedType,
  isAbstractType,
  isInterfaceType,
  isIntrospectionType,
  isObjectType,
  isSpecifiedScalarType,
} from 'graphql'
import { SetupError } from '../../model/errors.ts'
import type { WriteEnvironment } from '../../write/environment.ts'
import type { Writer } from '../../write/operation.ts'
import type { Graph, GraphModule } from '../graph.ts'
import { resolveAhead } from './ahead.ts'
import { markTypes, nameModelTypes, shownTypes } from './models.ts'
import { prefixRoots, prefixTypes } from './prefix.ts'
import { fromField, inTransaction, toField } from './resolvers.ts'
import { withRows } from './results.ts'
import { type Computed, withParent } from './select.ts'

type Field = GraphQLField<unknown, never>

/** Pothos keeps each field as it was declared. */
interface Declared {
  readonly resolve?: typeof defaultFieldResolver
  readonly declaringType?: string
}

export const extension =
  (extend: (builder: never) => unknown, environment: WriteEnvironment): GraphModule =>
  (graph) => {
    graph.beforeDelete = resolveAhead
    graph.declareRoot('Mutation')
    graph.declareRoot('Subscription')
    const generated = new Set(graph.builder.configStore.typeConfigs.keys())
    nameModelTypes(graph)
    const result = extend(graph.builder as never)
    if (result instanceof Promise) {
      result.catch(() => {})
      throw new Error('It must not be async. Await what it needs beforehand.')
    }
    const writer = { model: graph.model, nodeIds: graph.reader.nodeIds, environment }
    graph.finish((schema) => integrate(graph, writer, schema, generated))
  }

/** What Heirloom generates is valid by itself, so whatever goes wrong in `work` comes from the extension. */
export function blameExtend<T>(work: () => T): T {
  try {
    return work()
  } catch (cause) {
    const message = cause instanceof Error ? cause.message : String(cause)
    const model = /^Prisma model (\w+) was created as both/.exec(message)?.[1]
    const advice = `Give ${model} fields with prismaInterfaceField if it has subtypes, else with prismaObjectField.`
    throw new SetupError(`"extend" failed: ${model ? advice : message}`, { cause })
  }
}

const ownFields = (type: Pick<GraphQLObjectType, 'getFields'>): Field[] =>
  Object.values(type.getFields()).filter(({ extensions }) => !('heirloom' in extensions))

function integrate(graph: Graph, writer: Writer, built: GraphQLSchema, generated: ReadonlySet<string>): GraphQLSchema {
  const config = built.toConfig()
  const types = config.types.filter((type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type))
  const roots = [config.query, config.mutation, config.subscription].flatMap((root) => root ?? [])
  markTypes(graph, built)
  for (const type of types.filter(isObjectType)) {
    // Such an object holds the response's values, by their aliases, and nothing that a resolver could rely on.
    const isPart = generated.has(type.name) && !roots.includes(type) && !shownTypes(graph, null).has(type.name)
    const [added] = isPart ? ownFields(type) : []
    if (added) throw new Error(`${type.name} cannot take the field "${added.name}". Add it to the type of a model.`)
  }
  for (const type of types) {
    if (isObjectType(type)) for (const field of ownFields(type)) adopt(graph, writer, built, type, field)
    // Heirloom loads a generated type's `select` itself, so Pothos is not to put it in a query.
    if ((isObjectType(type) || isInterfaceType(type)) && shownTypes(graph, null).has(type.name))
      for (const field of ownFields(type)) field.extensions = { ...field.extensions, pothosPrismaSelect: undefined }
  }

  if (graph.names.typePrefix) {
    for (const root of roots)
      prefixRoots(
        graph.names,
        root,
        ownFields(root).map(({ name }) => name),
      )
    prefixTypes(
      graph.names,
      built,
      types.filter(({ name }) => !generated.has(name)),
    )
  }
  const empty = new Set<unknown>(roots.filter((root) => Object.keys(root.getFields()).length === 0))
  const schema = new GraphQLSchema({
    ...config,
    mutation: empty.has(config.mutation) ? undefined : config.mutation,
    subscription: empty.has(config.subscription) ? undefined : config.subscription,
    types: types.filter((type) => !empty.has(type)),
  })
  assertValidSchema(schema)
  return schema
}

function adopt(graph: Graph, writer: Writer, schema: GraphQLSchema, type: GraphQLObjectType, field: Field): void {
  const types = shownTypes(graph, null)
  const declared = field.extensions.pothosConfig as Declared
  const leaf = types.get(type.name)
  let resolve = fromField(((leaf ? declared.resolve : field.resolve) ?? defaultFieldResolver) as never)
  if (leaf?.kind === 'entity') {
    const owner = types.get(declared.declaringType ?? type.name)
    const select = field.extensions.pothosPrismaSelect as Computed['select']
    resolve = withParent(graph, { leaf, table: (owner?.kind === 'entity' ? owner : leaf).table, select }, resolve)
  }
  const result = getNamedType(field.type)
  if (types.has(result.name) || isAbstractType(result)) resolve = withRows(graph, resolve)
  if (type === schema.getMutationType()) resolve = inTransaction(writer, resolve)
  field.resolve = toField(graph, writer, resolve)
  if (field.subscribe) field.subscribe = toField(graph, writer, fromField(field.subscribe as never))
}
