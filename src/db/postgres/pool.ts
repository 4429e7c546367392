import pg from 'pg'
import type { KeyedClient } from './connection.ts'
import type { PostgresDataSource } from './url.ts'

/** A pool whose sessions all write dates and bytes the same way, whatever the server's settings. */
export class SessionPool {
  /** A pooler stands between this pool and the server, by the URL's word or by the evidence. */
  pooled: boolean
  readonly pool: pg.Pool

  constructor(
    private readonly target: PostgresDataSource,
    config: pg.PoolConfig = {},
  ) {
    this.pooled = target.pooled
    this.pool = new pg.Pool({ ...target.config, ...config, onConnect: (client) => this.setUp(client) })
    // The pool drops an idle connection that fails, and the next statement opens another.
    this.pool.on('error', () => {})
  }

  connect(): Promise<pg.PoolClient> {
    return this.pool.connect().catch((error: Error) => {
      if (!this.target.tlsOptional || !error.message.includes('does not support SSL')) throw error
      this.pool.options.ssl = false
      return this.pool.connect()
    })
  }

  private async setUp(client: pg.ClientBase): Promise<void> {
    // A failure reaches the statement that is running; unheard, it would also end the process.
    client.on('error', () => {})
    // A pooler carries these two from one server connection to the next, and makes up a process id of its own.
    const { rows } = await client.query<{ pid: number }>(
      `SELECT pg_backend_pid() AS pid, set_config('TimeZone', 'UTC', false), set_config('DateStyle', 'ISO', false)`,
    )
    this.pooled ||= rows[0]?.pid !== (client as KeyedClient).processID
    if (this.pooled) return
    const { schema } = this.target
    // Compiling a statement costs far more than it saves on the short ones that an API runs.
    const settings = ['jit = off', 'bytea_output = hex', 'extra_float_digits = 1', 'standard_conforming_strings = on']
    if (schema) settings.push(`search_path = ${pg.escapeIdentifier(schema)}, public`)
    await client.query(settings.map((setting) => `SET ${setting}`).join('; '))
  }
}
