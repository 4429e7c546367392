import type { SqlDriverAdapter } from '@prisma/driver-adapter-utils'
import type { Driver, DriverOptions } from './driver.ts'
import type { IntrospectionBackend } from './introspection.ts'
import type { Migration, PushedModel } from './migration.ts'

/** The name of a database in a Prisma schema's `datasource` block. */
export type Provider = 'postgresql' | 'sqlite'

/** A parsed database URL. Each backend adds what it needs to connect. */
export interface DataSource {
  readonly provider: Provider
  /** Holds no password, and is all of the URL that a message may show. */
  readonly label: string
  /** The database schema of the tables that name none of their own. */
  readonly schema?: string
}

/**
 * Everything that Heirloom knows about one kind of database. Every backend is loaded at start-up, so a method must
 * `import()` its driver when it is called. Methods are given only data sources that the same backend made.
 */
export interface Backend<Source extends DataSource = DataSource> {
  readonly provider: Source['provider']
  /** For messages, such as `PostgreSQL`. */
  readonly displayName: string

  /** In lower case, without the colon. */
  readonly urlSchemes: readonly string[]
  /** For messages: how a URL usually starts. */
  readonly urlPrefix: string
  /** Throws a `SetupError` that shows no password. */
  parseUrl(url: string): Source

  /** Connects, or says in a `SetupError` why it cannot. It never creates a database. */
  openDriver(dataSource: Source, options: DriverOptions): Promise<Driver>

  /** Does nothing if the database exists. */
  createDatabase(dataSource: Source): Promise<void>
  /**
   * Commits the migration when `work` returns, and rolls back what it can when `work` throws. Failures are
   * `SetupError`s. A backend may use Prisma's schema engine (`withSchemaEngine`), or run its own DDL.
   */
  withMigration<T>(dataSource: Source, model: PushedModel, work: (migration: Migration) => Promise<T>): Promise<T>

  readonly prisma: PrismaSupport<Source>
  readonly introspection: IntrospectionBackend
  /** Undefined where the database has no read replicas. */
  readonly replicas: ReplicaSupport<Source> | undefined
  /** Undefined where the database is a server. */
  readonly localFile: LocalFileSupport<Source> | undefined
}

/** What Prisma Client needs to run on a database. */
export interface PrismaSupport<Source extends DataSource = DataSource> {
  /** The database's name among Prisma's driver adapters. */
  readonly adapterProvider: SqlDriverAdapter['provider']
  /** The database's name in the file names of Prisma's query compilers. */
  readonly queryCompiler: string
  /** Prisma's own adapter. It must not open the database: `withAdapterClient` gives each statement a connection. */
  createStockAdapter(dataSource: Source): Promise<SqlDriverAdapter>
}

export interface ReplicaSupport<Source extends DataSource = DataSource> {
  /** Does not connect yet, since a replica may be down at start-up. */
  createDriver(replica: Source, primary: Source): Promise<Driver>
  /** The replica is up, but cancelled this read in order to keep up with the primary. */
  isReplicationConflict(error: unknown): boolean
}

export interface LocalFileSupport<Source extends DataSource = DataSource> {
  /** An absolute path. */
  pathOf(dataSource: Source): string
  dataSourceAt(path: string): Source
}
