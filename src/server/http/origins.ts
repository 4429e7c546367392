// Keeps other web pages away from the API: by CORS, and where no rules protect the data, by the Host header.
import { ApiError, SetupError } from '../../model/errors.ts'
import type { GatewayOptions } from '../config/options.ts'

const LOOPBACK = /^(localhost|[\w.-]+\.localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?$/i

export const isLoopback = (host: string): boolean => host === '::1' || LOOPBACK.test(host)

export const foreignHostError = (): ApiError =>
  new ApiError(
    'FORBIDDEN',
    'This schema has no access rules, so it answers only as localhost. Add rules, or use --open.',
    {
      http: { status: 403 },
    },
  )

export class Origins {
  private readonly listed: ReadonlySet<string>
  private readonly credentials: boolean

  constructor(
    { cors }: GatewayOptions,
    private readonly rules: { readonly anyHost: boolean; readonly localPages: boolean },
  ) {
    this.listed = new Set(cors?.origins.map((origin) => origin.toLowerCase()))
    this.credentials = cors?.credentials ?? false
    if (this.credentials && this.listed.has('*')) {
      throw new SetupError(
        '"cors.credentials" with the origin * would let any page act as its visitor. List the origins.',
      )
    }
  }

  /** A page can point its own name at 127.0.0.1, but its requests still carry that name. A call in process has none. */
  allowsHost(host: string | undefined): boolean {
    return this.rules.anyHost || host === undefined || isLoopback(host)
  }

  allowsOrigin(origin: string): boolean {
    if (this.listed.has(origin) || this.listed.has('*')) return true
    return this.rules.localPages && isLoopback(origin.replace(/^https?:\/\//, ''))
  }

  /** Browsers apply no CORS to a WebSocket, so the server must refuse it. */
  allowsSocket(origin: string | undefined, host: string | undefined): boolean {
    if (!this.allowsHost(host)) return false
    return origin === undefined || origin.replace(/^https?:\/\//, '') === host || this.allowsOrigin(origin)
  }

  /** The headers that every response carries. */
  headers(origin: string | undefined, requestId: string): Record<string, string> {
    const headers: Record<string, string> = { 'x-request-id': requestId }
    if (this.listed.size > 0 || this.rules.localPages) headers.vary = 'origin'
    if (origin === undefined || !this.allowsOrigin(origin)) return headers
    headers['access-control-allow-origin'] = origin
    headers['access-control-expose-headers'] = 'x-request-id, retry-after'
    if (this.credentials) headers['access-control-allow-credentials'] = 'true'
    return headers
  }
}
