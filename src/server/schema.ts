import type { GraphQLSchema } from 'graphql'
import type { Database } from '../db/database.ts'
import { buildGraph, type GraphModule } from '../graph/build.ts'
import { extension } from '../graph/extend/module.ts'
import { federation } from '../graph/federation/module.ts'
import { stitching } from '../graph/stitching/module.ts'
import { mutations } from '../graph/write/module.ts'
import { SetupError } from '../model/errors.ts'
import { upperFirst } from '../model/name-forms.ts'
import type { Diagnostic, Model } from '../model/types.ts'
import { NodeIds } from '../read/node-id.ts'
import { OperationContext } from '../read/operation-context.ts'
import type { WriteEngine } from '../write/execute/operation.ts'
import { hookObserver } from '../write/hooks.ts'
import { WriteSchema } from '../write/plan/write-schema.ts'
import type { GatewayOptions } from './config/options.ts'
import { historyParts } from './history.ts'
import { resolveLimits } from './limits/limits.ts'
import { describeError, type Log } from './log.ts'

export interface BuiltSchema {
  readonly schema: GraphQLSchema
  readonly warnings: readonly Diagnostic[]
  readonly writeEngine: WriteEngine | undefined
}

/** Without a database the schema can be printed, but not executed. */
export function buildSchema(model: Model, options: GatewayOptions, database?: Database, log?: Log): BuiltSchema {
  const limits = resolveLimits(options.limits)
  const history = historyParts(model, limits, database)
  const hooks =
    options.hooks &&
    database &&
    hookObserver(options.hooks, {
      database,
      onError: (error) => log?.error({ error: describeError(error) }, 'The afterCommit hook failed.'),
    })
  // The change log is written last, since it holds a lock from then until the commit.
  const observers = [...(hooks ? [hooks] : []), ...history.observers]
  const writeEngine: WriteEngine | undefined = database && {
    database,
    limits,
    observers,
    nodeIds: new NodeIds(model, upperFirst(options.prefix ?? '')),
    schema: new WriteSchema(model, database.dialect, database.traits, (leaf) =>
      observers.some((observer) => observer.observes(leaf)),
    ),
  }
  // What adds to the generated queries, in order.
  const modules: GraphModule[] = [mutations(writeEngine), ...history.modules, ...distributedSchemaModules(options)]

  const { schema, warnings } = buildGraph(model, {
    prefix: options.prefix,
    modules,
    augmentations: history.augmentations,
    extension: options.extend && extension(options.extend, writeEngine),
    operationContexts: database && {
      database,
      create(context) {
        const claims = context?.claims ?? undefined
        return new OperationContext({
          db: database,
          limits,
          claims,
          deadline: { at: performance.now() + limits.timeMs },
        })
      },
    },
  })
  return { schema, warnings: [...model.warnings, ...warnings], writeEngine }
}

function distributedSchemaModules(options: GatewayOptions): GraphModule[] {
  if (options.federation && options.stitching)
    throw new SetupError('Choose federation or stitching, not both: each gives @key a meaning of its own.')
  return options.federation ? [federation] : options.stitching ? [stitching] : []
}
