import { once } from 'node:events'
import http from 'node:http'
import type { Socket } from 'node:net'
import type { Gateway } from '../server/gateway.ts'

/** Longer than load balancers keep an idle connection, so that none reuses one just as it closes. */
const KEEP_ALIVE_MS = 75_000
const SWEEP_MS = 50

/** Upgrades only to WebSocket. Node would take any offer, and some clients, such as Java's, always offer HTTP/2. */
class Message extends http.IncomingMessage {
  declare private offered: boolean

  get upgrade(): boolean {
    return this.offered && /websocket/i.test(this.headers.upgrade ?? '')
  }

  set upgrade(offered: boolean) {
    this.offered = offered
  }
}

export interface Listener {
  readonly server: http.Server<typeof Message>
  /** Takes no more connections, and waits up to `timeoutMs` for the requests in flight. */
  stop(timeoutMs: number): Promise<void>
}

export function createServer(current: () => Gateway): Listener {
  let stopping = false
  const sockets = new Set<Socket>()
  const options = { keepAliveTimeout: KEEP_ALIVE_MS, IncomingMessage: Message }
  const server = http.createServer(options, (request, response) => {
    if (stopping) response.shouldKeepAlive = false
    current().handler(request, response)
  })
  server.on('upgrade', (request, socket, head) => current().upgrade(request, socket, head))
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))))

  function closeIdle(): void {
    server.closeIdleConnections()
    // Browsers connect ahead of need, and to Node a connection that has yet to ask anything is not idle.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy()
  }

  return {
    server,
    async stop(timeoutMs) {
      stopping = true
      const sweep = setInterval(closeIdle, SWEEP_MS)
      const timeout = setTimeout(() => server.closeAllConnections(), Math.min(timeoutMs, 2 ** 31 - 1))
      await once(server.close(), 'close')
      clearInterval(sweep)
      clearTimeout(timeout)
    },
  }
}
