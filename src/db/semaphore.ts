import { timeLimitError } from './errors.ts'
import type { Deadline } from './queryable.ts'
import type { Watchdog } from './watchdog.ts'

type Done = () => void

/** A first-come queue for a few places, which work leaves when it is no longer wanted. */
export class Semaphore {
  private readonly waiting = new Set<() => void>()

  constructor(
    private free: number,
    private readonly watchdog: Watchdog,
  ) {}

  /** Gives the function that ends the turn. */
  acquire(deadline?: Deadline): Promise<Done> {
    const done = (): void => this.release()
    if (this.free > 0) {
      this.free--
      return Promise.resolve(done)
    }
    return new Promise((resolve, reject) => {
      const admit = (): void => {
        if (watched) this.watchdog.remove(watched)
        resolve(done)
      }
      const leave = (): void => {
        this.waiting.delete(admit)
        reject(timeLimitError())
      }
      const watched = deadline && { deadline, stop: leave }
      this.waiting.add(admit)
      if (watched) this.watchdog.add(watched)
    })
  }

  private release(): void {
    const [next] = this.waiting
    if (!next) this.free++
    else {
      this.waiting.delete(next)
      // Writes never wait for I/O, so a long queue would otherwise run without letting a read in.
      setImmediate(next)
    }
  }
}
