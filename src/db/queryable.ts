import type { Dialect } from './dialect.ts'

/** A raw result row. From PostgreSQL every cell is text or null; from SQLite, a number, text or null. */
export type Cells = readonly unknown[]

/** The limits at which a statement is cancelled. */
export interface Deadline {
  /** On the clock of `performance.now()`. */
  readonly at: number
  /** Aborts when the client goes away. Read it only for a statement that turns out slow: it may be made lazily. */
  readonly signal?: AbortSignal
  /** The bytes left for all of an operation's rows. Each is counted as it arrives, so that they cannot fill the heap. */
  readonly budget?: Budget
}

export interface Budget {
  bytes: number
}

export interface BoundStatement {
  readonly text: string
  readonly params: readonly unknown[]
}

export interface Queryable {
  readonly dialect: Dialect
  /** Runs `text` as a prepared statement. A database that is down gives `UNAVAILABLE`, a late one `LIMIT_EXCEEDED`. */
  query(text: string, params: readonly unknown[], deadline?: Deadline): Promise<Cells[]>
}

/** For a statement's record, to the microsecond. */
export const millisecondsSince = (start: number): number => Math.round((performance.now() - start) * 1000) / 1000
