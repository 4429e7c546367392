import SchemaBuilder from '@pothos/core'
import PrismaPlugin from '@pothos/plugin-prisma'
import type { GraphQLSchema } from 'graphql'
import { ModelError } from '../model/errors.ts'
import type { Diagnostic, Model } from '../model/types.ts'
import { Reader } from '../read/reader.ts'
import { checkFilters } from '../sql/filter/annotations.ts'
import type { Context } from './context.ts'
import { enableCompiledExecution } from './execute.ts'
import { blameExtend } from './extend/module.ts'
import { type Addition, Graph, type GraphModule } from './graph.ts'
import { Names } from './names.ts'
import { type OperationContextFactory, operationContextFinder } from './operation-contexts.ts'
import { addQueries } from './read/roots.ts'
import { CUSTOM_SCALARS, customScalar } from './scalars.ts'
import type { GraphBuilder } from './specs.ts'

export type { GraphModule }

export interface GraphOptions {
  readonly prefix?: string
  readonly modules?: readonly GraphModule[]
  readonly additions?: readonly Addition[]
  /** The user's own module, which comes after all others. */
  readonly extension?: GraphModule
  readonly operationContexts?: OperationContextFactory
}

/** Needs no database. Throws a `ModelError` for a filter in an annotation that does not fit its type. */
export function buildGraph(
  model: Model,
  options: GraphOptions = {},
): { schema: GraphQLSchema; warnings: Diagnostic[] } {
  const errors = checkFilters(model)
  if (errors.length > 0) throw new ModelError(errors)

  const builder: GraphBuilder = new SchemaBuilder<{ Context: Context }>({
    plugins: options.extension ? [PrismaPlugin] : [],
    prisma: { client: currentClient, dmmf: { datamodel: model.datamodel } },
  })
  const names = new Names(model, options.prefix)
  const reader = new Reader(model, names.typePrefix)
  const graph = new Graph({
    additions: options.additions ?? [],
    model,
    builder,
    names,
    reader,
    operationContextOf: operationContextFinder(options.operationContexts),
  })
  for (const scalar of Object.keys(CUSTOM_SCALARS)) customScalar(graph, scalar as keyof typeof CUSTOM_SCALARS)
  for (const addTo of [addQueries, ...(options.modules ?? [])]) {
    addTo(graph)
    graph.flush()
  }
  const build = (): GraphQLSchema => {
    options.extension?.(graph)
    return graph.toSchema()
  }
  const schema = options.extension ? blameExtend(build) : build()
  enableCompiledExecution(schema, reader)
  return { schema, warnings: names.warnings }
}

/** Pothos keeps one client for each context, but a mutation that is tried again has a new transaction. */
function currentClient(context: Context): never {
  const client = (): object => (context as { prisma: object }).prisma
  return new Proxy({}, { get: (_, name) => Reflect.get(client(), name), has: (_, name) => name in client() }) as never
}
