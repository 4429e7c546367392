// What surrounds each resolver of a user's: its context, its transaction, and the record of its statements.
import type { GraphQLFieldResolver, GraphQLResolveInfo } from 'graphql'
import { statementListener } from '../../db/prisma/listener.ts'
import type { Session } from '../../read/operation-context.ts'
import type { Operation, Writer } from '../../write/operation.ts'
import { operationOf, transact, transactionOf } from '../../write/transact.ts'
import { type Context, SESSION } from '../context.ts'
import type { Graph } from '../graph.ts'
import type { Parent } from '../read/resolvers.ts'
import { SERVED_BY } from '../operation-contexts.ts'
import { once } from './ahead.ts'
import type { GatewayContext } from './builder.ts'

export interface Call {
  readonly args: object
  readonly context: GatewayContext
  readonly info: GraphQLResolveInfo
  readonly session: Session
}

export type UserResolver = (parent: Parent, call: Call) => unknown
export type FieldResolver = GraphQLFieldResolver<unknown, Context | undefined>

const contexts = new WeakMap<Session, object>()

export const fromField =
  (resolve: FieldResolver): UserResolver =>
  (parent, { args, context, info }) =>
    resolve(parent, args, context as Context, info)

export function toField(graph: Graph, writer: Writer, resolve: UserResolver): FieldResolver {
  return (parent, args, given, info) => {
    const session = graph.sessionOf(given, info)
    const context = given?.[SESSION] === session ? given : foreignContext(writer, given, session)
    const run = (): unknown => resolve(parent as Parent, { args, context: context as Call['context'], info, session })
    const { onStatement } = session.options
    // Prisma Client starts a query only once it is awaited.
    return once(session, info, onStatement ? () => statementListener.run(onStatement, async () => await run()) : run)
  }
}

/** Another executor's context, with what Heirloom's own would add. */
function foreignContext({ environment: { database } }: Writer, given: object | undefined, session: Session): object {
  const context =
    contexts.get(session) ??
    Object.create(given ?? {}, {
      [SESSION]: { value: session, writable: true },
      [SERVED_BY]: { value: database, writable: true },
      prisma: { get: () => transactionOf(session)?.prisma ?? database?.prisma },
    })
  contexts.set(session, context)
  return context
}

/** A field of `Mutation` runs in the operation's transaction or, under another executor, in one of its own. */
export function inTransaction(writer: Writer, resolve: UserResolver): UserResolver {
  return (parent, call) => {
    const run = async (operation: Operation): Promise<unknown> => {
      try {
        const result = operation.failure ? undefined : await resolve(parent, call)
        // The resolver may have run a generated mutation, and passed over its failure.
        if (!operation.failure) return result
      } catch (error) {
        operation.failure ??= { error }
      }
      throw operation.failure.error
    }
    const open = operationOf(call.session)
    return open ? run(open) : transact(writer, call.session, run)
  }
}
