import type { Model } from '../../model/types.ts'
import type { BeginOptions, Driver, DriverTransaction } from '../driver.ts'
import { exceededLimit, isPastDeadline } from '../errors.ts'
import type { Cells, Deadline } from '../queryable.ts'
import { Semaphore } from '../semaphore.ts'
import { Watchdog } from '../watchdog.ts'
import { Breaks, INLINE_MS } from './breaks.ts'
import { Interrupted, SqliteConnection } from './connection.ts'
import { sqliteDialect } from './dialect.ts'
import { isBusy, whenFree } from './errors.ts'
import { withLooseColumns } from './loose-columns.ts'
import { SlowReads } from './slow-reads.ts'
import { withTextNumbers } from './text-numbers.ts'
import { SqliteTransaction } from './transaction.ts'

/** Reads and writes have a connection each, so that no read sees a transaction that is still open. */
export class SqliteDriver implements Driver {
  dialect = sqliteDialect
  private readonly watchdog = new Watchdog()
  private readonly writers = new Semaphore(1, this.watchdog)
  private readonly breaks = new Breaks()
  private readonly wakes = new Set<() => void>()
  private readonly slowReads: SlowReads

  private constructor(
    file: string,
    private readonly reader: SqliteConnection,
    private readonly writer: SqliteConnection,
  ) {
    this.slowReads = new SlowReads(file, this.watchdog)
  }

  static async open(file: string, readonly: boolean): Promise<SqliteDriver> {
    const writer = new SqliteConnection(file, readonly)
    try {
      if (!readonly) await whenFree(() => prepareForWriting(writer))
      return new SqliteDriver(file, new SqliteConnection(file, readonly), writer)
    } catch (error) {
      writer.db.close()
      throw error
    }
  }

  async fit(model: Model): Promise<void> {
    this.dialect = await withLooseColumns(this, model, await withTextNumbers(this, model))
  }

  query(text: string, params: readonly unknown[], deadline?: Deadline): Promise<Cells[]> {
    const refusal = exceededLimit(deadline)
    if (refusal) return Promise.reject(refusal)
    return whenFree(() => {
      if (this.reader.prepare(text).readonly) return this.breaks.run(() => this.read(text, params, deadline))
      return this.write(() => this.writer.run(text, params, deadline?.at), deadline)
    }, deadline)
  }

  lend<T>(text: string, use: (client: object) => Promise<T>): Promise<T> {
    return whenFree(() =>
      this.onlyReads(text) ? use(this.reader.prismaClient) : this.write(() => use(this.writer.prismaClient)),
    )
  }

  async begin({ deadline }: BeginOptions): Promise<DriverTransaction> {
    const done = await this.writers.acquire(deadline)
    try {
      await whenFree(() => this.writer.run('BEGIN IMMEDIATE', []), deadline)
    } catch (error) {
      done()
      throw error
    }
    return new SqliteTransaction(this.writer, this.breaks, deadline, (committed) => {
      done()
      if (committed) for (const wake of this.wakes) wake()
    })
  }

  listen(_channel: string, wake: () => void): () => void {
    this.wakes.add(wake)
    return () => void this.wakes.delete(wake)
  }

  async close(): Promise<void> {
    await this.slowReads.close()
    const done = await this.writers.acquire()
    this.reader.db.close()
    this.writer.db.close()
    done()
  }

  /** A read that would hold the event loop for long starts over on another thread. */
  private read(text: string, params: readonly unknown[], deadline?: Deadline): Cells[] | Promise<Cells[]> {
    if (!deadline) return this.reader.run(text, params)
    const refusal = exceededLimit(deadline)
    if (refusal) throw refusal
    try {
      return this.reader.run(text, params, Math.min(performance.now() + INLINE_MS, deadline.at), deadline.budget)
    } catch (error) {
      if (!(error instanceof Interrupted) || isPastDeadline(deadline)) throw error
      return this.slowReads.run(text, params, deadline)
    }
  }

  private async write<T>(work: () => T | Promise<T>, deadline?: Deadline): Promise<T> {
    const done = await this.writers.acquire(deadline)
    try {
      return await whenFree(work, deadline)
    } finally {
      done()
    }
  }

  private onlyReads(text: string): boolean {
    try {
      return this.reader.prepare(text).readonly
    } catch (error) {
      if (isBusy(error)) throw error
      // Prisma's adapter will meet the same error, and report it in Prisma's words.
      return true
    }
  }
}

function prepareForWriting({ db }: SqliteConnection): void {
  db.pragma('foreign_keys = ON')
  // In WAL mode the default lets a power cut take back a commit.
  db.pragma('synchronous = FULL')
  try {
    db.pragma('journal_mode = WAL')
  } catch (error) {
    // A file that cannot be written can still be served.
    if (!String((error as { code?: string }).code).startsWith('SQLITE_READONLY')) throw error
  }
}
