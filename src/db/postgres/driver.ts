import type pg from 'pg'
import type { Model } from '../../model/types.ts'
import type { Dialect } from '../dialect.ts'
import type { BeginOptions, Driver, DriverTransaction } from '../driver.ts'
import { unavailable } from '../errors.ts'
import type { BoundStatement, Cells, Deadline } from '../queryable.ts'
import { Watchdog } from '../watchdog.ts'
import { adapterClient } from './adapter-client.ts'
import { readColumnTypes } from './column-types.ts'
import { type PoolState, PostgresConnection } from './connection.ts'
import { postgresDialect } from './dialect.ts'
import { ChannelListener } from './listener.ts'
import { SessionPool } from './pool.ts'
import type { StatementRequest, StatementResult } from './statement.ts'
import { ColumnStatistics } from './statistics.ts'
import { PostgresTransaction } from './transaction.ts'
import type { PostgresDataSource } from './url.ts'

export class PostgresDriver implements Driver {
  dialect: Dialect
  private readonly sessions: SessionPool
  private readonly poolState: PoolState = { watchdog: new Watchdog(), namesStatements: true, generation: 0 }
  private readonly connections = new WeakMap<pg.PoolClient, PostgresConnection>()
  private readonly listeners = new Map<string, ChannelListener>()

  constructor(private readonly dataSource: PostgresDataSource) {
    this.dialect = postgresDialect(dataSource.schema)
    this.sessions = new SessionPool(dataSource)
  }

  async adaptTo(model: Model): Promise<void> {
    const dialect = postgresDialect(this.dataSource.schema, await readColumnTypes(this, model))
    const statistics = new ColumnStatistics(this)
    await statistics.read(model.tables)
    this.dialect = { ...dialect, valuePlanning: statistics }
  }

  async query(text: string, params: readonly unknown[], deadline?: Deadline): Promise<Cells[]> {
    return (await this.run({ text, params }, deadline)).rows
  }

  async ping(deadline?: Deadline): Promise<void> {
    await this.query('SELECT 1', [], deadline)
  }

  withAdapterClient<T>(_text: string, use: (client: object) => Promise<T>): Promise<T> {
    return use(adapterClient((request) => this.run(request)))
  }

  async begin(options: BeginOptions): Promise<DriverTransaction> {
    return new PostgresTransaction(this.dialect, await this.connect(options.deadline), options)
  }

  async autocommit(statement: BoundStatement, deadline?: Deadline): Promise<Cells[]> {
    return (await this.run(statement, deadline, true)).rows
  }

  listen(channel: string, onNotify: (payload?: string) => void): () => void {
    const listener = this.listeners.get(channel) ?? new ChannelListener(this.dataSource, channel)
    this.listeners.set(channel, listener)
    listener.callbacks.add(onNotify)
    return () => {
      if (!listener.callbacks.delete(onNotify) || listener.callbacks.size > 0) return
      this.listeners.delete(channel)
      void listener.stop()
    }
  }

  async close(): Promise<void> {
    const { pool } = this.sessions
    await Promise.all([...this.listeners.values()].map((listener) => listener.stop()))
    if (!pool.ending) await pool.end()
  }

  private async run(request: StatementRequest, deadline?: Deadline, commits = false): Promise<StatementResult> {
    const connection = await this.connect(deadline)
    try {
      return await connection.run(request, deadline, commits)
    } catch (error) {
      if (!connection.stale) throw error
      return await connection.run(request, deadline, commits)
    } finally {
      connection.release()
    }
  }

  private async connect(deadline: Deadline | undefined): Promise<PostgresConnection> {
    let client: pg.PoolClient
    try {
      client = await this.acquire(deadline)
    } catch (error) {
      throw unavailable(error)
    }
    let connection = this.connections.get(client)
    if (!connection) {
      if (this.sessions.pooled) this.poolState.namesStatements = false
      const { localSearchPath } = this.sessions
      const preamble = localSearchPath ? [{ text: localSearchPath, params: [] }] : []
      connection = new PostgresConnection(client, this.poolState, preamble)
      this.connections.set(client, connection)
    }
    return connection
  }

  /** A request that has to wait for a connection gives up when its time is over or its client has gone. */
  private acquire(deadline: Deadline | undefined): Promise<pg.PoolClient> {
    const { idleCount, waitingCount } = this.sessions.pool
    const pending = this.sessions.connect()
    if (idleCount > waitingCount) return pending
    return this.poolState.watchdog.race(pending, deadline, () => {
      pending.then((client) => client.release()).catch(() => {})
      throw new Error('no connection came free in time')
    })
  }
}
