import { normalizedExecutor } from '@graphql-tools/executor'
import { type ExecutionArgs, type ExecutionResult, execute, type GraphQLError, locatedError } from 'graphql'

export type Executor = (args: ExecutionArgs) => ExecutionResult | Promise<ExecutionResult>

/**
 * Runs what Heirloom does not compile itself. The last version of Yoga's executor that supports Node 20 puts
 * fields in the order that they resolve, so it is used only for what graphql-js lacks: `@defer` and abort signals.
 */
export const defaultExecutor: Executor = async (args) => {
  if ('signal' in args || args.schema.getDirective('defer')) return (normalizedExecutor as Executor)(args)
  const result = await execute(args)
  return result.errors ? { ...result, errors: result.errors.flatMap(splitAggregate) } : result
}

/** As in Yoga, a resolver reports several errors by throwing an `AggregateError`. */
function splitAggregate(error: GraphQLError): GraphQLError[] {
  if (!(error.originalError instanceof AggregateError)) return [error]
  return error.originalError.errors.map((part) => locatedError(part, error.nodes, error.path))
}
