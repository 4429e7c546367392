import { ApiError } from '../../model/errors.ts'
import type { Dialect } from '../dialect.ts'
import { type DriverTransaction, transactionEnded } from '../driver.ts'
import { isPastDeadline, timeLimitError, unavailable } from '../errors.ts'
import type { Cells, Deadline } from '../queryable.ts'
import type { PostgresConnection } from './connection.ts'
import { prismaClient } from './prisma-client.ts'
import type { Outcome, StatementRequest } from './statement.ts'

const IN_DOUBT =
  'The database was lost during the commit, so the change may or may not be stored. Check before retrying.'
/** What COMMIT and ROLLBACK get at the least, however late they start. A server that has gone silent never answers. */
const END_MS = 10_000

export class PostgresTransaction implements DriverTransaction {
  stale = false
  private ended = false
  private last: Promise<unknown> = Promise.resolve()
  /** Why the connection was given up. */
  private fault: unknown

  constructor(
    readonly dialect: Dialect,
    private readonly connection: PostgresConnection,
    private readonly deadline: Deadline | undefined,
  ) {}

  async query(text: string, params: readonly unknown[], deadline?: Deadline): Promise<Cells[]> {
    return (await this.run({ text, params }, deadline ?? this.deadline)).rows
  }

  lend<T>(_text: string, use: (client: object) => Promise<T>): Promise<T> {
    return use(prismaClient((request) => this.run(request, this.deadline)))
  }

  async commit(): Promise<void> {
    if (this.fault) throw this.fault
    if (isPastDeadline(this.deadline)) throw timeLimitError()
    const { tag } = await this.end('COMMIT').catch((error) => {
      throw error instanceof ApiError ? unavailable(error.cause ?? error, IN_DOUBT) : error
    })
    if (tag !== 'COMMIT') throw new Error('The transaction was rolled back, because a statement in it had failed.')
  }

  async rollback(): Promise<void> {
    if (this.ended) return
    await this.end('ROLLBACK').catch(() => {})
  }

  private end(text: string): Promise<Outcome> {
    if (this.ended) return Promise.reject(transactionEnded())
    const deadline = this.deadline && { at: Math.max(this.deadline.at, performance.now() + END_MS) }
    const outcome = this.run({ text, params: [] }, deadline)
    this.ended = true
    return outcome
      .catch((error) => {
        // Whether the server still has a transaction open is unknown.
        this.connection.spoiled ??= Promise.resolve()
        throw error
      })
      .finally(() => this.connection.release())
  }

  private run(request: StatementRequest, deadline: Deadline | undefined): Promise<Outcome> {
    if (this.ended) return Promise.reject(transactionEnded())
    const outcome = this.last.then(() => {
      if (this.fault) throw this.fault
      return this.connection.run(request, deadline)
    })
    this.last = outcome.catch((error) => {
      this.stale ||= this.connection.stale
      if (this.connection.spoiled) this.fault ??= error
    })
    return outcome
  }
}
