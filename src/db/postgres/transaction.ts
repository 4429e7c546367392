import type { Dialect } from '../dialect.ts'
import { type BeginOptions, type DriverTransaction, transactionEnded } from '../driver.ts'
import { isPastDeadline, timeLimitError } from '../errors.ts'
import type { BoundStatement, Cells, Deadline } from '../queryable.ts'
import { adapterClient } from './adapter-client.ts'
import type { BatchOutcome, PostgresConnection } from './connection.ts'
import type { StatementRequest, StatementResult } from './statement.ts'

/** The least time that COMMIT and ROLLBACK get, even past the deadline. They need a limit, as a server may hang. */
const END_MS = 10_000

interface Queued {
  readonly request: StatementRequest
  readonly deadline: Deadline | undefined
  resolve(result: StatementResult): void
  reject(error: unknown): void
}

/** Statements that are started together travel in one round trip, and `BEGIN` travels with the first. */
export class PostgresTransaction implements DriverTransaction {
  stale = false
  private readonly deadline: Deadline | undefined
  /** Until it is sent. */
  private begin: StatementRequest | undefined
  private queue: Queued[] = []
  /** Settles once all that has been queued so far is done. */
  private idle: Promise<unknown> = Promise.resolve()
  private ended = false
  /** Why the connection was discarded. */
  private fatalError: unknown

  constructor(
    readonly dialect: Dialect,
    private readonly connection: PostgresConnection,
    { isolation, deadline }: BeginOptions,
  ) {
    this.deadline = deadline
    this.begin = { text: isolation ? `BEGIN ISOLATION LEVEL ${isolation}` : 'BEGIN', params: [] }
  }

  async query(text: string, params: readonly unknown[], deadline?: Deadline): Promise<Cells[]> {
    return (await this.enqueue({ text, params }, deadline ?? this.deadline)).rows
  }

  withAdapterClient<T>(_text: string, use: (client: object) => Promise<T>): Promise<T> {
    return use(adapterClient((request) => this.enqueue(request, this.deadline)))
  }

  async commit(last: readonly BoundStatement[] = []): Promise<void> {
    if (this.ended) throw transactionEnded()
    this.ended = true
    await this.idle
    const notSent = this.fatalError ?? (isPastDeadline(this.deadline) ? timeLimitError() : undefined)
    if (notSent) {
      await this.undo()
      throw notSent
    }
    if (this.begin && last.length === 0) return this.connection.release()
    // The last statements may wait for a lock, and keep the deadline. The commit alone is not cut short by it.
    const deadline = last.length > 0 ? this.deadline && { at: this.deadline.at } : this.endDeadline()
    const { results, error } = await this.send([...last, { text: 'COMMIT', params: [] }], deadline, true)
    if (error) {
      await this.undo()
      throw error
    }
    this.connection.release()
    if (results.at(-1)?.commandTag !== 'COMMIT')
      throw new Error('The transaction was rolled back, because a statement in it had failed.')
  }

  async rollback(): Promise<void> {
    if (this.ended) return
    this.ended = true
    for (const { reject } of this.queue.splice(0)) reject(transactionEnded())
    await this.idle
    await this.undo()
  }

  private async undo(): Promise<void> {
    const { connection } = this
    if (!this.begin && !connection.discarded) {
      const { error } = await connection.runBatch([{ text: 'ROLLBACK', params: [] }], this.endDeadline())
      // Whether the server still has a transaction open is unknown.
      if (error) connection.discarded ??= Promise.resolve()
    }
    connection.release()
  }

  private endDeadline(): Deadline | undefined {
    return this.deadline && { at: Math.max(this.deadline.at, performance.now() + END_MS) }
  }

  private enqueue(request: StatementRequest, deadline: Deadline | undefined): Promise<StatementResult> {
    if (this.ended) return Promise.reject(transactionEnded())
    return new Promise((resolve, reject) => {
      if (this.queue.push({ request, deadline, resolve, reject }) > 1) return
      // The next tick comes once the promise callbacks that are ready have run, and queued what they have to.
      this.idle = this.idle.then(() => new Promise(process.nextTick)).then(() => this.flush())
    })
  }

  private async flush(): Promise<void> {
    const batch = this.queue
    this.queue = []
    if (batch.length === 0) return
    const requests = batch.map(({ request }) => request)
    const { results, error } = this.fatalError
      ? { results: [], error: this.fatalError }
      : await this.send(requests, batch[0]?.deadline)
    for (const [index, { resolve, reject }] of batch.entries()) {
      const result = results[index]
      if (result) resolve(result)
      else reject(error)
    }
  }

  private async send(
    requests: readonly StatementRequest[],
    deadline: Deadline | undefined,
    commits = false,
  ): Promise<BatchOutcome> {
    const { begin, connection } = this
    this.begin = undefined
    const opening = begin ? [begin, ...connection.preamble] : []
    const { results, error } = await connection.runBatch([...opening, ...requests], deadline, commits)
    if (error) {
      this.stale ||= connection.stale
      // Unless `BEGIN` ran, a further statement would be stored on its own.
      if (connection.discarded || (begin && results.length === 0)) this.fatalError ??= error
    }
    return { results: results.slice(opening.length), error }
  }
}
