// The composition root: everything that one gateway has is made here, and nothing is shared with another.

import { randomUUID } from 'node:crypto'
import { Readable } from 'node:stream'
import type { ExecutionResult } from 'graphql'
import { type Database, openDatabase } from '../db/database.ts'
import { describeCause } from '../db/errors.ts'
import { locateTables } from '../db/read-catalog.ts'
import { parseDatabaseUrl } from '../db/url.ts'
import { requireEngine } from '../graph/write/fields.ts'
import { findDrift } from '../migrate/drift.ts'
import { formatDiagnostic, ModelError } from '../model/errors.ts'
import type { Diagnostic, Model } from '../model/types.ts'
import { createRequestGuard } from './access/request-guard.ts'
import type { Project } from './config/locate.ts'
import type { GatewayOptions } from './config/options.ts'
import type { Gateway, Operation } from './gateway.ts'
import { pruneHistory } from './history.ts'
import { fastPathHandler } from './http/fast-path.ts'
import { isEndpoint } from './http/incoming.ts'
import { Origins } from './http/origins.ts'
import { badRequest } from './http/params.ts'
import type { Pages } from './http/plugins.ts'
import type { Sockets } from './http/sockets.ts'
import { composeYoga, type Yoga } from './http/yoga.ts'
import { resolveLimits } from './limits/limits.ts'
import { createLog, type Log } from './log.ts'
import { Documents } from './operation/documents.ts'
import { createMask, type Mask } from './operation/mask.ts'
import { prepareOperation, withoutHttpExtensions } from './operation/prepare.ts'
import { Runner } from './operation/runner.ts'
import { Subscriptions } from './operation/subscriptions.ts'
import { buildSchema } from './schema.ts'

/** What the commands add to a gateway. */
export interface CommandOptions {
  /** Allow requests from web pages on localhost. */
  readonly localPages?: boolean
  readonly pages?: Pages
  /** Receives the start-up warnings instead of the log. */
  readonly onWarning?: (warning: Diagnostic) => void
}

export interface ComposedGateway {
  readonly gateway: Gateway
  readonly database: Database
  /** The first step of stopping: `/ready` turns red and subscriptions end, but requests are still answered. */
  windDown(): void
}

export async function composeGateway(
  { model, dataSource }: Project,
  options: GatewayOptions,
  commandOptions: CommandOptions = {},
): Promise<ComposedGateway> {
  const log = createLog(options)
  const database = await openDatabase(dataSource, model, {
    replicas: options.replicas?.map(parseDatabaseUrl),
    onReplica: (replica, error) =>
      log.warn({ replica, cause: error && describeCause(error) }, error ? 'A replica is down.' : 'A replica is back.'),
  })
  try {
    return await serveDatabase(model, database, options, commandOptions, log)
  } catch (error) {
    await database.close()
    throw error
  }
}

