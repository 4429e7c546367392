// Runs Prisma Client on Heirloom's own connections. Prisma's stock adapters still convert the values and errors.
import type {
  SqlDriverAdapter,
  SqlDriverAdapterFactory,
  SqlQuery,
  SqlQueryable,
  Transaction,
} from '@prisma/driver-adapter-utils'
import { ApiError } from '../../model/errors.ts'
import type { Driver, DriverTransaction, Isolation, Lender } from '../driver.ts'
import type { DataSource } from '../url.ts'
import { statementListener } from './listener.ts'

export type OnStatement = (record: { readonly sql: string; readonly ms: number; readonly rows: number }) => void

/** Hears of each new savepoint, and gives what to call if it is rolled back. */
export type OnSavepoint = () => () => void

interface Route {
  readonly lender: Lender
  readonly onStatement?: OnStatement
  readonly onSavepoint?: OnSavepoint
}

export class Adapter implements SqlDriverAdapterFactory {
  readonly adapterName = 'heirloom'
  readonly provider: 'sqlite' | 'postgres'
  private readonly offers = new Map<string, Route>()
  private offered = 0

  constructor(
    private readonly target: DataSource,
    private readonly driver: Driver,
  ) {
    this.provider = target.provider === 'sqlite' ? 'sqlite' : 'postgres'
  }

  /**
   * Prisma gives no way to hand it an open transaction. So `join` gets a statement, which is never sent: a Prisma
   * transaction that starts with it runs on `route` from then on, and leaves the commit to the route's owner.
   */
  async offer<T>(route: Route, join: (statement: string) => Promise<T>): Promise<T> {
    const statement = `-- join ${this.offered++}`
    this.offers.set(statement, route)
    try {
      return await join(statement)
    } finally {
      this.offers.delete(statement)
    }
  }

  async connect(): Promise<SqlDriverAdapter> {
    const { driver, target } = this
    const stock = await connectStock(target)
    return {
      ...queryable(stock, async () => ({ lender: driver, onStatement: statementListener.getStore() })),
      startTransaction: async (isolation) => this.transaction(stock, isolation as Isolation | undefined),
      executeScript: () => Promise.reject(new Error('Prisma Client runs no scripts.')),
      getConnectionInfo: () => stock.getConnectionInfo?.() ?? { supportsRelationJoins: false },
      dispose: () => stock.dispose(),
    }
  }

  private transaction(stock: SqlQueryable, isolation: Isolation | undefined): Transaction {
    let joined: Route | undefined
    let own: Promise<DriverTransaction> | undefined
    const undone = new Map<string, (() => void) | undefined>()
    const statements = queryable(stock, async () => {
      if (joined) return joined
      own ??= this.driver.begin({ isolation })
      return { lender: await own }
    })
    const run = async (sql: string): Promise<void> =>
      void (await statements.executeRaw({ sql, args: [], argTypes: [] }))
    const rollback = async (): Promise<void> => (await own?.catch(() => undefined))?.rollback()
    return {
      ...statements,
      options: { usePhantomQuery: true },
      executeRaw: async (query) => {
        const offer = joined || own ? undefined : this.offers.get(query.sql)
        if (!offer) return statements.executeRaw(query)
        joined = offer
        return 0
      },
      commit: async () => (await own)?.commit().finally(rollback),
      rollback,
      createSavepoint: (name) => {
        undone.set(name, joined?.onSavepoint?.())
        return run(`SAVEPOINT ${name}`)
      },
      rollbackToSavepoint: (name) => {
        undone.get(name)?.()
        return run(`ROLLBACK TO SAVEPOINT ${name}`)
      },
      releaseSavepoint: (name) => run(`RELEASE SAVEPOINT ${name}`),
    }
  }
}

/** Neither opens the database: each statement gives the adapter its connection. */
async function connectStock(target: DataSource): Promise<SqlDriverAdapter> {
  if (target.provider === 'sqlite') {
    const { PrismaBetterSqlite3 } = await import('@prisma/adapter-better-sqlite3')
    return new PrismaBetterSqlite3({ url: ':memory:' }).connect()
  }
  const { PrismaPg } = await import('@prisma/adapter-pg')
  return new PrismaPg({}, { schema: target.schema }).connect()
}

function queryable(stock: SqlQueryable, route: () => Promise<Route>): SqlQueryable {
  async function run<T>(
    { sql }: SqlQuery,
    use: (adapter: SqlQueryable) => Promise<T>,
    count: (result: T) => number,
  ): Promise<T> {
    const start = performance.now()
    let onStatement: OnStatement | undefined
    let rows = 0
    try {
      const found = await route()
      onStatement = found.onStatement
      const result = await found.lender.lend(sql, (client) => use(Object.create(stock, { client: { value: client } })))
      rows = count(result)
      return result
    } catch (error) {
      // Prisma wraps an error that has a code in one of its own, and keeps only the `meta`.
      throw error instanceof ApiError ? Object.assign(new Error(error.message), faultFields(error)) : error
    } finally {
      onStatement?.({ sql, ms: Math.round((performance.now() - start) * 1000) / 1000, rows })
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

const faultFields = (fault: ApiError): object => ({ code: fault.code, meta: { fault } })

/** The `UNAVAILABLE` or `LIMIT_EXCEEDED` behind an error from Prisma Client, if there is one. */
export function apiErrorCause(error: unknown): ApiError | undefined {
  const fault = (error as { meta?: { fault?: unknown } } | null | undefined)?.meta?.fault
  return fault instanceof ApiError ? fault : undefined
}
