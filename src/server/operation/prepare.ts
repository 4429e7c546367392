// Takes an operation from a socket or from `gateway.execute` through Yoga's plugins, as if it had come by HTTP.
import { type DocumentNode, type ExecutionArgs, type ExecutionResult, GraphQLError, getOperationAST } from 'graphql'
import type { GraphQLParams } from 'graphql-yoga'
import type { Yoga } from '../http/yoga.ts'
import { CALLER, type Caller } from './context.ts'
import { unknownOperation } from './request-errors.ts'

export interface PreparedOperation {
  readonly type: 'query' | 'mutation' | 'subscription'
  readonly args: ExecutionArgs
  run(): Promise<ExecutionResult | AsyncIterable<ExecutionResult>>
}

/** Parses and validates the operation, and builds its context. Gives the errors if it is not valid. */
export async function prepareOperation(
  yoga: Yoga,
  params: GraphQLParams,
  caller: Caller,
): Promise<PreparedOperation | GraphQLError[]> {
  const enveloped = yoga.getEnveloped({ params, [CALLER]: caller, claims: caller.claims })
  const { schema } = enveloped
  let document: DocumentNode
  try {
    document = enveloped.parse(String(params.query ?? ''))
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error
    error.extensions.code ??= 'GRAPHQL_PARSE_FAILED'
    return [error]
  }
  const errors: GraphQLError[] = enveloped.validate(schema, document)
  if (errors.length > 0) return errors
  const type = getOperationAST(document, params.operationName)?.operation
  if (!type) return [unknownOperation()]
  // The request is added last: Yoga would treat the operation as HTTP, and refuse a socket's GET as a forbidden method.
  const contextValue = Object.assign(await enveloped.contextFactory(), { request: caller.incoming.request })
  const args = { schema, document, contextValue, variableValues: params.variables, operationName: params.operationName }
  return {
    type,
    args,
    run: async () => (type === 'subscription' ? enveloped.subscribe(args) : enveloped.execute(args)),
  }
}

/** Leaves out what only tells Yoga how to answer over HTTP. */
export function withoutHttpExtensions(error: GraphQLError): GraphQLError {
  const { http, unexpected, ...extensions } = error.extensions
  if (http === undefined && unexpected === undefined) return error
  return new GraphQLError(error.message, {
    nodes: error.nodes,
    source: error.source,
    positions: error.positions,
    path: error.path,
    extensions,
  })
}
