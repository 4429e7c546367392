import { SetupError } from '../model/errors.ts'
import type { Model } from '../model/types.ts'
import type { DataSource, ReplicaSupport } from './backend.ts'
import { BACKENDS, backendOf } from './backends.ts'
import type { Dialect } from './dialect.ts'
import type { BeginOptions, Driver, DriverOptions, DriverTransaction } from './driver.ts'
import { timeLimitError } from './errors.ts'
import { Adapter, apiErrorCause, type OnSavepoint, type OnStatement } from './prisma/adapter.ts'
import { LazyClient, type PrismaClient } from './prisma/client.ts'
import { type BoundStatement, type Cells, type Deadline, millisecondsSince, type Queryable } from './queryable.ts'
import { pingWithTimeout, Replica } from './replicas.ts'
import type { TraitsByTable } from './table-traits.ts'
import { Transaction } from './transaction.ts'
import { Watchdog } from './watchdog.ts'

export type { PrismaClient }

export interface TransactionOptions extends BeginOptions {
  /** Called for Prisma Client's statements and for those that travel with the commit. The caller records those that it gives to `query`. */
  readonly onStatement?: OnStatement
  readonly onSavepoint?: OnSavepoint
}

export interface OpenOptions {
  readonly replicas?: readonly DataSource[]
  /** Called with the error when a replica goes down, and without one when it comes back. */
  readonly onReplica?: (label: string, error: unknown) => void
}

/** The longest that a timer can wait. Heirloom enforces the deadline, so Prisma must not. */
const NO_TIMEOUT = { maxWait: 2 ** 31 - 1, timeout: 2 ** 31 - 1 }

/** A primary, its replicas and Prisma Client. `query` always goes to the primary. */
export class Database implements Queryable {
  readonly dialect: Dialect
  private readonly adapter: Adapter
  private readonly client: LazyClient
  private readonly watchdog = new Watchdog()
  private nextReplica = 0

  constructor(
    dataSource: DataSource,
    model: Model,
    private readonly driver: Driver,
    private readonly replicas: readonly Replica[],
    readonly traits: TraitsByTable,
  ) {
    this.dialect = driver.dialect
    this.adapter = new Adapter(backendOf(dataSource).prisma, dataSource, driver)
    this.client = new LazyClient(model, this.adapter, backendOf(dataSource))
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
    return live[this.nextReplica++ % live.length] ?? this.driver
  }

  /** Commits when `work` returns, and rolls back when it throws or the deadline passes. `work` may run twice. */
  async transaction<T>(work: (transaction: Transaction) => Promise<T>, options: TransactionOptions = {}): Promise<T> {
    for (let retried = false; ; retried = true) {
      const connection = await this.driver.begin(options)
      const transaction = new Transaction(connection, (use) => this.joinPrisma(connection, options, use))
      try {
        const result = await this.watchdog.race(work(transaction), options.deadline, () => {
          throw timeLimitError()
        })
        await transaction.releasePrisma()
        await commit(connection, transaction.lastStatements, options.onStatement)
        return result
      } catch (error) {
        await Promise.all([connection.rollback(), transaction.releasePrisma()])
        if (retried || !connection.stale) throw apiErrorCause(error) ?? error
      }
    }
  }

  autocommit(statement: BoundStatement, deadline?: Deadline): Promise<Cells[]> {
    return this.driver.autocommit(statement, deadline)
  }

  /** Builds Prisma Client, on another thread where that would hold up this one. */
  loadPrisma(): Promise<void> {
    return this.client.load()
  }

  listen(channel: string, onNotify: (payload?: string) => void): () => void {
    return this.driver.listen(channel, onNotify)
  }

  ping(): Promise<void> {
    return pingWithTimeout(this.driver)
  }

  async close(): Promise<void> {
    await this.client.close()
    await Promise.all([this.driver, ...this.replicas.map(({ driver }) => driver)].map((driver) => driver.close()))
  }

  private async joinPrisma(
    connection: DriverTransaction,
    { onStatement, onSavepoint }: TransactionOptions,
    use: (prisma: PrismaClient) => Promise<void>,
  ): Promise<void> {
    await this.client.load()
    await this.adapter.shareTransaction({ connection, onStatement, onSavepoint }, (statement) =>
      this.prisma.$transaction(async (prisma: PrismaClient) => {
        await prisma.$executeRawUnsafe(statement)
        await use(prisma)
      }, NO_TIMEOUT),
    )
  }
}

async function commit(
  connection: DriverTransaction,
  last: readonly BoundStatement[],
  onStatement?: OnStatement,
): Promise<void> {
  const start = performance.now()
  await connection.commit(last)
  for (const { text } of last) onStatement?.({ sql: text, ms: millisecondsSince(start), rows: 0 })
}

/** Connects, or says in a `SetupError` why it cannot. It never creates a database. */
export const openDriver = (dataSource: DataSource, options: DriverOptions = {}): Promise<Driver> =>
  backendOf(dataSource).openDriver(dataSource, options)

export async function openDatabase(dataSource: DataSource, model: Model, options: OpenOptions = {}): Promise<Database> {
  const configured = (options.replicas ?? []).map((source) => ({ source, support: replicaSupport(source, dataSource) }))
  const primary = await openDriver(dataSource)
  await primary.adaptTo?.(model)
  const traits = await primary.dialect.writing.readTraits(primary, model.tables)
  const replicas = await Promise.all(
    configured.map(async ({ source, support }) => {
      const driver = await support.createDriver(source, dataSource)
      const replica = new Replica(driver, primary, support, (error) => options.onReplica?.(source.label, error))
      await replica.probe()
      return replica
    }),
  )
  return new Database(dataSource, model, primary, replicas, traits)
}

function replicaSupport(replica: DataSource, primary: DataSource): ReplicaSupport {
  const { replicas } = backendOf(primary)
  if (replicas && replica.provider === primary.provider) return replicas
  const capable = Object.values(BACKENDS).flatMap((backend) => (backend.replicas ? backend.displayName : []))
  throw new SetupError(`Replicas need ${capable.join(' or ')}, for the primary and for each replica.`)
}
