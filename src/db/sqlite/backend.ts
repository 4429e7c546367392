import type { Backend } from '../backend.ts'
import { sqliteIntrospection } from './introspection.ts'
import { createSqliteFile, openSqlite } from './open.ts'
import { parseSqliteUrl, type SqliteDataSource, sqliteDataSource } from './url.ts'

export const sqliteBackend: Backend<SqliteDataSource> = {
  provider: 'sqlite',
  displayName: 'SQLite',
  urlSchemes: ['file'],
  urlPrefix: 'file:',
  parseUrl: parseSqliteUrl,
  openDriver: openSqlite,
  createDatabase: createSqliteFile,
  async withMigration(dataSource, model, work) {
    const { withSqliteMigration } = await import('./push/migration.ts')
    return withSqliteMigration(dataSource, model, work)
  },
  prisma: {
    adapterProvider: 'sqlite',
    queryCompiler: 'sqlite',
    async createStockAdapter() {
      const { PrismaBetterSqlite3 } = await import('@prisma/adapter-better-sqlite3')
      return new PrismaBetterSqlite3({ url: ':memory:' }).connect()
    },
  },
  introspection: sqliteIntrospection,
  replicas: undefined,
  localFile: { pathOf: ({ file }) => file, dataSourceAt: sqliteDataSource },
}
