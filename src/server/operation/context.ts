import type { ExecutionArgs } from 'graphql'
import type { Claims } from '../../db/sql.ts'
import type { Context } from '../../graph/context.ts'

/** One request, by any transport. `request` and `signal` may be made on first use. */
export interface Incoming {
  readonly id: string
  readonly address?: string
  readonly request?: Request
  /** Aborts when the client goes away. */
  readonly signal?: AbortSignal
  header(name: string): string | undefined
}

/** A request and its authenticated claims. */
export interface Caller {
  readonly incoming: Incoming
  readonly claims: Claims | undefined
  /** When its token runs out, in milliseconds since 1970. */
  readonly expiresAt?: number
}

export const CALLER = Symbol('caller')

export interface ServerContext extends Context {
  [CALLER]?: Caller
}

/** The server makes the context of every operation that it runs, which graphql-js types as `unknown`. */
export const serverContextOf = (args: ExecutionArgs): ServerContext => args.contextValue as ServerContext
