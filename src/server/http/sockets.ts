// Subscriptions and queries over the graphql-ws protocol.
import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
import type { ExecutionArgs, ExecutionResult, GraphQLError } from 'graphql'
import { CloseCode, GRAPHQL_TRANSPORT_WS_PROTOCOL, makeServer, type Server } from 'graphql-ws'
import { type WebSocket, WebSocketServer } from 'ws'
import { stringifyJson } from '../../db/json.ts'
import type { Gate } from '../access/gate.ts'
import type { Params } from '../access/trusted.ts'
import { parseBoundedJson } from '../limits/json.ts'
import { exceeded } from '../limits/limits.ts'
import type { Caller } from '../operation/context.ts'
import { type PreparedOperation, prepare, withoutHttp } from '../operation/enveloped.ts'
import type { Runner } from '../operation/runner.ts'
import { atTime } from '../operation/subscriptions.ts'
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
  readonly gate: Gate
  readonly runner: Runner
}

interface Client {
  readonly socket: WebSocket
  readonly request: IncomingMessage
  readonly gone: AbortSignal
  caller?: Caller
  /** The message being handled, with its numbers exact; the library reads it with JSON.parse. */
  message?: { readonly payload?: Params }
}

export class Sockets {
  private readonly sockets: WebSocketServer
  private readonly protocol: Server<Client>
  private readonly prepared = new WeakMap<object, PreparedOperation>()

  constructor(private readonly parts: SocketParts) {
    this.sockets = new WebSocketServer({
      noServer: true,
      maxPayload: parts.runner.parts.limits.bodyBytes,
      handleProtocols: (offered) => offered.has(GRAPHQL_TRANSPORT_WS_PROTOCOL) && GRAPHQL_TRANSPORT_WS_PROTOCOL,
    })
    const run = (args: ExecutionArgs): ReturnType<PreparedOperation['run']> =>
      (this.prepared.get(args.contextValue as object) as PreparedOperation).run()
    this.protocol = makeServer<Record<string, unknown>, Client>({
      onConnect: ({ extra, connectionParams }) => this.identify(extra, connectionParams ?? {}),
      onSubscribe: ({ extra, subscriptions }) => this.admit(extra, Object.keys(subscriptions).length),
      execute: run,
      subscribe: run,
      // Serialised here, to keep numbers exact. `send` puts the text in its place.
      onNext: (_context, _id, _payload, _args, result) => ({ data: { text: serialise(result as ExecutionResult) } }),
    })
  }

  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    this.sockets.handleUpgrade(request, stream, head, (socket) => this.serve(socket, request))
  }

  close(): void {
    this.sockets.close()
    for (const socket of this.sockets.clients) hangUp(socket, GOING_AWAY, 'The server is stopping.')
  }

  private serve(socket: WebSocket, request: IncomingMessage): void {
    const { limits, mask } = this.parts.runner.parts
    const gone = new AbortController()
    const client: Client = { socket, request, gone: gone.signal }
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
        close: (code, reason) => hangUp(socket, code, reason),
        onMessage: (handle) =>
          socket.on('message', (data) => {
            const text = String(data)
            try {
              client.message = parseBoundedJson(text, limits) as Client['message']
            } catch (error) {
              return hangUp(
                socket,
                CloseCode.BadRequest,
                error instanceof SyntaxError ? 'Invalid JSON.' : mask(error).message,
              )
            }
            handle(text).catch((error) => hangUp(socket, CloseCode.InternalServerError, mask(error).message))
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
      gone.abort()
      closed(code, String(reason)).catch(mask)
    })
  }

  /** A browser cannot set headers on a socket, so the token may come in the connection's parameters. */
  private async identify(client: Client, params: Record<string, unknown>): Promise<boolean> {
    const given = { ...params, ...(params.headers as object | undefined) }
    const authorization = Object.entries(given).find(([name]) => name.toLowerCase() === 'authorization')?.[1]
    const headers = { ...client.request.headers, ...(typeof authorization === 'string' && { authorization }) }
    const incoming = new NodeIncoming(client.request, undefined, headers)
    Object.defineProperty(incoming, 'signal', { value: client.gone })
    try {
      client.caller = await this.parts.gate.identify(incoming)
    } catch (error) {
      hangUp(client.socket, CloseCode.Forbidden, this.parts.runner.parts.mask(error, incoming.id).message)
      return false
    }
    if (client.gone.aborted) return false
    const expire = (): void => hangUp(client.socket, CloseCode.Forbidden, 'The token has expired.')
    client.gone.addEventListener('abort', atTime(client.caller.expiresAt, expire))
    return true
  }

  private async admit({ caller, message }: Client, open: number): Promise<ExecutionArgs | GraphQLError[]> {
    const { yoga, gate, runner } = this.parts
    try {
      if (!caller || !message?.payload) throw badRequest('The connection has not been accepted.')
      if (open > MAX_OPERATIONS) throw exceeded(`One socket may have ${MAX_OPERATIONS} operations open. End some.`)
      gate.count(caller)
      const prepared = await prepare(yoga, gate.trust(message.payload), caller)
      if (Array.isArray(prepared)) return prepared.map(withoutHttp)
      if (prepared.type === 'mutation') throw badRequest('Post a mutation as JSON, not over a socket.')
      this.prepared.set(prepared.args.contextValue as object, prepared)
      return prepared.args
    } catch (error) {
      return [withoutHttp(runner.parts.mask(error, caller?.incoming.id))]
    }
  }
}

const serialise = (result: ExecutionResult): string =>
  stringifyJson({ ...result, errors: result.errors?.map(withoutHttp) })

function unwrap(text: string): string {
  const { id, type, payload } = JSON.parse(text) as { id?: string; type: string; payload: { data: { text: string } } }
  return type === 'next' ? `{"id":${JSON.stringify(id)},"type":"next","payload":${payload.data.text}}` : text
}

/** A client that does not read never answers a close. */
function hangUp(socket: WebSocket, code: number | undefined, reason = ''): void {
  socket.close(code, Buffer.byteLength(reason) > 123 ? '' : reason)
  setTimeout(() => socket.terminate(), CLOSE_WAIT_MS).unref()
}
