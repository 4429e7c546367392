// Subscriptions. The log itself is each one's queue: a subscriber holds a position and one page, however far behind.

import type { Database } from '../../db/database.ts'
import { isUnavailable } from '../../db/errors.ts'
import { Semaphore } from '../../db/semaphore.ts'
import type { Claims } from '../../db/sql.ts'
import { Watchdog } from '../../db/watchdog.ts'
import type { Entity } from '../../model/types.ts'
import { OperationContext, type ReadLimits } from '../../read/operation-context.ts'
import type { ChangeEvent } from '../event.ts'
import type { ChangeLog } from '../log/change-log.ts'
import { checkCursor } from '../log/cursor.ts'
import { LogWatcher } from './log-watcher.ts'
import { Pager } from './pager.ts'
import { type ScanResult, scanOnce } from './scan.ts'

const PAGE_SIZE = 100
/** One commit wakes every subscriber, and they must leave most of the pool to requests. */
const MAX_CONCURRENT_READS = 3

export type FeedLimits = ReadLimits & { readonly timeMs: number }

export interface SubscriptionOptions {
  readonly claims: Claims | undefined
  readonly leaves: readonly Entity[]
  /** By default, the end of the log. */
  readonly after: bigint | undefined
  /** It ends after so many events. */
  readonly count: number
}

export class Feed {
  readonly watcher: LogWatcher
  private readonly readers = new Semaphore(MAX_CONCURRENT_READS, new Watchdog())

  constructor(
    private readonly log: ChangeLog,
    private readonly database: Database,
    private readonly limits: FeedLimits,
  ) {
    this.watcher = new LogWatcher(log, database, () => this.openContext(undefined))
  }

  async follow(options: SubscriptionOptions): Promise<AsyncIterableIterator<ChangeEvent>> {
    const extent = await this.log.extent(this.openContext(undefined))
    const start = options.after ?? extent.last
    checkCursor(start, extent)
    const stop = new AbortController()
    const events = this.events(options, start, stop)
    // A generator that waits would not see its `return` until the next event.
    const end = (): Promise<IteratorResult<ChangeEvent>> => {
      stop.abort()
      return events.return(undefined)
    }
    const iterator = { next: () => events.next(), return: end, [Symbol.asyncIterator]: () => iterator }
    return iterator
  }

  private async *events(
    options: SubscriptionOptions,
    start: bigint,
    stop: AbortController,
  ): AsyncGenerator<ChangeEvent> {
    const { signal } = stop
    let [position, left] = [start, options.count]
    const pager = new Pager(this.log, PAGE_SIZE, PAGE_SIZE)
    try {
      this.watcher.watchUntil(signal)
      this.watcher.refresh()
      while (left > 0) {
        const last = await this.watcher.waitForIdAbove(position, signal)
        if (signal.aborted) return
        const found = await this.read(pager, options, position)
        if (!found) {
          await this.watcher.nextRefresh(signal)
          continue
        }
        const events = found.events.slice(0, left)
        left -= events.length
        // A short page has passed the end of the log as it was known, and perhaps events that came since.
        position = found.lastScanned ?? last
        for (const { entry } of events) if (entry.id > position) position = entry.id
        yield* events
      }
    } finally {
      stop.abort()
    }
  }

  /** Nothing while the database is down: the subscriber keeps its position, and goes on when that is back. */
  private async read(
    pager: Pager,
    { claims, leaves }: SubscriptionOptions,
    position: bigint,
  ): Promise<ScanResult | undefined> {
    const release = await this.readers.acquire()
    try {
      return await scanOnce(pager, this.openContext(claims), leaves, position)
    } catch (error) {
      if (isUnavailable(error)) return undefined
      throw error
    } finally {
      release()
    }
  }

  private openContext(claims: Claims | undefined): OperationContext {
    const { database: db, limits } = this
    return new OperationContext({ db, limits, claims, deadline: { at: performance.now() + limits.timeMs } })
  }
}
