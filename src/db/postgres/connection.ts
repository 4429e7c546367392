import net from 'node:net'
import pg from 'pg'
import { complexityLimitError, exceededLimit, sizeLimitError, timeLimitError, unavailable } from '../errors.ts'
import type { Deadline } from '../queryable.ts'
import type { Watchdog, Watched } from '../watchdog.ts'
import { cancelKeyOf } from './pool.ts'
import { PreparedStatements, UNNAMED } from './prepared.ts'
import { type StatementRequest, type StatementResult, WireStatement } from './statement.ts'

const CANCEL_REQUEST = 80877102
const CANCEL_WAIT_MS = 2000
/** A lost connection, a server out of disk or memory or shutting down, and a primary that has become a standby. */
const OUT_OF_SERVICE = /^(08(?!P01)|53|57P|58|25006)/

/** What the connections of one pool have in common. */
export interface PoolState {
  readonly watchdog: Watchdog
  /** Whether statements are prepared under a name. A connection pooler would lose the names. */
  namesStatements: boolean
  /** Goes up when a change to the tables makes the prepared statements out of date. */
  generation: number
}

/** One pooled connection. It runs one statement at a time. */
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
  ) {
    this.generation = poolState.generation
  }

  run(request: StatementRequest, deadline?: Deadline): Promise<StatementResult> {
    const limitError = exceededLimit(deadline)
    if (limitError) return Promise.reject(limitError)
    const { watchdog, namesStatements, generation } = this.poolState
    if (this.generation !== generation) this.prepared.clear()
    this.generation = generation
    this.stale = false
    const preparation = namesStatements ? this.prepared.prepare(request.text) : UNNAMED
    return new Promise((resolve, reject) => {
      const stop = (reason = timeLimitError): void => {
        if (this.discarded) return
        if (watched) watchdog.remove(watched)
        this.cancel()
        reject(reason())
      }
      const watched: Watched | undefined = deadline && { deadline, stop }
      const succeed = (result: StatementResult): void => {
        if (watched) watchdog.remove(watched)
        resolve(result)
      }
      const fail = (error: Error): void => {
        if (watched) watchdog.remove(watched)
        if (preparation.parse) this.prepared.forget(request.text)
        reject(this.translate(error))
      }
      this.client.query(
        new WireStatement(request, preparation, succeed, fail, deadline?.budget, () => stop(sizeLimitError)),
      )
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
