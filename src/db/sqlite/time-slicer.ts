import { setImmediate as nextTurn } from 'node:timers/promises'

/** How long statements may block the event loop. */
export const INLINE_MS = 50

/** Yields to the event loop now and then. Statements are synchronous, so many quick ones would starve other requests. */
export class TimeSlicer {
  private spent = 0
  private current: Promise<void> | undefined

  /** Runs `work` at once, or after the event loop has had a turn. */
  run<T>(work: () => T | Promise<T>): T | Promise<T> {
    if (this.spent > INLINE_MS) return this.pause().then(() => this.run(work))
    const start = performance.now()
    try {
      return work()
    } finally {
      this.spent += performance.now() - start
    }
  }

  private pause(): Promise<void> {
    this.current ??= nextTurn().then(() => {
      this.spent = 0
      this.current = undefined
    })
    return this.current
  }
}
