import type pg from 'pg'
import type { Dialect } from '../dialect.ts'
import type { BeginOptions, Driver, DriverTransaction } from '../driver.ts'
import { unavailable } from '../errors.ts'
import type { Cells, Deadline } from '../queryable.ts'
import { Watchdog } from '../watchdog.ts'
import { PostgresConnection, type Shared } from './connection.ts'
import { postgresDialect } from './dialect.ts'
import { ChannelListener } from './listener.ts'
import { SessionPool } from './pool.ts'
import { prismaClient } from './prisma-client.ts'
import type { Outcome, StatementRequest } from './statement.ts'
import { PostgresTransaction } from './transaction.ts'
import type { PostgresDataSource } from './url.ts'

export class PostgresDriver implements Driver {
  readonly dialect: Dialect
  private readonly sessions: SessionPool
  private readonly shared: Shared = { watchdog: new Watchdog(), naming: true, generation: 0 }
  private readonly connections = new WeakMap<pg.PoolClient, PostgresConnection>()
  private readonly listeners = new Map<string, ChannelListener>()

  constructor(private readonly target: PostgresDataSource) {
    this.dialect = postgresDialect(target.schema)
    this.sessions = new SessionPool(target)
  }

  async query(text: string, params: readonly unknown[], deadline?: Deadline): Promise<Cells[]> {
    return (await this.run({ text, params }, deadline)).rows
  }

  lend<T>(_text: string, use: (client: object) => Promise<T>): Promise<T> {
    return use(prismaClient((request) => this.run(request)))
  }

  async begin({ isolation, deadline }: BeginOptions): Promise<DriverTransaction> {
    const transaction = new PostgresTransaction(this.dialect, await this.connect(deadline), deadline)
    try {
      await transaction.query(isolation ? `BEGIN ISOLATION LEVEL ${isolation}` : 'BEGIN', [])
      return transaction
    } catch (error) {
      await transaction.rollback()
      if (transaction.stale) return this.begin({ isolation, deadline })
      throw error
    }
  }

  listen(channel: string, wake: (payload?: string) => void): () => void {
    const listener = this.listeners.get(channel) ?? new ChannelListener(this.target, channel)
    this.listeners.set(channel, listener)
    listener.wakes.add(wake)
    return () => {
      if (!listener.wakes.delete(wake) || listener.wakes.size > 0) return
      this.listeners.delete(channel)
      void listener.stop()
    }
  }

  async close(): Promise<void> {
    const { pool } = this.sessions
    await Promise.all([...this.listeners.values()].map((listener) => listener.stop()))
    if (!pool.ending) await pool.end()
  }

  private async run(request: StatementRequest, deadline?: Deadline): Promise<Outcome> {
    const connection = await this.connect(deadline)
    try {
      return await connection.run(request, deadline)
    } catch (error) {
      if (!connection.stale) throw error
      return await connection.run(request, deadline)
    } finally {
      connection.release()
    }
  }

  private async connect(deadline: Deadline | undefined): Promise<PostgresConnection> {
    let client: pg.PoolClient
    try {
      client = await this.borrow(deadline)
    } catch (error) {
      throw unavailable(error)
    }
    let connection = this.connections.get(client)
    if (!connection) {
      if (this.sessions.pooled) this.shared.naming = false
      connection = new PostgresConnection(client, this.shared)
      this.connections.set(client, connection)
    }
    return connection
  }

  /** A request that has to wait for a connection gives up when its time is over or its client has gone. */
  private borrow(deadline: Deadline | undefined): Promise<pg.PoolClient> {
    const { idleCount, waitingCount } = this.sessions.pool
    const lent = this.sessions.connect()
    if (idleCount > waitingCount) return lent
    return this.shared.watchdog.race(lent, deadline, () => {
      lent.then((client) => client.release()).catch(() => {})
      throw new Error('no connection came free in time')
    })
  }
}
