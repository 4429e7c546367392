// Subscriptions and queries over the graphql-ws protocol.
import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
import type { ExecutionArgs, ExecutionResult, GraphQLError } from 'graphql'
import { CloseCode, GRAPHQL_TRANSPORT_WS_PROTOCOL, makeServer, type Server } from 'graphql-ws'
import { type WebSocket, WebSocketServer } from 'ws'
import { stringifyJson } from '../../db/json.ts'
import type { RequestGuard } from '../access/request-guard.ts'
import type { RequestParams } from '../access/trusted-operations.ts'
import { parseBoundedJson } from '../limits/json.ts'
import { limitExceeded } from '../limits/limits.ts'
import type { Caller } from '../operation/context.ts'
import { type PreparedOperation, prepareOperation, withoutHttpExtensions } from '../operation/prepare.ts'
import type { Runner } from '../operation/runner.ts'
import { scheduleAt } from '../schedule.ts'
import { NodeIncoming } from './incoming.ts'
import { badRequest } from './params.ts'
import type { Yoga } from './yoga.ts'

const PING_MS = 30_000
const CLOSE_WAIT_MS = 1000
const MAX_OPERATIONS = 100
/** Messages that a client which does not read may have waiting, beyond one for each of its operations. */
const MAX_UNSENT = 1000
const GOING_AWAY = 1001

export interface SocketParts {
  readonly yoga: Yoga
  readonly guard: RequestGuard
  readonly runner: Runner
}

interface Client {
  readonly socket: WebSocket
  readonly request: IncomingMessage
  readonly disconnected: AbortSignal
  caller?: Caller
  /** The message being handled, with its numbers exact; the library reads it with JSON.parse. */
  message?: { readonly payload?: RequestParams }
}

/** graphql-ws passes what `onSubscribe` returns to `execute` or `subscribe`, so the arguments carry their executor. */
type RunnableArgs = ExecutionArgs & Pick<PreparedOperation, 'run'>

const isRunnable = (args: ExecutionArgs): args is RunnableArgs => 'run' in args

export class Sockets {
  private readonly sockets: WebSocketServer
  private readonly protocol: Server<Client>

