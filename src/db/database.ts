import fs from 'node:fs'
import { SetupError } from '../model/errors.ts'
import type { Model } from '../model/types.ts'
import type { Dialect } from './dialect.ts'
import type { BeginOptions, Driver, DriverTransaction } from './driver.ts'
import { describeCause, isUnavailable, timeLimitError } from './errors.ts'
import { Adapter, apiErrorCause, type OnSavepoint, type OnStatement } from './prisma/adapter.ts'
import { LazyClient, type PrismaClient } from './prisma/client.ts'
import type { Cells, Deadline, Queryable } from './queryable.ts'
import { ping, Replica } from './replicas.ts'
import type { DataSource } from './url.ts'
import { Watchdog } from './watchdog.ts'

export type { PrismaClient }

/** `prisma` and `query` share one connection, and each sees what the other wrote. */
export interface Transaction extends Queryable {
  readonly prisma: PrismaClient
}

export interface TransactionOptions extends BeginOptions {
  /** Hears of Prisma Client's statements; those given to `query` are the caller's own to record. */
  readonly onStatement?: OnStatement
  readonly onSavepoint?: OnSavepoint
}

export interface OpenOptions {
  readonly replicas?: readonly DataSource[]
  /** A replica went down, or with no fault, came back. */
  readonly onReplica?: (label: string, fault: unknown) => void
}

/** The longest that a timer can wait. Deadlines are kept here, not by Prisma. */
const FOR_EVER = { maxWait: 2 ** 31 - 1, timeout: 2 ** 31 - 1 }

/** Statements given to it go to the primary. */
export class Database implements Queryable {
  readonly dialect: Dialect
  private readonly adapter: Adapter
  private readonly client: LazyClient
  private readonly watchdog = new Watchdog()
  private turn = 0

  constructor(
    target: DataSource,
    model: Model,
    private readonly driver: Driver,
    private readonly replicas: readonly Replica[],
  ) {
    this.dialect = driver.dialect
    this.adapter = new Adapter(target, driver)
    this.client = new LazyClient(model, this.adapter)
  }

  get prisma(): PrismaClient {
    return this.client.get()
  }

  query(text: string, params: readonly unknown[], deadline?: Deadline): Promise<Cells[]> {
    return this.driver.query(text, params, deadline)
  }

  /** Where one query operation should read: each live replica in turn, else the primary. */
  reader(): Queryable {
    if (this.replicas.length === 0) return this.driver
    const live = this.replicas.filter((replica) => replica.isUp())
    return live[this.turn++ % live.length] ?? this.driver
  }

  /** Commits when `work` returns, and rolls back when it throws or the deadline passes. `work` may run twice. */
  async transaction<T>(work: (transaction: Transaction) => Promise<T>, options: TransactionOptions = {}): Promise<T> {
    await this.client.load()
    for (let retried = false; ; retried = true) {
      const transaction = await this.driver.begin(options)
      try {
        const result = await this.watchdog.race(this.join(transaction, work, options), options.deadline, () => {
          throw timeLimitError()
        })
        await transaction.commit()
        return result
      } catch (error) {
        await transaction.rollback()
        if (retried || !transaction.stale) throw apiErrorCause(error) ?? error
      }
    }
  }

  listen(channel: string, wake: (payload?: string) => void): () => void {
    return this.driver.listen(channel, wake)
  }

  ping(): Promise<void> {
    return ping(this.driver)
  }

  async close(): Promise<void> {
    await this.client.close()
    await Promise.all([this.driver, ...this.replicas.map(({ driver }) => driver)].map((driver) => driver.close()))
  }

  private join<T>(
    lender: DriverTransaction,
    work: (transaction: Transaction) => Promise<T>,
    { onStatement, onSavepoint }: TransactionOptions,
  ): Promise<T> {
    return this.adapter.offer({ lender, onStatement, onSavepoint }, (statement) =>
      this.prisma.$transaction(async (prisma: PrismaClient) => {
        await prisma.$executeRawUnsafe(statement)
        return work({ prisma, dialect: this.dialect, query: lender.query.bind(lender) })
      }, FOR_EVER),
    )
  }
}

/** Connects, or says in a `SetupError` why it cannot. It never creates a database. */
export async function openDriver(target: DataSource, { readonly = false } = {}): Promise<Driver> {
  if (target.provider === 'sqlite' && !fs.existsSync(target.file)) {
    throw new SetupError(`The SQLite file ${target.file} does not exist. Create it with "heirloom push", or give --db.`)
  }
  let driver: Driver | undefined
  try {
    driver = await createDriver(target, readonly)
    await driver.query(target.provider === 'sqlite' ? 'SELECT count(*) FROM sqlite_schema' : 'SELECT 1', [])
    return driver
  } catch (error) {
    await driver?.close()
    throw cannotOpen(target, error)
  }
}

export const cannotOpen = (target: DataSource, error: unknown): SetupError =>
  new SetupError(`Cannot open the database ${target.label}: ${describeCause(error)}`, {
    cause: isUnavailable(error) ? error.cause : error,
  })

async function createDriver(target: DataSource, readonly: boolean): Promise<Driver> {
  if (target.provider === 'sqlite') return (await import('./sqlite/driver.ts')).SqliteDriver.open(target.file, readonly)
  return new (await import('./postgres/driver.ts')).PostgresDriver(target)
}

export async function openDatabase(target: DataSource, model: Model, options: OpenOptions = {}): Promise<Database> {
  const { replicas: standbys = [], onReplica } = options
  if (standbys.length > 0 && [target, ...standbys].some(({ provider }) => provider !== 'postgresql')) {
    throw new SetupError('Replicas need PostgreSQL, for the primary and for each replica.')
  }
  const primary = await openDriver(target)
  await primary.fit?.(model)
  const replicas = await Promise.all(
    standbys.map(async (standby) => {
      const driver = await createDriver(
        { ...standby, ...(target.provider === 'postgresql' && { schema: target.schema }) },
        true,
      )
      const replica = new Replica(driver, primary, (fault) => onReplica?.(standby.label, fault))
      await replica.probe()
      return replica
    }),
  )
  return new Database(target, model, primary, replicas)
}
