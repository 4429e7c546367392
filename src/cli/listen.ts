import { once } from 'node:events'
import { SetupError } from '../model/errors.ts'
import type { Model } from '../model/types.ts'
import type { ComposedGateway } from '../server/compose.ts'
import { DEFAULT_HOST, DEFAULT_PORT, type GatewayOptions } from '../server/config/options.ts'
import { ENDPOINT } from '../server/http/incoming.ts'
import { isLoopback } from '../server/http/origins.ts'
import { resolveLimits } from '../server/limits/limits.ts'
import { createServer } from './server.ts'

/** What a client gets, beyond the time limit, to send its request and take its answer when the server stops. */
const GRACE_MS = 5000

export function checkExposure(model: Model, { host = DEFAULT_HOST, open }: GatewayOptions): void {
  if (model.hasAccessRules || open || isLoopback(host)) return
  throw new SetupError(
    `The schema has no access rules, so anyone who reaches ${host} could read and change everything. ` +
      'Add @api.allow rules, or say that this is meant with --open.',
  )
}

/** Serves whichever gateway is current until SIGTERM or SIGINT, then finishes the requests in flight and closes it. */
export async function listenUntilStopped(
  current: () => ComposedGateway,
  options: GatewayOptions,
  onReady?: (origin: string) => void,
): Promise<void> {
  const { host = DEFAULT_HOST, port = DEFAULT_PORT } = options
  const { server, stop } = createServer(() => current().gateway)
  try {
    await once(server.listen(port, host), 'listening').catch((error) => {
      throw cannotListen(error, host, port)
    })
    const signalled = stopSignal()
    const address = server.address()
    const boundPort = typeof address === 'object' && address ? address.port : port
    const origin = `http://${host.includes(':') ? `[${host}]` : host}:${boundPort}`
    console.log(`Heirloom is ready at ${origin}${ENDPOINT}`)
    onReady?.(origin)
    await signalled

    current().windDown()
    await stop(resolveLimits(options.limits).timeMs + GRACE_MS)
  } finally {
    await current().gateway.close()
  }
}

/** A signal may come twice at once, from the terminal and from npm. One that comes later ends the process at once. */
function stopSignal(): Promise<void> {
  let first: number | undefined
  return new Promise((resolve) => {
    const stop = (): void => {
      first ??= performance.now()
      if (performance.now() - first > 1000) process.exit(1)
      resolve()
    }
    process.on('SIGTERM', stop).on('SIGINT', stop)
  })
}

function cannotListen(error: NodeJS.ErrnoException, host: string, port: number): SetupError {
  if (error.code === 'EADDRINUSE') {
    return new SetupError(
      `Port ${port} on ${host} is already in use. Stop what listens there, or choose another with --port.`,
    )
  }
  if (error.code === 'EACCES')
    return new SetupError(`No permission to listen on port ${port}. Choose another with --port.`)
  return new SetupError(`Cannot listen on ${host}, port ${port} (${error.code}). Is --host an address of this machine?`)
}