  constructor(private readonly parts: SocketParts) {
    this.sockets = new WebSocketServer({
      noServer: true,
      maxPayload: parts.runner.parts.limits.bodyBytes,
      handleProtocols: (offered) => offered.has(GRAPHQL_TRANSPORT_WS_PROTOCOL) && GRAPHQL_TRANSPORT_WS_PROTOCOL,
    })
    const run = (args: ExecutionArgs): ReturnType<PreparedOperation['run']> => {
      if (!isRunnable(args)) throw new Error('The operation has not been prepared.')
      return args.run()
    }
    this.protocol = makeServer<Record<string, unknown>, Client>({
      onConnect: ({ extra, connectionParams }) => this.authenticate(extra, connectionParams ?? {}),
      onSubscribe: ({ extra, subscriptions }) => this.prepareMessage(extra, Object.keys(subscriptions).length),
      execute: run,
      subscribe: run,
      // Serialised here, to keep numbers exact. `unwrap` makes this text the payload.
      onNext: (_context, _id, _payload, _args, result) => ({ data: { text: serialise(result as ExecutionResult) } }),
    })
  }

  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    this.sockets.handleUpgrade(request, stream, head, (socket) => this.serve(socket, request))
  }

  close(): void {
    this.sockets.close()
    for (const socket of this.sockets.clients) closeSocket(socket, GOING_AWAY, 'The server is stopping.')
  }

  private serve(socket: WebSocket, request: IncomingMessage): void {
    const { limits, mask } = this.parts.runner.parts
    const disconnected = new AbortController()
    const client: Client = { socket, request, disconnected: disconnected.signal }
    let unsent = 0
    const closed = this.protocol.opened(
      {
        protocol: socket.protocol,
        // Settles once the text has left the process, and the next result is not taken until then.
        send: (text) =>
          new Promise((resolve) => {
            if (++unsent > MAX_UNSENT) socket.terminate()
            socket.send(unwrap(text), () => resolve(void unsent--))
          }),
        close: (code, reason) => closeSocket(socket, code, reason),
        onMessage: (handle) =>
          socket.on('message', (data) => {
            const text = String(data)
            try {
              client.message = parseBoundedJson(text, limits) as Client['message']
            } catch (error) {
              return closeSocket(
                socket,
                CloseCode.BadRequest,
                error instanceof SyntaxError ? 'Invalid JSON.' : mask(error).message,
              )
            }
            handle(text).catch((error) => closeSocket(socket, CloseCode.InternalServerError, mask(error).message))
          }),
      },
      client,
    )

    let answered = true
    const pings = setInterval(() => {
      if (!answered) return socket.terminate()
      answered = false
      socket.ping()
    }, PING_MS).unref()
    socket.on('pong', () => {
      answered = true
    })
    socket.on('error', () => {})
    socket.once('close', (code, reason) => {
      clearInterval(pings)
      disconnected.abort()
      closed(code, String(reason)).catch(mask)
    })
  }

  /** A browser cannot set headers on a socket, so the token may come in the connection's parameters. */
  private async authenticate(client: Client, params: Record<string, unknown>): Promise<boolean> {
    const given = { ...params, ...(typeof params.headers === 'object' && params.headers) }
    const authorization = Object.entries(given).find(([name]) => name.toLowerCase() === 'authorization')?.[1]
    const headers = { ...client.request.headers, ...(typeof authorization === 'string' && { authorization }) }
    const incoming = new NodeIncoming(client.request, undefined, headers)
    Object.defineProperty(incoming, 'signal', { value: client.disconnected })
    try {
      client.caller = await this.parts.guard.authenticate(incoming)
    } catch (error) {
      closeSocket(client.socket, CloseCode.Forbidden, this.parts.runner.parts.mask(error, incoming.id).message)
      return false
    }
    if (client.disconnected.aborted) return false
    const expire = (): void => closeSocket(client.socket, CloseCode.Forbidden, 'The token has expired.')
    client.disconnected.addEventListener('abort', scheduleAt(client.caller.expiresAt, expire))
    return true
  }

  private async prepareMessage({ caller, message }: Client, open: number): Promise<RunnableArgs | GraphQLError[]> {
    const { yoga, guard, runner } = this.parts
    try {
      if (!caller || !message?.payload) throw badRequest('The connection has not been accepted.')
      if (open > MAX_OPERATIONS) throw limitExceeded(`One socket may have ${MAX_OPERATIONS} operations open. End some.`)
      guard.checkRate(caller)
      const prepared = await prepareOperation(yoga, guard.checkTrusted(message.payload), caller)
      if (Array.isArray(prepared)) return prepared.map(withoutHttpExtensions)
      if (prepared.type === 'mutation') throw badRequest('Post a mutation as JSON, not over a socket.')
      return { ...prepared.args, run: prepared.run }
    } catch (error) {
      return [withoutHttpExtensions(runner.parts.mask(error, caller?.incoming.id))]
    }
  }
}

const serialise = (result: ExecutionResult): string =>
  stringifyJson({ ...result, errors: result.errors?.map(withoutHttpExtensions) })

/** Makes the text that `onNext` serialised the payload of its message. */
function unwrap(text: string): string {
  const { id, type, payload }: { id?: string; type: string; payload: { data: { text: string } } } = JSON.parse(text)
  return type === 'next' ? `{"id":${JSON.stringify(id)},"type":"next","payload":${payload.data.text}}` : text
}

/** Terminates the socket after a wait, since a client that does not read never answers a close. */
function closeSocket(socket: WebSocket, code: number | undefined, reason = ''): void {
  socket.close(code, Buffer.byteLength(reason) > 123 ? '' : reason)
  setTimeout(() => socket.terminate(), CLOSE_WAIT_MS).unref()
}
