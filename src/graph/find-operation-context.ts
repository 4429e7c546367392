// Finds a resolver's `OperationContext`, under Heirloom's executor and under a foreign one.
import type { GraphQLResolveInfo } from 'graphql'
import type { OperationContext } from '../read/operation-context.ts'
import { type Context, OPERATION_CONTEXT, OPERATION_DATABASE, type OperationContextOf } from './context.ts'

export interface OperationContextFactory {
  readonly database: object
  create(context: Context | undefined): OperationContext
}

/**
 * A foreign executor's context has no `OperationContext` and may outlive the operation, so none can be stored on it.
 * One is made for each execution, and looked up.
 */
export function operationContextFinder(factory: OperationContextFactory | undefined): OperationContextOf {
  const byExecution = new WeakMap<object, OperationContext>()
  return (context, info) => {
    if (!factory) throw new Error('This schema was built without a database.')
    const own = context?.[OPERATION_CONTEXT]
    if (own && (context[OPERATION_DATABASE] ?? factory.database) === factory.database) return own
    const execution = executionOf(info)
    const operationContext = byExecution.get(execution) ?? factory.create(context)
    byExecution.set(execution, operationContext)
    return operationContext
  }
}

/**
 * An object that is unique to the execution: its variables or, since some executors share those among the events of a
 * subscription, the root of its path.
 */
function executionOf(info: GraphQLResolveInfo): object {
  if (info.operation.operation !== 'subscription') return info.variableValues
  let { path } = info
  while (path.prev) path = path.prev
  return path
}
