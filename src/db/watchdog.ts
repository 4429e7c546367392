import { isCancelled } from './errors.ts'
import type { Deadline } from './queryable.ts'

const TICK_MS = 50

export interface Watched {
  readonly deadline: Deadline
  stop(): void
}

/** Stops work that is past its deadline or has lost its client. It polls, so quick work needs no timer or listener. */
export class Watchdog {
  private readonly watched = new Set<Watched>()
  private timer: NodeJS.Timeout | undefined

  add(work: Watched): void {
    this.watched.add(work)
    this.timer ??= setInterval(() => this.tick(), TICK_MS)
  }

  remove(work: Watched): void {
    this.watched.delete(work)
  }

  /** Settles as `work` does, or with what `onStop` gives or throws once the work is cancelled. */
  race<T>(work: Promise<T>, deadline: Deadline | undefined, onStop: () => T): Promise<T> {
    if (!deadline) return work
    return new Promise<T>((resolve, reject) => {
      const watched = { deadline, stop: () => resolve(Promise.resolve().then(onStop)) }
      this.add(watched)
      work.then(
        (value) => this.watched.delete(watched) && resolve(value),
        (error) => this.watched.delete(watched) && reject(error),
      )
    })
  }

  private tick(): void {
    for (const work of this.watched) {
      if (!isCancelled(work.deadline)) continue
      this.watched.delete(work)
      work.stop()
    }
    if (this.watched.size > 0) return
    clearInterval(this.timer)
    this.timer = undefined
  }
}
