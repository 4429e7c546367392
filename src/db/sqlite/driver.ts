import type { Model } from '../../model/types.ts'
import type { BeginOptions, Driver, DriverTransaction } from '../driver.ts'
import { errorProperty, exceededLimit, isPastDeadline } from '../errors.ts'
import type { BoundStatement, Cells, Deadline } from '../queryable.ts'
import { Semaphore } from '../semaphore.ts'
import { Watchdog } from '../watchdog.ts'
import { Interrupted, SqliteConnection } from './connection.ts'
import { sqliteDialect } from './dialect.ts'
import { isBusy, retryWhileBusy } from './errors.ts'
import { withLooseColumns } from './loose-columns.ts'
import { SlowReads } from './slow-reads.ts'
import { withTextNumbers } from './text-numbers.ts'
import { INLINE_MS, TimeSlicer } from './time-slicer.ts'
import { SqliteTransaction } from './transaction.ts'

/** Reads and writes have a connection each, so that no read sees a transaction that is still open. */
export class SqliteDriver implements Driver {
  dialect = sqliteDialect
  private readonly watchdog = new Watchdog()
  private readonly writers = new Semaphore(1, this.watchdog)
  private readonly timeSlicer = new TimeSlicer()
  private readonly commitListeners = new Set<() => void>()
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
      if (!readonly) await retryWhileBusy(() => prepareForWriting(writer))
      return new SqliteDriver(file, new SqliteConnection(file, readonly), writer)
    } catch (error) {
      writer.db.close()
      throw error
    }
  }

  async adaptTo(model: Model): Promise<void> {
    this.dialect = await withLooseColumns(this, model, await withTextNumbers(this, model))
  }

  query(text: string, params: readonly unknown[], deadline?: Deadline): Promise<Cells[]> {
    const limitError = exceededLimit(deadline)
    if (limitError) return Promise.reject(limitError)
    return retryWhileBusy(() => {
      if (this.reader.prepare(text).readonly) return this.timeSlicer.run(() => this.read(text, params, deadline))
      return this.write(() => this.writer.run(text, params, deadline?.at), deadline)
    }, deadline)
  }

  async ping(deadline?: Deadline): Promise<void> {
    // A statement that names no table would never touch the file.
    await this.query('SELECT count(*) FROM sqlite_schema', [], deadline)
  }

  withAdapterClient<T>(text: string, use: (client: object) => Promise<T>): Promise<T> {
    return retryWhileBusy(() =>
      this.onlyReads(text) ? use(this.reader.adapterClient) : this.write(() => use(this.writer.adapterClient)),
    )
  }

  async begin({ deadline }: BeginOptions): Promise<DriverTransaction> {
    const release = await this.writers.acquire(deadline)
    try {
      await retryWhileBusy(() => this.writer.run('BEGIN IMMEDIATE', []), deadline)
    } catch (error) {
      release()
      throw error
    }
    return new SqliteTransaction(this.dialect, this.writer, this.timeSlicer, deadline, (committed) => {
      release()
      if (committed) for (const onNotify of this.commitListeners) onNotify()
    })
  }

  autocommit({ text, params }: BoundStatement, deadline?: Deadline): Promise<Cells[]> {
    return this.query(text, params, deadline)
  }

  listen(_channel: string, onNotify: () => void): () => void {
    this.commitListeners.add(onNotify)
    return () => void this.commitListeners.delete(onNotify)
  }

  async close(): Promise<void> {
    await this.slowReads.close()
    const release = await this.writers.acquire()
    this.reader.db.close()
    this.writer.db.close()
    release()
  }

  /** A read that would block the event loop for long starts over on another thread. */
  private read(text: string, params: readonly unknown[], deadline?: Deadline): Cells[] | Promise<Cells[]> {
    if (!deadline) return this.reader.run(text, params)
    const limitError = exceededLimit(deadline)
    if (limitError) throw limitError
    try {
      return this.reader.run(text, params, Math.min(performance.now() + INLINE_MS, deadline.at), deadline.budget)
    } catch (error) {
      if (!(error instanceof Interrupted) || isPastDeadline(deadline)) throw error
      return this.slowReads.run(text, params, deadline)
    }
  }

  private async write<T>(work: () => T | Promise<T>, deadline?: Deadline): Promise<T> {
    const release = await this.writers.acquire(deadline)
    try {
      return await retryWhileBusy(work, deadline)
    } finally {
      release()
    }
  }

  private onlyReads(text: string): boolean {
    try {
      return this.reader.prepare(text).readonly
    } catch (error) {
      if (isBusy(error)) throw error
      // Prisma's adapter will get the same error, and report it as a Prisma error.
      return true
    }
  }
}

function prepareForWriting({ db }: SqliteConnection): void {
  db.pragma('foreign_keys = ON')
  // In WAL mode the default lets a power cut undo a commit.
  db.pragma('synchronous = FULL')
  try {
    db.pragma('journal_mode = WAL')
  } catch (error) {
    // A file that cannot be written can still be served.
    if (!String(errorProperty(error, 'code')).startsWith('SQLITE_READONLY')) throw error
  }
}
