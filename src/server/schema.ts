import type { GraphQLSchema } from 'graphql'
import type { Database } from '../db/database.ts'
import { buildGraph, type GraphModule } from '../graph/build.ts'
import { extension } from '../graph/extend/module.ts'
import { federation } from '../graph/federation/module.ts'
import { stitching } from '../graph/stitching/module.ts'
import { mutations } from '../graph/write/module.ts'
import { SetupError } from '../model/errors.ts'
import type { Diagnostic, Model } from '../model/types.ts'
import { OperationContext } from '../read/operation-context.ts'
import type { WriteEnvironment } from '../write/environment.ts'
import { hookObserver } from '../write/hooks.ts'
import type { GatewayOptions } from './config/options.ts'
import { historyParts } from './history.ts'
import { resolveLimits } from './limits/limits.ts'
import { describeError, type Log } from './log.ts'

export interface BuiltSchema {
  readonly schema: GraphQLSchema
  readonly warnings: readonly Diagnostic[]
  readonly writes: WriteEnvironment
}

/** Without a database the schema can be printed, but not executed. */
export function buildSchema(model: Model, options: GatewayOptions, database?: Database, log?: Log): BuiltSchema {
  const limits = resolveLimits(options.limits)
  const history = historyParts(model, limits, database)
  const hooks =
    options.hooks &&
    hookObserver(options.hooks, {
      prisma: () => (database as Database).prisma,
      onError: (error) => log?.error({ error: describeError(error) }, 'The afterCommit hook failed.'),
    })
  // The change log is written last, since it holds a lock from then until the commit.
  const writes: WriteEnvironment = { database, limits, observers: [...(hooks ? [hooks] : []), ...history.observers] }
  // What adds to the generated queries, in order.
  const modules: GraphModule[] = [mutations(writes), ...history.modules, ...distributedSchemaModules(options)]

  const { schema, warnings } = buildGraph(model, {
    prefix: options.prefix,
    modules,
    augmentations: history.augmentations,
    extension: options.extend && extension(options.extend, writes),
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
  return { schema, warnings: [...model.warnings, ...warnings], writes }
}

function distributedSchemaModules(options: GatewayOptions): GraphModule[] {
  if (options.federation && options.stitching)
    throw new SetupError('Choose federation or stitching, not both: each gives @key a meaning of its own.')
  return options.federation ? [federation] : options.stitching ? [stitching] : []
}
