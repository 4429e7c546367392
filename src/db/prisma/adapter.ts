// Runs Prisma Client on Heirloom's own connections. Prisma's stock adapters still convert the values and errors.

import type {
  IsolationLevel,
  SqlDriverAdapter,
  SqlDriverAdapterFactory,
  SqlQuery,
  SqlQueryable,
  Transaction,
} from '@prisma/driver-adapter-utils'
import { ApiError } from '../../model/errors.ts'
import type { DataSource, PrismaSupport } from '../backend.ts'
import type { Driver, DriverQueryable, DriverTransaction } from '../driver.ts'
import { errorProperty } from '../errors.ts'
import { millisecondsSince } from '../queryable.ts'
import { statementListener } from './listener.ts'

export type OnStatement = (record: { readonly sql: string; readonly ms: number; readonly rows: number }) => void

/** Called for each new savepoint. Gives the function to call if that savepoint is rolled back. */
export type OnSavepoint = () => () => void

/** Where Prisma Client's statements go, and who is told of them. */
interface Destination {
  readonly connection: DriverQueryable
  readonly onStatement?: OnStatement
  readonly onSavepoint?: OnSavepoint
}

export class Adapter implements SqlDriverAdapterFactory {
  readonly adapterName = 'heirloom'
  readonly provider: SqlDriverAdapterFactory['provider']
  private readonly sharedTransactions = new Map<string, Destination>()
  private nextMarker = 0

  constructor(
    private readonly support: PrismaSupport,
    private readonly dataSource: DataSource,
    private readonly driver: Driver,
  ) {
    this.provider = support.adapterProvider
  }

  /**
   * Prisma has no way to take over an open transaction. So `join` is given a marker statement, which is never sent.
   * A Prisma transaction that starts with it runs on `destination` from then on, and leaves the commit to the caller.
   */
  async shareTransaction<T>(destination: Destination, join: (statement: string) => Promise<T>): Promise<T> {
    const statement = `-- join ${this.nextMarker++}`
    this.sharedTransactions.set(statement, destination)
    try {
      return await join(statement)
    } finally {
      this.sharedTransactions.delete(statement)
    }
  }

  async connect(): Promise<SqlDriverAdapter> {
    const { driver } = this
    const stock = await this.support.createStockAdapter(this.dataSource)
    return {
      ...queryable(stock, async () => ({ connection: driver, onStatement: statementListener.getStore() })),
      startTransaction: async (isolation) => this.transaction(stock, isolation),
      executeScript: () => Promise.reject(new Error('Prisma Client runs no scripts.')),
      getConnectionInfo: () => stock.getConnectionInfo?.() ?? { supportsRelationJoins: false },
      dispose: () => stock.dispose(),
    }
  }

  private transaction(stock: SqlQueryable, isolation: IsolationLevel | undefined): Transaction {
    // Only SQL Server has it, and Prisma refuses it for any other database.
    if (isolation === 'SNAPSHOT') throw new Error('The isolation level SNAPSHOT is not supported.')
    let joined: Destination | undefined
    let own: Promise<DriverTransaction> | undefined
    const onRollback = new Map<string, (() => void) | undefined>()
    const statements = queryable(stock, async () => {
      if (joined) return joined
      own ??= this.driver.begin({ isolation })
      return { connection: await own }
    })
    const run = async (sql: string): Promise<void> =>
      void (await statements.executeRaw({ sql, args: [], argTypes: [] }))
    const rollback = async (): Promise<void> => (await own?.catch(() => undefined))?.rollback()
    return {
      ...statements,
      options: { usePhantomQuery: true },
      executeRaw: async (query) => {
        const shared = joined || own ? undefined : this.sharedTransactions.get(query.sql)
        if (!shared) return statements.executeRaw(query)
        joined = shared
        return 0
      },
      commit: async () => (await own)?.commit().finally(rollback),
      rollback,
      createSavepoint: (name) => {
        onRollback.set(name, joined?.onSavepoint?.())
        return run(`SAVEPOINT ${name}`)
      },
      rollbackToSavepoint: (name) => {
        onRollback.get(name)?.()
        return run(`ROLLBACK TO SAVEPOINT ${name}`)
      },
      releaseSavepoint: (name) => run(`RELEASE SAVEPOINT ${name}`),
    }
  }
}

function queryable(stock: SqlQueryable, findDestination: () => Promise<Destination>): SqlQueryable {
  async function run<T>(
    { sql }: SqlQuery,
    use: (adapter: SqlQueryable) => Promise<T>,
    count: (result: T) => number,
  ): Promise<T> {
    const start = performance.now()
    let onStatement: OnStatement | undefined
    let rows = 0
    try {
      const found = await findDestination()
      onStatement = found.onStatement
      const result = await found.connection.withAdapterClient(sql, (client) =>
        use(Object.create(stock, { client: { value: client } })),
      )
      rows = count(result)
      return result
    } catch (error) {
      // Prisma wraps an error that has a code in one of its own, and keeps only the `meta`.
      throw error instanceof ApiError
        ? Object.assign(new Error(error.message), { code: error.code, meta: { apiError: error } })
        : error
    } finally {
      onStatement?.({ sql, ms: millisecondsSince(start), rows })
    }
  }
  return {
    provider: stock.provider,
    adapterName: stock.adapterName,
    queryRaw: (query) =>
      run(
        query,
        (adapter) => adapter.queryRaw(query),
        (result) => result.rows.length,
      ),
    executeRaw: (query) => run(query, (adapter) => adapter.executeRaw(query), Number),
  }
}

/** The `UNAVAILABLE` or `LIMIT_EXCEEDED` behind an error from Prisma Client, if there is one. */
export function apiErrorCause(error: unknown): ApiError | undefined {
  const cause = errorProperty(error, 'meta', 'apiError')
  return cause instanceof ApiError ? cause : undefined
}
