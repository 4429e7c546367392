import { createHash } from 'node:crypto'
import { LRUCache } from 'lru-cache'
import type { Preparation } from './statement.ts'

const MAX_STATEMENTS = 200
const MAX_TOTAL_TEXT = 1_000_000
const MAX_TEXT = 100_000

export const UNNAMED: Preparation = { name: '', parse: true }

/** The statements that one connection has prepared. */
export class PreparedStatements {
  private evicted: string[] = []
  private readonly known = new LRUCache<string, Preparation>({
    max: MAX_STATEMENTS,
    maxSize: MAX_TOTAL_TEXT,
    sizeCalculation: (_, text) => text.length + 1,
    dispose: ({ name }) => this.evicted.push(name),
  })

  prepare(text: string): Preparation {
    const known = this.known.get(text)
    if (known) return known
    if (text.length > MAX_TEXT) return UNNAMED
    // Named by content: behind an unnoticed pooler, another client's statement of this name is the same statement.
    const name = `h${createHash('sha256').update(text).digest('base64url')}`
    this.known.set(text, { name, parse: false })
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
