// What surrounds each resolver of a user's: its context, its transaction, and the record of its statements.
import type { GraphQLFieldResolver, GraphQLResolveInfo } from 'graphql'
import { statementListener } from '../../db/prisma/listener.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import type { WriteOperation, Writer } from '../../write/operation.ts'
import { operationOf, transact, transactionOf } from '../../write/transact.ts'
import { type Context, OPERATION_CONTEXT } from '../context.ts'
import type { Graph } from '../graph.ts'
import { SERVED_BY } from '../operation-contexts.ts'
import type { Parent } from '../read/resolvers.ts'
import { once } from './ahead.ts'
import type { GatewayContext } from './builder.ts'

export interface ResolverCall {
  readonly args: object
  readonly context: GatewayContext
  readonly info: GraphQLResolveInfo
  readonly operationContext: OperationContext
}

export type UserResolver = (parent: Parent, call: ResolverCall) => unknown
export type FieldResolver = GraphQLFieldResolver<unknown, Context | undefined>

const contexts = new WeakMap<OperationContext, object>()

export const fromField =
  (resolve: FieldResolver): UserResolver =>
  (parent, { args, context, info }) =>
    resolve(parent, args, context as Context, info)

export function toField(graph: Graph, writer: Writer, resolve: UserResolver): FieldResolver {
  return (parent, args, given, info) => {
    const operationContext = graph.operationContextOf(given, info)
    const context =
      given?.[OPERATION_CONTEXT] === operationContext ? given : foreignContext(writer, given, operationContext)
    const run = (): unknown =>
      resolve(parent as Parent, { args, context: context as ResolverCall['context'], info, operationContext })
    const { onStatement } = operationContext.options
    // Prisma Client starts a query only once it is awaited.
    return once(
      operationContext,
      info,
      onStatement ? () => statementListener.run(onStatement, async () => await run()) : run,
    )
  }
}

/** Another executor's context, with what Heirloom's own would add. */
function foreignContext(
  { environment: { database } }: Writer,
  given: object | undefined,
  operationContext: OperationContext,
): object {
  const context =
    contexts.get(operationContext) ??
    Object.create(given ?? {}, {
      [OPERATION_CONTEXT]: { value: operationContext, writable: true },
      [SERVED_BY]: { value: database, writable: true },
      prisma: { get: () => transactionOf(operationContext)?.prisma ?? database?.prisma },
    })
  contexts.set(operationContext, context)
  return context
}

/** A field of `Mutation` runs in the operation's transaction or, under another executor, in one of its own. */
export function inTransaction(writer: Writer, resolve: UserResolver): UserResolver {
  return (parent, call) => {
    const run = async (operation: WriteOperation): Promise<unknown> => {
      try {
        const result = operation.failure ? undefined : await resolve(parent, call)
        // The resolver may have run a generated mutation, and passed over its failure.
        if (!operation.failure) return result
      } catch (error) {
        operation.failure ??= { error }
      }
      throw operation.failure.error
    }
    const open = operationOf(call.operationContext)
    return open ? run(open) : transact(writer, call.operationContext, run)
  }
}
