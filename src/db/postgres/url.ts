import fs from 'node:fs'
import querystring from 'node:querystring'
import type { ConnectionOptions } from 'node:tls'
import type { PoolConfig } from 'pg'
import { SetupError } from '../../model/errors.ts'
import type { DataSource } from '../backend.ts'

export interface PostgresDataSource extends DataSource {
  readonly provider: 'postgresql'
  /** Behind a connection pooler, which assigns a server connection for one transaction at a time. */
  readonly pooled: boolean
  /** Go on without TLS where the server has none. */
  readonly tlsOptional: boolean
  readonly config: PoolConfig
}

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'no-verify', 'verify-ca', 'verify-full']
const LOCAL_HOST = /^(\/|localhost$|127\.|::1$)/
const MAY_HOLD_AT = /^(user|password|host|options|application_name|schema|ssl(password|cert|key|rootcert|identity))$/
const MALFORMED =
  'The database URL cannot be read. It should look like postgresql://USER:PASSWORD@HOST:PORT/DATABASE, ' +
  'with any of / ? # in the password percent-encoded (%2F, %3F, %23).'

/** Reads libpq's parameters and Prisma's. */
export function parsePostgresUrl(text: string): PostgresDataSource {
  // A socket's URL has a user but no host, which the URL parser refuses.
  const complete = text.replace(/^([^/]+\/\/[^/]*@)(?=\/)/, '$1localhost')
  if (!/^[a-z]+:\/\//i.test(complete) || !URL.canParse(complete)) throw new SetupError(MALFORMED)
  const url = new URL(complete)
  const params = url.searchParams
  // An unescaped password can end the authority early, which would put part of it in the label.
  const unexpected = [...params].map(([name, value]) => (MAY_HOLD_AT.test(name) ? '' : name + value))
  if (`${url.pathname}${url.hash}${unexpected.join()}`.includes('@')) throw new SetupError(MALFORMED)

  const { env } = process
  const host = params.get('host') || decode(url.hostname).replace(/^\[(.*)]$/, '$1') || env.PGHOST || 'localhost'
  const port = Number(params.get('port') || url.port || env.PGPORT || 5432)
  const user = params.get('user') || decode(url.username) || undefined
  const database = decode(url.pathname.slice(1)) || undefined
  const mode = sslMode(params, host)
  const wait = count(params, 'pool_timeout', 0) ?? count(params, 'connect_timeout', 0) ?? 5
  return {
    provider: 'postgresql',
    label: `postgresql://${user ? `${user}@` : ''}${host}:${port}/${database ?? ''}`,
    schema: params.get('schema') || undefined,
    pooled: params.get('pgbouncer') === 'true',
    tlsOptional: mode === 'prefer' || mode === 'allow',
    config: {
      host,
      port,
      user,
      database,
      password: params.get('password') || decode(url.password) || undefined,
      options: params.get('options') ?? undefined,
      application_name: params.get('application_name') ?? 'heirloom',
      ssl: mode === 'disable' ? false : tlsOptions(params, mode),
      max: count(params, 'connection_limit', 1) ?? 10,
      connectionTimeoutMillis: wait * 1000,
      idleTimeoutMillis: (count(params, 'max_idle_connection_lifetime', 0) ?? 300) * 1000,
      maxLifetimeSeconds: count(params, 'max_connection_lifetime', 0) ?? 0,
      keepAlive: true,
      keepAliveInitialDelayMillis: 10_000,
    },
  }
}

/** A `%` that starts no escape stands for itself. */
const decode = (text: string): string => querystring.unescape(text)

function count(params: URLSearchParams, name: string, minimum: number): number | undefined {
  const text = params.get(name)
  if (text === null) return undefined
  if (/^\d+$/.test(text) && Number(text) >= minimum) return Number(text)
  throw new SetupError(`In the database URL, ${name} must be a whole number, ${minimum} or more.`)
}

function sslMode(params: URLSearchParams, host: string): string {
  const usual = params.get('ssl') === 'true' ? 'verify-full' : LOCAL_HOST.test(host) ? 'disable' : 'prefer'
  const mode = params.get('sslmode') ?? process.env.PGSSLMODE ?? usual
  if (SSL_MODES.includes(mode)) return mode
  throw new SetupError(`In the database URL, sslmode must be one of ${SSL_MODES.join(', ')}.`)
}

function tlsOptions(params: URLSearchParams, mode: string): ConnectionOptions {
  const file = (name: string): Buffer | undefined => {
    const location = params.get(name)
    if (!location || location === 'system') return undefined
    try {
      return fs.readFileSync(location)
    } catch {
      throw new SetupError(`The database URL's ${name} names ${location}, which cannot be read.`)
    }
  }
  // To libpq `sslcert` is the client's certificate, and comes with a key; to Prisma it is the server's.
  const key = file('sslkey')
  const ca = file('sslrootcert') ?? (key ? undefined : file('sslcert'))
  const checksName = mode === 'verify-full' || params.get('sslaccept') === 'strict'
  return {
    ca,
    key,
    cert: key && file('sslcert'),
    pfx: file('sslidentity'),
    passphrase: params.get('sslpassword') ?? undefined,
    rejectUnauthorized: checksName || mode === 'verify-ca' || (mode === 'require' && params.has('sslrootcert')),
    ...(!checksName && { checkServerIdentity: () => undefined }),
  }
}
