import net from 'node:net'
import pg from 'pg'
import {
  complexityLimitError,
  exceededLimit,
  isUnavailable,
  sizeLimitError,
  timeLimitError,
  unavailable,
} from '../errors.ts'
import type { Deadline } from '../queryable.ts'
import type { Watchdog, Watched } from '../watchdog.ts'
import { cancelKeyOf } from './pool.ts'
import { PreparedStatements, UNNAMED } from './prepared.ts'
import { type StatementRequest, type StatementResult, WireBatch } from './statement.ts'

const CANCEL_REQUEST = 80877102
const CANCEL_WAIT_MS = 2000
/** A lost connection, a server out of disk or memory or shutting down, and a primary that has become a standby. */
const OUT_OF_SERVICE = /^(08(?!P01)|53|57P|58|25006)/

/** How long a cancelled commit may take to say whether it was in time. It needs a limit, as a server may hang. */
const OUTCOME_WAIT_MS = 10_000

const commitInDoubt = (cause: unknown): Error =>
  unavailable(
    cause,
    'The database was lost during the commit, so the change may or may not be stored. Check before retrying.',
  )

/** The server itself refused the statement, and is still there. */
const isAnswer = (error: Error): boolean => error instanceof pg.DatabaseError && error.severity !== 'FATAL'

export interface BatchOutcome {
  /** Of the statements that ran before any error. */
  readonly results: readonly StatementResult[]
  readonly error: Error | undefined
}

/** What the connections of one pool have in common. */
export interface PoolState {
  readonly watchdog: Watchdog
  /** Whether statements are prepared under a name. A connection pooler would lose the names. */
  namesStatements: boolean
  /** Goes up when a change to the tables makes the prepared statements out of date. */
  generation: number
}

/** One pooled connection. It runs one batch of statements at a time. */
export class PostgresConnection {
  /** The last statement failed because its prepared form was gone or out of date. */
  stale = false
  /** Set once the connection must not be used again; settles when it may be closed. */
  discarded: Promise<void> | undefined
  private readonly prepared = new PreparedStatements()
  private generation: number

  constructor(
    readonly client: pg.PoolClient,
    private readonly poolState: PoolState,
    /** What each transaction must run first, as settings that a connection pooler does not keep. */
    readonly preamble: readonly StatementRequest[],
  ) {
    this.generation = poolState.generation
  }

  /** Runs a statement as a transaction of its own. */
  async run(request: StatementRequest, deadline?: Deadline, commits = false): Promise<StatementResult> {
    const { results, error } = await this.runBatch([...this.preamble, request], deadline, commits)
    const result = results[this.preamble.length]
    if (error || !result) throw error
    return result
  }

  /**
   * Never rejects. At the deadline the statements are cancelled. With `commits`, it then still waits for the server to
   * say whether they were, since a cancel request can come too late.
   */
  runBatch(
    requests: readonly StatementRequest[],
    deadline: Deadline | undefined,
    commits = false,
  ): Promise<BatchOutcome> {
    const limitError = exceededLimit(deadline)
    if (limitError) return Promise.resolve({ results: [], error: limitError })
    const { watchdog, namesStatements, generation } = this.poolState
    if (this.generation !== generation) this.prepared.clear()
    this.generation = generation
    this.stale = false
    const statements = requests.map((request) => ({
      request,
      preparation: namesStatements ? this.prepared.prepare(request.text) : UNNAMED,
    }))
    return new Promise((resolve) => {
      let watched: Watched | undefined
      const finish = (error?: Error): void => {
        if (watched) watchdog.remove(watched)
        resolve({ results: error ? [...batch.results] : batch.results, error })
      }
      const stop = (reason: () => Error): void => {
        if (this.discarded) return
        this.cancel()
        if (!commits) {
          finish(reason())
          return
        }
        watched = { deadline: { at: performance.now() + OUTCOME_WAIT_MS }, stop: () => finish(commitInDoubt(reason())) }
        watchdog.add(watched)
      }
      const onError = (error: Error): void => {
        for (const { request, preparation } of statements.slice(batch.results.length))
          if (preparation.parse) this.prepared.forget(request.text, preparation)
        const translated = this.translate(error)
        finish(commits && isUnavailable(translated) && !isAnswer(error) ? commitInDoubt(error) : translated)
      }
      const listener = { onDone: finish, onError, onOverBudget: () => stop(sizeLimitError) }
      const batch = new WireBatch(statements, listener, commits ? undefined : deadline?.budget)
      this.client.query(batch)
      watched = deadline && { deadline, stop: () => stop(timeLimitError) }
      if (watched) watchdog.add(watched)
    })
  }

  release(): void {
    if (this.discarded) void this.discarded.then(() => this.client.release(true))
    else this.client.release()
  }

  private translate(error: Error): Error {
    if (!(error instanceof pg.DatabaseError) || error.severity === 'FATAL' || OUT_OF_SERVICE.test(error.code ?? '')) {
      this.discarded ??= Promise.resolve()
      return unavailable(error)
    }
    switch (error.code) {
      case '26000': // No such prepared statement.
      case '42P05': // It exists already.
        // Heirloom's statement names start with `h`.
        this.stale = this.poolState.namesStatements || error.message.includes('"h')
        this.poolState.namesStatements = false
        return error
      case '0A000': // Not supported, which includes a prepared statement whose result type has changed.
        this.stale = error.routine === 'RevalidateCachedQuery'
        if (this.stale) this.poolState.generation++
        return error
      case '57014': // Cancelled.
        return timeLimitError()
      case '54001': // Too complex.
      case '54011': // Too many columns.
      case '54023': // Too many arguments.
        return complexityLimitError()
      default:
        return error
    }
  }

  /** A cancel request may arrive late and hit the next statement, so the connection is not used again. */
  private cancel(): void {
    const { host, port, processID, secretKey } = cancelKeyOf(this.client)
    const packet = Buffer.alloc(16)
    for (const [index, value] of [16, CANCEL_REQUEST, processID, secretKey].entries()) {
      packet.writeInt32BE(value, index * 4)
    }
    const socket = host.startsWith('/') ? net.connect(`${host}/.s.PGSQL.${port}`) : net.connect(port, host)
    socket.setTimeout(CANCEL_WAIT_MS, () => socket.destroy())
    socket.on('error', () => {}).resume()
    socket.write(packet)
    this.discarded = new Promise((resolve) => socket.once('close', () => resolve()))
  }
}
