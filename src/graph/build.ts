import SchemaBuilder from '@pothos/core'
import PrismaPlugin from '@pothos/plugin-prisma'
import type { GraphQLSchema } from 'graphql'
import type { PrismaClient } from '../db/prisma/client.ts'
import { ModelError } from '../model/errors.ts'
import type { Diagnostic, Model } from '../model/types.ts'
import { Reader } from '../read/reader.ts'
import { checkFilters } from '../sql/filter/annotations.ts'
import type { Context } from './context.ts'
import { enableCompiledExecution } from './execute.ts'
import { withExtendErrors } from './extend/module.ts'
import { type OperationContextFactory, operationContextFinder } from './find-operation-context.ts'
import { Graph, type GraphModule, type TypeAugmentation } from './graph.ts'
import { Names } from './names.ts'
import { addQueries } from './read/roots.ts'
import { addCustomScalars } from './scalars.ts'
import type { GraphBuilder } from './specs.ts'

export type { GraphModule }

export interface GraphOptions {
  readonly prefix?: string
  readonly modules?: readonly GraphModule[]
  readonly augmentations?: readonly TypeAugmentation[]
  /** The user's own module, which comes after all others. */
  readonly extension?: GraphModule
  readonly operationContexts?: OperationContextFactory
}

/** Needs no database. Throws a `ModelError` for a filter in an annotation that is not valid for its type. */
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
    augmentations: options.augmentations ?? [],
    model,
    builder,
    names,
    reader,
    operationContextOf: operationContextFinder(options.operationContexts),
  })
  addCustomScalars(graph)
  for (const addTo of [addQueries, ...(options.modules ?? [])]) {
    addTo(graph)
    graph.flush()
  }
  const build = (): GraphQLSchema => {
    options.extension?.(graph)
    return graph.toSchema()
  }
  const schema = options.extension ? withExtendErrors(build) : build()
  enableCompiledExecution(schema, reader, graph.mutationFields)
  return { schema, warnings: names.warnings }
}

/** Pothos caches one client for each context, but a retried mutation has a new transaction. So it gets a proxy. */
function currentClient(context: Context): PrismaClient {
  return new Proxy({}, { get: (_, name) => context.prisma[name], has: (_, name) => name in context.prisma })
}
