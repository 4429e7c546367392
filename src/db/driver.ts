import type { Model } from '../model/types.ts'
import type { DataSource } from './backend.ts'
import { cannotOpen } from './errors.ts'
import type { BoundStatement, Cells, Deadline, Queryable } from './queryable.ts'

export type Isolation = 'READ UNCOMMITTED' | 'READ COMMITTED' | 'REPEATABLE READ' | 'SERIALIZABLE'

export interface DriverOptions {
  /** The caller will only read, so the driver must leave the database's settings as they are. */
  readonly readonly?: boolean
}

export interface BeginOptions {
  /** SQLite has one writer at a time, so it is always serialisable. */
  readonly isolation?: Isolation
  /** Applies to the wait for a connection, and for every statement. */
  readonly deadline?: Deadline
}

/** Runs Heirloom's statements and Prisma Client's. */
export interface DriverQueryable extends Queryable {
  /** Calls `use` with a connection for the statement `text`, in the shape of the `client` of Prisma's stock adapter. */
  withAdapterClient<T>(text: string, use: (client: object) => Promise<T>): Promise<T>
}

export interface DriverTransaction extends DriverQueryable {
  /** It failed only because a prepared statement had gone out of date, so a second try will do. */
  readonly stale: boolean
  /**
   * Either ends the transaction and frees its connection; `rollback` never throws, and may follow `commit`. The `last`
   * statements run first, in the same round trip.
   */
  commit(last?: readonly BoundStatement[]): Promise<void>
  rollback(): Promise<void>
}

export interface Driver extends DriverQueryable {
  /** Adapts the dialect to how this database stores the model's columns. */
  adaptTo?(model: Model): Promise<void>
  /** Runs a trivial statement, which fails if the database cannot be read. */
  ping(deadline?: Deadline): Promise<void>
  begin(options: BeginOptions): Promise<DriverTransaction>
  /**
   * Runs a write as a transaction of its own. Unlike `query`, it waits for the outcome also past the deadline, so that
   * an error means that nothing was stored, or says that this is not known.
   */
  autocommit(statement: BoundStatement, deadline?: Deadline): Promise<Cells[]>
  /**
   * Calls `onNotify` for each notification on the channel, and with no payload whenever one may have been missed.
   * SQLite has no notifications, and calls it after each of this driver's commits. Behind a connection pooler it is
   * never called. Gives the function that stops listening.
   */
  listen(channel: string, onNotify: (payload?: string) => void): () => void
  close(): Promise<void>
}

/** Creates a driver and checks that its database answers. Throws a `SetupError` if it does not. */
export async function connectDriver(dataSource: DataSource, create: () => Promise<Driver>): Promise<Driver> {
  let driver: Driver | undefined
  try {
    driver = await create()
    await driver.ping()
    return driver
  } catch (error) {
    await driver?.close()
    throw cannotOpen(dataSource, error)
  }
}

export const transactionEnded = (): Error => new Error('The transaction has already ended.')
