// Wraps a user's resolver: gives it its context and its transaction, and records the statements that it runs.

import type { GraphQLFieldResolver, GraphQLResolveInfo } from 'graphql'
import { statementListener } from '../../db/prisma/listener.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import type { WriteEngine, WriteOperation } from '../../write/execute/operation.ts'
import { transact, writeOperationOf } from '../../write/transaction.ts'
import { type Context, OPERATION_CONTEXT, OPERATION_DATABASE } from '../context.ts'
import type { Graph } from '../graph.ts'
import type { Parent } from '../parent.ts'
import { requireEngine } from '../write/fields.ts'
import { resolveOnce } from './before-delete.ts'

export interface ResolverCall {
  readonly args: object
  readonly context: Context
  readonly info: GraphQLResolveInfo
  readonly operationContext: OperationContext
}

export type UserResolver = (parent: Parent, call: ResolverCall) => unknown
export type FieldResolver = GraphQLFieldResolver<Parent, Context | undefined>

/** All the resolvers of an operation get the same context, since Pothos and users key their loaders by it. */
class ForeignExecution {
  context: Context | undefined
}

export const fromFieldResolver =
  (resolve: FieldResolver): UserResolver =>
  (parent, { args, context, info }) =>
    resolve(parent, args, context, info)

export function toFieldResolver(graph: Graph, engine: WriteEngine | undefined, resolve: UserResolver): FieldResolver {
  return (parent, args, given, info) => {
    const operationContext = graph.operationContextOf(given, info)
    const context =
      given?.[OPERATION_CONTEXT] === operationContext ? given : foreignContext(engine, given, operationContext)
    const run = (): unknown => resolve(parent, { args, context, info, operationContext })
    const { onStatement } = operationContext.options
    // Prisma Client starts a query only once it is awaited.
    return resolveOnce(
      operationContext,
      info,
      onStatement ? () => statementListener.run(onStatement, async () => await run()) : run,
    )
  }
}

/** A foreign executor's context, with what Heirloom's executor would have added. */
function foreignContext(
  engine: WriteEngine | undefined,
  given: object | undefined,
  operationContext: OperationContext,
): Context {
  const execution = operationContext.local(ForeignExecution)
  const context: Context =
    execution.context ??
    Object.create(given ?? {}, {
      [OPERATION_CONTEXT]: { value: operationContext, writable: true },
      [OPERATION_DATABASE]: { value: engine?.database, writable: true },
      prisma: { get: () => writeOperationOf(operationContext)?.transaction.prisma ?? engine?.database.prisma },
    })
  execution.context = context
  return context
}

/** A field of `Mutation` runs in the operation's transaction or, under a foreign executor, in one of its own. */
export function inTransaction(engine: WriteEngine | undefined, resolve: UserResolver): UserResolver {
  return (parent, call) => {
    const run = async (operation: WriteOperation): Promise<unknown> => {
      try {
        await operation.transaction.loadPrisma()
        const result = operation.failure ? undefined : await resolve(parent, call)
        // The resolver may have run a generated mutation, and ignored its failure.
        if (!operation.failure) return result
      } catch (error) {
        operation.failure ??= { error }
      }
      throw operation.failure.error
    }
    const open = writeOperationOf(call.operationContext)
    return open ? run(open) : transact(requireEngine(engine), call.operationContext, run)
  }
}
