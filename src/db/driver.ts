import type { Model } from '../model/types.ts'
import type { Deadline, Queryable } from './queryable.ts'

export type Isolation = 'READ UNCOMMITTED' | 'READ COMMITTED' | 'REPEATABLE READ' | 'SERIALIZABLE'

export interface BeginOptions {
  /** SQLite has one writer at a time, so it is always serialisable. */
  readonly isolation?: Isolation
  /** Holds for the wait for a connection, and for every statement. */
  readonly deadline?: Deadline
}

export interface Lender extends Queryable {
  /** Lends, for running the statement `text`, what Prisma's adapter for this database takes as its `client`. */
  lend<T>(text: string, use: (client: object) => Promise<T>): Promise<T>
}

export interface DriverTransaction extends Lender {
  /** It failed only because a prepared statement had gone out of date, so a second try will do. */
  readonly stale: boolean
  /** Either ends the transaction and frees its connection; `rollback` never throws, and may follow `commit`. */
  commit(): Promise<void>
  rollback(): Promise<void>
}

export interface Driver extends Lender {
  /** Adapts the dialect to how this database stores the model's columns. */
  fit?(model: Model): Promise<void>
  begin(options: BeginOptions): Promise<DriverTransaction>
  /**
   * Calls `wake` for each NOTIFY on the channel, and with no payload whenever one may have been missed. On SQLite,
   * after each commit of this driver's. Behind a pooler, never. Gives the function that stops it.
   */
  listen(channel: string, wake: (payload?: string) => void): () => void
  close(): Promise<void>
}

export const transactionEnded = (): Error => new Error('The transaction has already ended.')
