import type { GraphQLResolveInfo } from 'graphql'
import type { Session } from '../read/operation-context.ts'

/** Where the GraphQL context holds the operation's session. */
export const SESSION = Symbol('session')

export interface Context {
  [SESSION]?: Session
}

export type SessionOf = (context: Context | undefined, info: GraphQLResolveInfo) => Session
