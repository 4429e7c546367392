import { createHash } from 'node:crypto'
import { LRUCache } from 'lru-cache'
import type { Preparation } from './statement.ts'

const MAX_STATEMENTS = 200
const MAX_TOTAL_TEXT = 1_000_000
const MAX_TEXT = 100_000

/** PostgreSQL plans so many runs of a prepared statement for their values. Then it may keep one plan for all. */
const CUSTOM_PLANS = 5

/** Starts a statement that is prepared again before that can happen. Unlike `plan_cache_mode`, it affects no other. */
export const PLAN_EACH_RUN = '/* plan each run */ '

interface Prepared {
  readonly preparation: Preparation
  runsLeft: number
}

export const UNNAMED: Preparation = { name: '', parse: true }

/** The statements that one connection has prepared. */
export class PreparedStatements {
  private evicted: string[] = []
  private readonly known = new LRUCache<string, Prepared>({
    max: MAX_STATEMENTS,
    maxSize: MAX_TOTAL_TEXT,
    sizeCalculation: (_, text) => text.length + 1,
    dispose: ({ preparation }) => this.evicted.push(preparation.name),
  })

  prepare(text: string): Preparation {
    const known = this.known.get(text)
    if (known && known.runsLeft-- > 0) return known.preparation
    if (known) this.known.delete(text)
    if (text.length > MAX_TEXT) return UNNAMED
    // Named by content: behind an unnoticed pooler, another client's statement of this name is the same statement.
    const name = `h${createHash('sha256').update(text).digest('base64url')}`
    const runsLeft = text.startsWith(PLAN_EACH_RUN) ? CUSTOM_PLANS - 1 : Number.POSITIVE_INFINITY
    this.known.set(text, { preparation: { name, parse: false }, runsLeft })
    const close = this.evicted
    this.evicted = []
    return { name, parse: true, close }
  }

  /** The statement may never have reached the server, and so neither may its `close`. */
  forget(text: string, { close = [] }: Preparation): void {
    this.evicted.push(...close)
    this.known.delete(text)
  }

  clear(): void {
    this.known.clear()
  }
}
