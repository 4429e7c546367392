import { timeLimitError } from './errors.ts'
import type { Deadline } from './queryable.ts'
import type { Watchdog } from './watchdog.ts'

type Release = () => void

/** Limits how much work runs at once. Waiters are served in order, and leave the queue when they are cancelled. */
export class Semaphore {
  private readonly waiting = new Set<() => void>()

  constructor(
    private permits: number,
    private readonly watchdog: Watchdog,
  ) {}

  /** Gives the function that releases the permit. */
  acquire(deadline?: Deadline): Promise<Release> {
    const release = (): void => this.release()
    if (this.permits > 0) {
      this.permits--
      return Promise.resolve(release)
    }
    return new Promise((resolve, reject) => {
      const grant = (): void => {
        if (watched) this.watchdog.remove(watched)
        resolve(release)
      }
      const cancel = (): void => {
        this.waiting.delete(grant)
        reject(timeLimitError())
      }
      const watched = deadline && { deadline, stop: cancel }
      this.waiting.add(grant)
      if (watched) this.watchdog.add(watched)
    })
  }

  private release(): void {
    const [next] = this.waiting
    if (!next) this.permits++
    else {
      this.waiting.delete(next)
      // SQLite's writes never wait for I/O, so a long queue would otherwise run without letting a read in.
      setImmediate(next)
    }
  }
}
