import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { SessionPool } from './pool.ts'
import type { PostgresDataSource } from './url.ts'

const FIRST_RETRY_MS = 100
const LAST_RETRY_MS = 5000

type OnNotify = (payload?: string) => void

/** Keeps one connection listening on a channel, reconnecting until it is stopped. */
export class ChannelListener {
  readonly callbacks = new Set<OnNotify>()
  private readonly stopped = new AbortController()
  private readonly done: Promise<void>

  constructor(
    dataSource: PostgresDataSource,
    private readonly channel: string,
  ) {
    this.done = this.keepListening(new SessionPool(dataSource, { max: 1 }))
  }

  stop(): Promise<void> {
    this.stopped.abort()
    return this.done
  }

  private async keepListening(sessions: SessionPool): Promise<void> {
    const { signal } = this.stopped
    let delay = FIRST_RETRY_MS
    while (!signal.aborted && !sessions.pooled) {
      try {
        await this.listenUntilLost(sessions)
        delay = FIRST_RETRY_MS
      } catch {
        delay = Math.min(delay * 2, LAST_RETRY_MS)
      }
      await sleep(delay, undefined, { signal }).catch(() => {})
    }
    await sessions.pool.end()
  }

  private async listenUntilLost(sessions: SessionPool): Promise<void> {
    const { signal } = this.stopped
    const client = await sessions.connect()
    let finish = (): void => {}
    const lost = new Promise<void>((resolve) => {
      finish = () => resolve()
    })
    try {
      // A pooler would leave the LISTEN on a server connection that other clients then use.
      if (sessions.pooled || signal.aborted) return
      signal.addEventListener('abort', finish)
      client.once('error', finish).once('end', finish)
      client.on('notification', ({ payload }) => this.notify(payload))
      await client.query(`LISTEN ${pg.escapeIdentifier(this.channel)}`)
      this.notify()
      await lost
    } finally {
      signal.removeEventListener('abort', finish)
      client.release(true)
    }
  }

  private notify(payload?: string): void {
    for (const onNotify of this.callbacks) onNotify(payload)
  }
}
