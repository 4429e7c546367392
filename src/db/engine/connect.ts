// The schema engine's way to the database: Prisma's stock adapters, on one connection.
import {
  ColumnTypeEnum,
  type SqlDriverAdapter,
  type SqlMigrationAwareDriverAdapterFactory,
} from '@prisma/driver-adapter-utils'
import type Sqlite from 'better-sqlite3'
import type pg from 'pg'
import { cannotOpen, openDriver } from '../database.ts'
import type { PostgresDataSource } from '../postgres/url.ts'
import type { DataSource, SqliteDataSource } from '../url.ts'
import type { SqliteColumns } from './sqlite-columns.ts'
import { holdChanges } from './transaction.ts'

export interface EngineConnection {
  readonly factory: SqlMigrationAwareDriverAdapterFactory
  /** The database's own words for the last statement, if it failed. The engine does not always pass them on. */
  lastError(): Error | undefined
  /** The engine's statements that gave no rows, so far. */
  readonly sent: readonly string[]
  /** Sees the changes that are not yet committed. */
  read(sql: string): Promise<unknown[][]>
  write(sql: string): Promise<unknown>
  /** Without it, closing undoes the changes. */
  commit(): Promise<void>
  close(): Promise<void>
}

interface Connected {
  readonly adapter: SqlDriverAdapter
  close(): Promise<void>
}

/** How the engine makes an index under the name that SQLite gives to a UNIQUE column, as introspected schemas ask. */
const RESERVED_INDEX = /^Pragma writable_schema=1;/i
const TEXT = 25
/** `"char"`, which the catalog uses and the adapter rejects. */
const SINGLE_CHAR = 18

export async function connectEngine(target: DataSource, columns?: SqliteColumns): Promise<EngineConnection> {
  const { adapter, close } = await (target.provider === 'sqlite' ? connectSqlite(target) : connectPostgres(target))
  columns?.attach(adapter)
  const commit = await holdChanges(adapter)
  let lastError: Error | undefined
  const noting =
    <A, R>(run: (argument: A) => Promise<R>) =>
    async (argument: A): Promise<R> => {
      try {
        return await run.call(adapter, argument)
      } catch (error) {
        const message = (error as { cause?: { originalMessage?: string } }).cause?.originalMessage
        lastError = message ? new Error(message) : (error as Error)
        throw error
      }
    }
  adapter.queryRaw = noting(adapter.queryRaw)
  const sent: string[] = []
  const executeRaw = noting(adapter.executeRaw)
  adapter.executeRaw = (query) => {
    sent.push(query.sql.trim())
    return executeRaw(query)
  }
  adapter.executeScript = noting(adapter.executeScript)
  adapter.dispose = async () => {}
  return {
    factory: {
      provider: adapter.provider,
      adapterName: adapter.adapterName,
      connect: async () => adapter,
      connectToShadowDb: () => Promise.reject(new Error('No shadow database is available.')),
    },
    lastError: () => lastError,
    sent,
    read: async (sql) => (await adapter.queryRaw({ sql, args: [], argTypes: [] })).rows,
    write: (sql) => adapter.executeRaw({ sql, args: [], argTypes: [] }),
    commit,
    close,
  }
}

async function connectSqlite(target: SqliteDataSource): Promise<Connected> {
  await (await openDriver(target, { readonly: true })).close()
  const { PrismaBetterSqlite3 } = await import('@prisma/adapter-better-sqlite3')
  const adapter = await new PrismaBetterSqlite3({ url: `file:${target.file}` }).connect()
  const queryRaw = adapter.queryRaw.bind(adapter)
  adapter.queryRaw = (query) => queryRaw({ ...query, sql: quoteIndexName(query.sql) })
  const executeRaw = adapter.executeRaw.bind(adapter)
  adapter.executeRaw = async (query) => {
    if (!RESERVED_INDEX.test(query.sql)) return executeRaw(query)
    const { client } = adapter as unknown as { client: Sqlite.Database }
    client.unsafeMode(true)
    try {
      await adapter.executeScript(query.sql)
      return 0
    } finally {
      client.unsafeMode(false)
    }
  }
  return { adapter, close: adapter.dispose.bind(adapter) }
}

/** The engine asks for a partial index by a name in double quotes, which this build of SQLite takes for a column. */
const quoteIndexName = (sql: string): string =>
  sql.replace(
    /^(SELECT sql FROM sqlite_master WHERE type = 'index' AND name = )"(.*)"(;?)$/s,
    (_, start: string, name: string, end: string) =>
      `${start}'${name.replaceAll('""', '"').replaceAll("'", "''")}'${end}`,
  )

async function connectPostgres(target: PostgresDataSource): Promise<Connected> {
  const [{ PrismaPg }, { SessionPool }] = await Promise.all([
    import('@prisma/adapter-pg'),
    import('../postgres/pool.ts'),
  ])
  const sessions = new SessionPool(target, { max: 1 })
  const client = await sessions.connect().catch(async (error) => {
    await sessions.pool.end()
    throw cannotOpen(target, error)
  })
  const adapter = await new PrismaPg(sessions.pool, { schema: target.schema ?? 'public' }).connect()
  // The engine leaves its tables unqualified, and a pooler keeps no setting from one statement to the next.
  const searchPath =
    sessions.pooled && target.schema
      ? `SET LOCAL search_path = ${client.escapeIdentifier(target.schema)}, public; `
      : ''
  let characters: boolean[] = []
  const query = async (config: pg.QueryConfig): Promise<pg.QueryResult> => {
    const text = config.values?.length ? config.text : searchPath + config.text
    const result = [await client.query({ ...config, text })].flat().at(-1) as pg.QueryResult
    characters = result.fields.map((field) => field.dataTypeID === SINGLE_CHAR)
    for (const field of result.fields) if (field.dataTypeID === SINGLE_CHAR) field.dataTypeID = TEXT
    return result
  }
  const queryRaw = adapter.queryRaw.bind(adapter)
  // Read as text, the kind of a CHECK constraint makes the engine panic.
  adapter.queryRaw = async (statement) => {
    const result = await queryRaw(statement)
    const columnTypes = result.columnTypes.map((type, place) => (characters[place] ? ColumnTypeEnum.Character : type))
    return { ...result, columnTypes }
  }
  Object.assign(adapter, {
    client: { query },
    // The stock method splits at every semicolon, even one inside a string.
    executeScript: async (sql: string) => void (await adapter.executeRaw({ sql, args: [], argTypes: [] })),
  })
  return {
    adapter,
    close: () => {
      client.release(true)
      return sessions.pool.end()
    },
  }
}
