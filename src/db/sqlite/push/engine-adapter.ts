// Prisma's stock adapter for SQLite, patched where the schema engine would fail with it.
import { PrismaBetterSqlite3 } from '@prisma/adapter-better-sqlite3'
import type { SqlDriverAdapter } from '@prisma/driver-adapter-utils'
import type Sqlite from 'better-sqlite3'
import { type EngineAdapter, plainQuery } from '../../schema-engine/connection.ts'
import { openSqlite } from '../open.ts'
import type { SqliteDataSource } from '../url.ts'
import type { ColumnRewriter } from './column-rewriter.ts'

/** How the engine makes an index under the name that SQLite gives to a UNIQUE column, as introspected schemas ask. */
const RESERVED_INDEX = /^Pragma writable_schema=1;/i

export async function connectSqliteEngine(
  dataSource: SqliteDataSource,
  rewriter: ColumnRewriter,
): Promise<EngineAdapter> {
  // Heirloom's own driver gives the better message for a file that cannot be opened.
  await (await openSqlite(dataSource, { readonly: true })).close()
  const adapter = await new PrismaBetterSqlite3({ url: `file:${dataSource.file}` }).connect()
  const queryRaw = adapter.queryRaw.bind(adapter)
  adapter.queryRaw = (query) => queryRaw({ ...query, sql: quoteIndexName(query.sql) })
  allowReservedIndexes(adapter)
  rewriter.attach(adapter)
  // The engine turns foreign keys off too, but inside a transaction that does nothing.
  // `legacy_alter_table` lets it rebuild a table that a view reads.
  await adapter.executeScript('PRAGMA foreign_keys = OFF; PRAGMA legacy_alter_table = ON; BEGIN')
  const executeRaw = adapter.executeRaw.bind(adapter)
  return {
    adapter,
    commit: async () => void (await executeRaw(plainQuery('COMMIT'))),
    close: adapter.dispose.bind(adapter),
  }
}

function allowReservedIndexes(adapter: SqlDriverAdapter): void {
  const client: Sqlite.Database = Reflect.get(adapter, 'client')
  const executeRaw = adapter.executeRaw.bind(adapter)
  adapter.executeRaw = async (query) => {
    if (!RESERVED_INDEX.test(query.sql)) return executeRaw(query)
    client.unsafeMode(true)
    try {
      await adapter.executeScript(query.sql)
      return 0
    } finally {
      client.unsafeMode(false)
    }
  }
}

/** The engine asks for a partial index by a name in double quotes, which this build of SQLite takes for a column. */
const quoteIndexName = (sql: string): string =>
  sql.replace(
    /^(SELECT sql FROM sqlite_master WHERE type = 'index' AND name = )"(.*)"(;?)$/s,
    (_, start: string, name: string, end: string) =>
      `${start}'${name.replaceAll('""', '"').replaceAll("'", "''")}'${end}`,
  )
