import type { GraphQLResolveInfo } from 'graphql'
import type { PrismaClient } from '../db/prisma/client.ts'
import type { Claims } from '../db/sql.ts'
import type { OperationContext } from '../read/operation-context.ts'

export const OPERATION_CONTEXT = Symbol('operationContext')
export const OPERATION_DATABASE = Symbol('operationDatabase')

/** GraphQL's context. Under a foreign executor it may have none of these. */
export interface Context {
  [OPERATION_CONTEXT]?: OperationContext
  /** The database that the `OperationContext` belongs to, since one gateway may be handed another's context. */
  [OPERATION_DATABASE]?: object
  claims?: Claims
  prisma?: PrismaClient
}

export type OperationContextOf = (context: Context | undefined, info: GraphQLResolveInfo) => OperationContext
