// Watches the end of the log for all of a gateway's subscribers, so that an idle one costs no statement.
import type { Database } from '../../db/database.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import type { ChangeLog } from '../log/change-log.ts'
import { CHANNEL } from '../log/record.ts'

/** For writes that send no notification: another process on SQLite, or any behind a pooler. */
const POLL_MS = 500

export class LogWatcher {
  private last = 0n
  private readonly waiting = new Set<() => void>()
  private subscribers = 0
  private stopWatching: (() => void) | undefined
  private state: 'idle' | 'reading' | 'stale' = 'idle'

  constructor(
    private readonly log: ChangeLog,
    private readonly database: Database,
    private readonly openContext: () => OperationContext,
  ) {}

  /** Watches until every signal that it was given has aborted. */
  watchUntil(signal: AbortSignal): void {
    if (signal.aborted) return
    signal.addEventListener('abort', () => --this.subscribers === 0 && this.stopWatching?.())
    if (this.subscribers++ > 0) return
    const timer = setInterval(() => this.refresh(), POLL_MS)
    const stopListening = this.database.listen(CHANNEL, () => this.refresh())
    this.stopWatching = () => {
      clearInterval(timer)
      stopListening()
    }
  }

  /** Gives the log's last id, once that is known to be above `id` or the signal aborts. */
  async waitForIdAbove(id: bigint, signal: AbortSignal): Promise<bigint> {
    while (this.last <= id && !signal.aborted) await this.nextRefresh(signal)
    return this.last
  }

  /** Settles when the database has next answered, or the signal aborts. */
  nextRefresh(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const wake = (): void => {
        this.waiting.delete(wake)
        signal.removeEventListener('abort', wake)
        resolve()
      }
      this.waiting.add(wake)
      signal.addEventListener('abort', wake)
      if (signal.aborted) wake()
    })
  }

  /** Reads the log's last id again. Any calls during that read lead to one more. */
  refresh(): void {
    if (this.subscribers === 0) return
    const wasIdle = this.state === 'idle'
    this.state = wasIdle ? 'reading' : 'stale'
    if (wasIdle) void this.read()
  }

  private async read(): Promise<void> {
    try {
      this.last = (await this.log.extent(this.openContext())).last
      for (const wake of [...this.waiting]) wake()
    } catch {
      // The database is down, which `/ready` reports. Subscribers wait, and the next poll tries again.
    }
    const isStale = this.state === 'stale'
    this.state = 'idle'
    if (isStale) this.refresh()
  }
}
