import { ApiError } from '../../model/errors.ts'
import type { Dialect } from '../dialect.ts'
import { type DriverTransaction, transactionEnded } from '../driver.ts'
import { isPastDeadline, timeLimitError, unavailable } from '../errors.ts'
import type { Cells, Deadline } from '../queryable.ts'
import { adapterClient } from './adapter-client.ts'
import type { PostgresConnection } from './connection.ts'
import type { StatementRequest, StatementResult } from './statement.ts'

const IN_DOUBT =
  'The database was lost during the commit, so the change may or may not be stored. Check before retrying.'
/** The least time that COMMIT and ROLLBACK get, even past the deadline. They need a limit, as a server may hang. */
const END_MS = 10_000

export class PostgresTransaction implements DriverTransaction {
  stale = false
  private ended = false
  private last: Promise<unknown> = Promise.resolve()
  /** Why the connection was discarded. */
  private fatalError: unknown

  constructor(
    readonly dialect: Dialect,
    private readonly connection: PostgresConnection,
    private readonly deadline: Deadline | undefined,
  ) {}

  async query(text: string, params: readonly unknown[], deadline?: Deadline): Promise<Cells[]> {
    return (await this.run({ text, params }, deadline ?? this.deadline)).rows
  }

  withAdapterClient<T>(_text: string, use: (client: object) => Promise<T>): Promise<T> {
    return use(adapterClient((request) => this.run(request, this.deadline)))
  }

  async commit(): Promise<void> {
    if (this.fatalError) throw this.fatalError
    if (isPastDeadline(this.deadline)) throw timeLimitError()
    const { commandTag } = await this.end('COMMIT').catch((error) => {
      throw error instanceof ApiError ? unavailable(error.cause ?? error, IN_DOUBT) : error
    })
    if (commandTag !== 'COMMIT')
      throw new Error('The transaction was rolled back, because a statement in it had failed.')
  }

  async rollback(): Promise<void> {
    if (this.ended) return
    await this.end('ROLLBACK').catch(() => {})
  }

  private end(text: string): Promise<StatementResult> {
    if (this.ended) return Promise.reject(transactionEnded())
    const deadline = this.deadline && { at: Math.max(this.deadline.at, performance.now() + END_MS) }
    const result = this.run({ text, params: [] }, deadline)
    this.ended = true
    return result
      .catch((error) => {
        // Whether the server still has a transaction open is unknown.
        this.connection.discarded ??= Promise.resolve()
        throw error
      })
      .finally(() => this.connection.release())
  }

  private run(request: StatementRequest, deadline: Deadline | undefined): Promise<StatementResult> {
    if (this.ended) return Promise.reject(transactionEnded())
    const result = this.last.then(() => {
      if (this.fatalError) throw this.fatalError
      return this.connection.run(request, deadline)
    })
    this.last = result.catch((error) => {
      this.stale ||= this.connection.stale
      if (this.connection.discarded) this.fatalError ??= error
    })
    return result
  }
}
