import type { GraphQLResolveInfo } from 'graphql'
import type { OperationContext } from '../read/operation-context.ts'

/** Where the GraphQL context holds the operation's session. */
export const OPERATION_CONTEXT = Symbol('operationContext')

export interface Context {
  [OPERATION_CONTEXT]?: OperationContext
}

export type OperationContextOf = (context: Context | undefined, info: GraphQLResolveInfo) => OperationContext
