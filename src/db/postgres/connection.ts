import net from 'node:net'
import pg from 'pg'
import { complexityLimitError, exceededLimit, sizeLimitError, timeLimitError, unavailable } from '../errors.ts'
import type { Deadline } from '../queryable.ts'
import type { Watchdog, Watched } from '../watchdog.ts'
import { PreparedStatements, UNNAMED } from './prepared.ts'
import { type Outcome, type StatementRequest, WireStatement } from './statement.ts'

const CANCEL_REQUEST = 80877102
const CANCEL_WAIT_MS = 2000
/** A lost connection, a server out of disk or memory or shutting down, and a primary that has become a standby. */
const OUT_OF_SERVICE = /^(08(?!P01)|53|57P|58|25006)/

/** What the connections of one pool have in common. */
export interface Shared {
  readonly watchdog: Watchdog
  /** Whether statements get names. */
  naming: boolean
  /** Goes up when the tables change under the prepared statements. */
  generation: number
}

/** A client with the key that the server gave it for cancelling. */
export type KeyedClient = pg.Client & { readonly processID: number; readonly secretKey: number }

/** One pooled connection. It runs one statement at a time. */
export class PostgresConnection {
  /** The last statement failed because its prepared form was gone or out of date. */
  stale = false
  /** Set once the connection must not be used again; settles when it may be closed. */
  spoiled: Promise<void> | undefined
  private readonly prepared = new PreparedStatements()
  private generation: number

  constructor(
    readonly client: pg.PoolClient,
    private readonly shared: Shared,
  ) {
    this.generation = shared.generation
  }

  run(request: StatementRequest, deadline?: Deadline): Promise<Outcome> {
    const refusal = exceededLimit(deadline)
    if (refusal) return Promise.reject(refusal)
    const { watchdog, naming, generation } = this.shared
    if (this.generation !== generation) this.prepared.clear()
    this.generation = generation
    this.stale = false
    const preparation = naming ? this.prepared.prepare(request.text) : UNNAMED
    return new Promise((resolve, reject) => {
      const stop = (reason = timeLimitError): void => {
        if (this.spoiled) return
        if (watched) watchdog.remove(watched)
        this.cancel()
        reject(reason())
      }
      const watched: Watched | undefined = deadline && { deadline, stop }
      const succeed = (outcome: Outcome): void => {
        if (watched) watchdog.remove(watched)
        resolve(outcome)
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
    if (this.spoiled) void this.spoiled.then(() => this.client.release(true))
    else this.client.release()
  }

  private translate(error: Error): Error {
    if (!(error instanceof pg.DatabaseError) || error.severity === 'FATAL' || OUT_OF_SERVICE.test(error.code ?? '')) {
      this.spoiled ??= Promise.resolve()
      return unavailable(error)
    }
    switch (error.code) {
      case '26000': // No such prepared statement.
      case '42P05': // It exists already.
        this.stale = this.shared.naming || error.message.includes('"h')
        this.shared.naming = false
        return error
      case '0A000':
        this.stale = error.routine === 'RevalidateCachedQuery'
        if (this.stale) this.shared.generation++
        return error
      case '57014':
        return timeLimitError()
      case '54001':
      case '54011':
      case '54023':
        return complexityLimitError()
      default:
        return error
    }
  }

  /** A cancel request may arrive late and hit the next statement, so the connection is not used again. */
  private cancel(): void {
    const { host, port, processID, secretKey } = this.client as unknown as KeyedClient
    const packet = Buffer.alloc(16)
    for (const [place, value] of [16, CANCEL_REQUEST, processID, secretKey].entries()) {
      packet.writeInt32BE(value, place * 4)
    }
    const socket = host.startsWith('/') ? net.connect(`${host}/.s.PGSQL.${port}`) : net.connect(port, host)
    socket.setTimeout(CANCEL_WAIT_MS, () => socket.destroy())
    socket.on('error', () => {}).resume()
    socket.write(packet)
    this.spoiled = new Promise((resolve) => socket.once('close', () => resolve()))
  }
}