async function serveDatabase(
  model: Model,
  database: Database,
  options: GatewayOptions,
  commandOptions: CommandOptions,
  log: Log,
): Promise<ComposedGateway> {
  const limits = resolveLimits(options.limits)
  const explain = options.explain ?? false
  const mask = createMask(log, options, database.dialect)
  const { schema, warnings, writeEngine } = buildSchema(model, options, database, log)
  const runner = new Runner({ database, writeEngine: requireEngine(writeEngine), limits, explain, log, mask })
  const drift = await findDrift(model, database, await locateTables(model, database))
  if (drift.errors.length > 0) throw new ModelError(drift.errors)
  const warn = commandOptions.onWarning ?? ((warning) => log.warn({}, formatDiagnostic(warning, 'warning')))
  for (const warning of [...warnings, ...drift.warnings]) warn(warning)

  let stopping = false
  const guard = await createRequestGuard(model, options)
  const origins = new Origins(options, {
    anyHost: model.hasAccessRules || !!options.open,
    localPages: !!commandOptions.localPages,
  })
  const documents = new Documents(schema, limits, options.introspection ?? true)
  const subscriptions = new Subscriptions(runner)
  const parts = { schema, options, origins, guard, documents, runner, subscriptions }
  const yoga = composeYoga({ ...parts, probes: probes(database, () => stopping), pages: commandOptions.pages ?? {} })

  let sockets: Promise<Sockets> | undefined
  let closed: Promise<void> | undefined

  function windDown(): void {
    stopping = true
    subscriptions.stop()
    void sockets?.then((open) => open.close())
  }

  async function close(): Promise<void> {
    windDown()
    await runner.drain()
    await yoga.dispose()
    await database.close()
  }

  const gateway: Gateway = {
    schema,
    get prisma() {
      return database.prisma
    },
    fetch: async (input, init) => {
      // Frameworks pass a context of their own as the second argument of a handler.
      const { body, status, headers } = await (typeof input === 'string' || input instanceof URL
        ? yoga.fetch(String(input), init ?? {})
        : yoga.fetch(input, {}))
      if (STREAMED.test(headers.get('content-type') ?? '')) startStream(body)
      // They also insist on the platform's own Response, and Yoga's only looks like one.
      return new Response(body, { status, headers: [...headers] })
    },
    // A plugin may hook any step of any request, so with plugins every request goes through Yoga.
    handler: options.plugins?.length
      ? (request, response) => void yoga.requestListener(request, response)
      : fastPathHandler({ ...parts, yoga }),
    upgrade(request, socket, head) {
      const { url, headers } = request
      const refusal = !isEndpoint(url?.split('?')[0] ?? '')
        ? '404 Not Found'
        : stopping
          ? '503 Service Unavailable'
          : !origins.allowsSocket(headers.origin, headers.host) && '403 Forbidden'
      socket.on('error', () => {})
      if (refusal)
        return void socket.end(`HTTP/1.1 ${refusal}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`, () =>
          socket.destroy(),
        )
      sockets ??= import('./http/sockets.ts').then(({ Sockets }) => new Sockets({ yoga, guard, runner }))
      void sockets.then((open) => open.upgrade(request, socket, head))
    },
    execute: <Data>(operation: Operation) => execute(yoga, mask, operation) as Promise<ExecutionResult<Data>>,
    pruneHistory: (before) => pruneHistory(model, database, before),
    close: () => {
      closed ??= close()
      return closed
    },
  }
  // Printing or spreading a gateway should not build Prisma Client.
  Object.defineProperty(gateway, 'prisma', { enumerable: false })
  return { gateway, database, windDown }
}

const STREAMED = /^(text\/event-stream|multipart\/mixed)/

/** Yoga 5.24.1, the last to support Node 20, throws an uncaught error if a stream is cancelled before its first read. */
function startStream(body: ReadableStream | null): void {
  if (body && 'readable' in body && body.readable instanceof Readable) body.readable.read(0)
}

function probes(database: Database, isStopping: () => boolean): Pages {
  let pinging: Promise<boolean> | undefined
  // Callers share a ping, so that asking often cannot take up the pool.
  const isReachable = (): Promise<boolean> => {
    pinging ??= database
      .ping()
      .then(
        () => true,
        () => false,
      )
      .finally(() => {
        pinging = undefined
      })
    return pinging
  }
  return {
    '/health': async () => ({ type: 'text/plain', body: 'alive\n' }),
    '/ready': async () =>
      !isStopping() && (await isReachable())
        ? { type: 'text/plain', body: 'ready\n' }
        : { status: 503, type: 'text/plain', body: 'unavailable\n' },
  }
}

async function execute(yoga: Yoga, mask: Mask, { claims, ...params }: Operation): Promise<ExecutionResult> {
  const incoming = { id: randomUUID(), header: () => undefined }
  try {
    const prepared = await prepareOperation(yoga, params, { claims, incoming })
    if (Array.isArray(prepared)) return { errors: prepared.map(withoutHttpExtensions) }
    if (prepared.type === 'subscription') throw badRequest('Subscribe over SSE or graphql-ws, not with execute.')
    const result = (await prepared.run()) as ExecutionResult
    return result.errors ? { ...result, errors: result.errors.map(withoutHttpExtensions) } : result
  } catch (error) {
    return { errors: [withoutHttpExtensions(mask(error, incoming.id))] }
  }
}
