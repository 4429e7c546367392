// Which session a resolver reads with, under Heirloom's executor and under any other.
import type { GraphQLResolveInfo } from 'graphql'
import type { OperationContext } from '../read/operation-context.ts'
import { type Context, OPERATION_CONTEXT, type OperationContextOf } from './context.ts'

/** Where a context holds the database that its session is on. One gateway may be handed another's context. */
export const SERVED_BY = Symbol('servedBy')

export interface OperationContextFactory {
  readonly database: object
  open(context: object | undefined): OperationContext
}

/** Another executor's context holds no session, and may outlive the operation, so one is opened for each execution. */
export function operationContextFinder(sessions: OperationContextFactory | undefined): OperationContextOf {
  const opened = new WeakMap<object, OperationContext>()
  return (context: (Context & { [SERVED_BY]?: object }) | undefined, info) => {
    if (!sessions) throw new Error('This schema was built without a database.')
    const given = context?.[OPERATION_CONTEXT]
    if (given && (context[SERVED_BY] ?? sessions.database) === sessions.database) return given
    const execution = executionOf(info)
    const operationContext = opened.get(execution) ?? sessions.open(context)
    opened.set(execution, operationContext)
    return operationContext
  }
}

/** Some executors keep one set of variables for all the events of a subscription. */
function executionOf(info: GraphQLResolveInfo): object {
  if (info.operation.operation !== 'subscription') return info.variableValues
  let { path } = info
  while (path.prev) path = path.prev
  return path
}
