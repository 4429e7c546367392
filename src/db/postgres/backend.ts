import type { Backend } from '../backend.ts'
import { errorProperty } from '../errors.ts'
import { postgresIntrospection } from './introspection.ts'
import { createPostgresDatabase, createPostgresDriver, openPostgres } from './open.ts'
import { type PostgresDataSource, parsePostgresUrl } from './url.ts'

/** A serialisation failure or a deadlock, which is how a standby reports a conflict with recovery. */
const RECOVERY_CONFLICT = /^40(001|P01)$/

export const postgresBackend: Backend<PostgresDataSource> = {
  provider: 'postgresql',
  displayName: 'PostgreSQL',
  urlSchemes: ['postgresql', 'postgres'],
  urlPrefix: 'postgresql://',
  parseUrl: parsePostgresUrl,
  openDriver: openPostgres,
  createDatabase: createPostgresDatabase,
  async withMigration(dataSource, model, work) {
    const { withPostgresMigration } = await import('./push/migration.ts')
    return withPostgresMigration(dataSource, model, work)
  },
  prisma: {
    adapterProvider: 'postgres',
    queryCompiler: 'postgresql',
    async createStockAdapter({ schema }) {
      const { PrismaPg } = await import('@prisma/adapter-pg')
      return new PrismaPg({}, { schema }).connect()
    },
  },
  introspection: postgresIntrospection,
  replicas: {
    createDriver: (replica, primary) => createPostgresDriver({ ...replica, schema: primary.schema }),
    isReplicationConflict: (error) => RECOVERY_CONFLICT.test(String(errorProperty(error, 'code'))),
  },
  localFile: undefined,
}
