import pg from 'pg'
import { neededSearchPath, setSearchPath } from './search-path.ts'
import type { PostgresDataSource } from './url.ts'

const clarify = (error: Error): Error =>
  error.message.includes('client password must be')
    ? new Error('the server asks for a password, and the URL has none', { cause: error })
    : error

/** What a cancel request needs: the server's address, and the key that it gave this client. */
interface CancelKey extends Pick<pg.Client, 'host' | 'port'> {
  readonly processID: number
  readonly secretKey: number
}

/** Every pg client has these properties, but pg's types leave them out. */
export const cancelKeyOf = (client: pg.ClientBase): CancelKey => client as pg.ClientBase & CancelKey

/** A pool whose sessions all write dates and bytes the same way, whatever the server's settings. */
export class SessionPool {
  /** There is a connection pooler, such as PgBouncer, before the server: the URL says so, or `setUp` found one. */
  pooled: boolean
  /** Behind a pooler, which keeps no search path for a client: the statement that sets it for one transaction. */
  localSearchPath: string | undefined
  readonly pool: pg.Pool

  constructor(
    private readonly dataSource: PostgresDataSource,
    config: pg.PoolConfig = {},
  ) {
    this.pooled = dataSource.pooled
    this.pool = new pg.Pool({ ...dataSource.config, ...config, onConnect: (client) => this.setUp(client) })
    // The pool drops an idle connection that fails, and the next statement opens another.
    this.pool.on('error', () => {})
  }

  connect(): Promise<pg.PoolClient> {
    return this.pool.connect().catch((error: Error) => {
      if (!this.dataSource.tlsOptional || !error.message.includes('does not support SSL')) throw clarify(error)
      this.pool.options.ssl = false
      return this.pool.connect().catch((retryError: Error) => Promise.reject(clarify(retryError)))
    })
  }

  private async setUp(client: pg.ClientBase): Promise<void> {
    // A failure reaches the statement that is running; without a listener, it would also end the process.
    client.on('error', () => {})
    // A pooler keeps these two settings from one server connection to the next, and makes up a process id of its own.
    const { rows } = await client.query<{ pid: number }>(
      `SELECT pg_backend_pid() AS pid, set_config('TimeZone', 'UTC', false), set_config('DateStyle', 'ISO', false)`,
    )
    this.pooled ||= rows[0]?.pid !== cancelKeyOf(client).processID
    const path = await neededSearchPath(client, this.dataSource.schema)
    if (this.pooled) {
      this.localSearchPath = path && setSearchPath(path, 'transaction')
      return
    }
    // JIT compilation costs far more than it saves on the short ones that an API runs.
    const settings = ['jit = off', 'bytea_output = hex', 'extra_float_digits = 1', 'standard_conforming_strings = on']
    const statements = settings.map((setting) => `SET ${setting}`)
    if (path) statements.push(setSearchPath(path, 'session'))
    await client.query(statements.join('; '))
  }
}
