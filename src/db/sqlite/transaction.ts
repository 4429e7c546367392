import type { Dialect } from '../dialect.ts'
import { type DriverTransaction, transactionEnded } from '../driver.ts'
import { isPastDeadline, timeLimitError } from '../errors.ts'
import type { BoundStatement, Cells, Deadline } from '../queryable.ts'
import type { SqliteConnection } from './connection.ts'
import { retryWhileBusy, translateSqliteError } from './errors.ts'
import type { TimeSlicer } from './time-slicer.ts'

export class SqliteTransaction implements DriverTransaction {
  readonly stale = false
  private ended = false

  constructor(
    readonly dialect: Dialect,
    private readonly writer: SqliteConnection,
    private readonly timeSlicer: TimeSlicer,
    private readonly deadline: Deadline | undefined,
    private readonly onEnd: (committed: boolean) => void,
  ) {}

  query(text: string, params: readonly unknown[], deadline = this.deadline): Promise<Cells[]> {
    return this.guard(() => this.writer.run(text, params, deadline?.at, deadline?.budget))
  }

  withAdapterClient<T>(_text: string, use: (client: object) => Promise<T>): Promise<T> {
    return this.guard(() => use(this.writer.adapterClient))
  }

  async commit(last: readonly BoundStatement[] = []): Promise<void> {
    for (const { text, params } of last) await this.query(text, params)
    await this.guard(() => retryWhileBusy(() => this.writer.run('COMMIT', []), this.deadline))
    this.ended = true
    this.onEnd(true)
  }

  async rollback(): Promise<void> {
    if (this.ended) return
    this.ended = true
    try {
      this.writer.run('ROLLBACK', [])
    } catch {
      // SQLite has rolled back already.
    }
    this.onEnd(false)
  }

  private async guard<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      return await this.timeSlicer.run(() => {
        // After some errors SQLite rolls back by itself, and a further statement would then be stored on its own.
        if (this.ended || !this.writer.db.inTransaction) throw transactionEnded()
        if (isPastDeadline(this.deadline)) throw timeLimitError()
        return work()
      })
    } catch (error) {
      throw translateSqliteError(error)
    }
  }
}
