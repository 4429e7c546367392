// The errors of an operation that never began to execute.
import { type ExecutionResult, GraphQLError } from 'graphql'

export const unknownOperation = (): GraphQLError =>
  new GraphQLError('Could not determine what operation to execute.', {
    extensions: { code: 'OPERATION_RESOLUTION_FAILURE' },
  })

/** Marks the error as bad input if the result has no data: execution never began, since a variable failed coercion. */
export function withInputErrorCode(error: GraphQLError, result: ExecutionResult): GraphQLError {
  if ('data' in result || !(error instanceof GraphQLError) || !error.nodes) return error
  const extensions = { code: 'BAD_USER_INPUT', ...error.extensions, http: { spec: true, status: 400 } }
  // graphql-js prints the whole of the offending value, however large.
  const { message } = error
  const short = message.length > 1000 ? `${message.slice(0, 400)} … ${message.slice(-400)}` : message
  return new GraphQLError(short, { nodes: error.nodes, extensions })
}
