// Hands the builder to the user's `extend`, then wraps the resolvers that it added and prefixes its names.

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
import type { WriteEngine } from '../../write/execute/operation.ts'
import type { Context } from '../context.ts'
import type { Graph, GraphModule } from '../graph.ts'
import type { Parent } from '../parent.ts'
import { resolveBeforeDelete } from './before-delete.ts'
import { type ComputedField, withSelectedParent } from './computed-fields.ts'
import { prefixRoots, prefixTypes } from './prefix.ts'
import { addPothosExtensions, exposedTypes, registerModelNames } from './prisma-models.ts'
import { fromFieldResolver, inTransaction, toFieldResolver } from './resolvers.ts'
import { withReloadedRows } from './returned-rows.ts'

type Field = GraphQLField<Parent, Context | undefined>

/** A field as the user declared it, before Pothos's plugins wrapped its resolver. */
interface DeclaredField {
  readonly resolve?: typeof defaultFieldResolver
  readonly declaringType?: string
}

export const extension =
  (extend: (builder: never) => unknown, engine: WriteEngine | undefined): GraphModule =>
  (graph) => {
    graph.beforeDelete = (row, nodes, context, info) => resolveBeforeDelete(graph, row, nodes, context, info)
    graph.declareRoot('Mutation')
    graph.declareRoot('Subscription')
    const generated = new Set(graph.builder.configStore.typeConfigs.keys())
    registerModelNames(graph)
    const result = extend(graph.builder as never)
    if (result instanceof Promise) {
      result.catch(() => {})
      throw new Error('It must not be async. Await what it needs beforehand.')
    }
    graph.finish((schema) => integrate(graph, engine, schema, generated))
  }

/** What Heirloom generates is valid by itself, so whatever goes wrong in `work` comes from the extension. */
export function withExtendErrors<T>(work: () => T): T {
  try {
    return work()
  } catch (cause) {
    const message = cause instanceof Error ? cause.message : String(cause)
    const model = /^Prisma model (\w+) was created as both/.exec(message)?.[1]
    const advice = `Give ${model} fields with prismaInterfaceField if it has subtypes, else with prismaObjectField.`
    throw new SetupError(`"extend" failed: ${model ? advice : message}`, { cause })
  }
}

const userFields = (type: Pick<GraphQLObjectType, 'getFields'>): Field[] =>
  Object.values(type.getFields()).filter(({ extensions }) => !('heirloom' in extensions))

function integrate(
  graph: Graph,
  engine: WriteEngine | undefined,
  built: GraphQLSchema,
  generated: ReadonlySet<string>,
): GraphQLSchema {
  const config = built.toConfig()
  const types = config.types.filter((type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type))
  const roots = [config.query, config.mutation, config.subscription].flatMap((root) => root ?? [])
  addPothosExtensions(graph, built)
  for (const type of types.filter(isObjectType)) {
    // A connection, an aggregate or the like holds only the selected values, by alias: nothing for a resolver to use.
    const isHelperType = generated.has(type.name) && !roots.includes(type) && !exposedTypes(graph).has(type.name)
    const [added] = isHelperType ? userFields(type) : []
    if (added) throw new Error(`${type.name} cannot take the field "${added.name}". Add it to the type of a model.`)
  }
  for (const type of types) {
    if (isObjectType(type)) for (const field of userFields(type)) wrapUserField(graph, engine, built, type, field)
    // Heirloom loads a generated type's `select` itself, so Pothos is not to put it in a query.
    if ((isObjectType(type) || isInterfaceType(type)) && exposedTypes(graph).has(type.name))
      for (const field of userFields(type)) field.extensions = { ...field.extensions, pothosPrismaSelect: undefined }
  }

  if (graph.names.typePrefix) {
    for (const root of roots)
      prefixRoots(
        graph.names,
        root,
        userFields(root).map(({ name }) => name),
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

function wrapUserField(
  graph: Graph,
  engine: WriteEngine | undefined,
  schema: GraphQLSchema,
  type: GraphQLObjectType,
  field: Field,
): void {
  const types = exposedTypes(graph)
  const declared = field.extensions.pothosConfig as DeclaredField
  const leaf = types.get(type.name)
  let resolve = fromFieldResolver((leaf ? declared.resolve : field.resolve) ?? defaultFieldResolver)
  if (leaf?.kind === 'entity') {
    const owner = types.get(declared.declaringType ?? type.name)
    const select = field.extensions.pothosPrismaSelect as ComputedField['select']
    resolve = withSelectedParent(
      graph,
      { leaf, table: (owner?.kind === 'entity' ? owner : leaf).table, select },
      resolve,
    )
  }
  const result = getNamedType(field.type)
  if (types.has(result.name) || isAbstractType(result)) resolve = withReloadedRows(graph, resolve)
  if (type === schema.getMutationType()) resolve = inTransaction(engine, resolve)
  field.resolve = toFieldResolver(graph, engine, resolve)
  if (field.subscribe) field.subscribe = toFieldResolver(graph, engine, fromFieldResolver(field.subscribe))
}
