import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Duplex } from 'node:stream'
import type { ExecutionResult, GraphQLSchema } from 'graphql'
import type { PrismaClient } from '../db/database.ts'
import type { Claims } from '../db/sql.ts'
import type { ClientOf, ProjectTypes } from '../graph/extend/builder.ts'
import { composeGateway } from './compose.ts'
import { loadProject, locateSchema } from './config/locate.ts'
import type { GatewayOptions } from './config/options.ts'
import { validateOptions } from './config/validate.ts'

export interface Operation {
  readonly query: string
  readonly variables?: Readonly<Record<string, unknown>>
  readonly operationName?: string
  /** Taken on trust. Without them the caller is anonymous. */
  readonly claims?: Claims
}

export interface Gateway<Client = PrismaClient> {
  /** Works under any graphql-js executor, which gives the caller's claims as `context.claims`. */
  readonly schema: GraphQLSchema
  /** Prisma Client on the gateway's own connections. No access rule or write rule applies to it. */
  readonly prisma: Client
  /** A fetch handler for `/graphql`, `/health` and `/ready`. */
  readonly fetch: (input: Request | string | URL, init?: RequestInit) => Promise<Response>
  /** The same for `node:http`, Express and Fastify. */
  readonly handler: (request: IncomingMessage, response: ServerResponse) => void
  /** Serves graphql-ws: `server.on('upgrade', gateway.upgrade)`. */
  readonly upgrade: (request: IncomingMessage, socket: Duplex, head: Buffer) => void
  /** Runs a query or mutation in process. */
  execute<Data = Record<string, unknown>>(operation: Operation): Promise<ExecutionResult<Data>>
  /** Removes the change events from before that instant, and gives their number. */
  pruneHistory(before: Date | string): Promise<number>
  /** Ends subscriptions, waits for running operations, and closes the database. */
  close(): Promise<void>
}

/** Compiles the schema and connects. Rejects, naming the cause, when the schema or the database cannot be served. */
export async function createGateway<Types extends ProjectTypes = object>(
  given: GatewayOptions<Types> = {},
): Promise<Gateway<ClientOf<Types>>> {
  const options = validateOptions(given, 'createGateway')
  const project = loadProject(options, (await locateSchema(options)).path)
  return (await composeGateway(project, options)).gateway
}
