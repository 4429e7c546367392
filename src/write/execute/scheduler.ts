// Lets each row's write be plain sequential code, while the database sees one statement for each table.

import { RowSkipped } from '../errors.ts'

/** Earlier stages run first, so that by the time of a later one, more rows have joined it. */
const STAGES = ['read', 'delete', 'update', 'insert'] as const
type Stage = (typeof STAGES)[number]

/** More rounds than an input can be nested deep mean a long chain of `_ref`s, which is cheaper to link afterwards. */
const MAX_ROUNDS_OF_WAITING = 256

/**
 * Who stops waiting when the tasks are in a deadlock: first a foreign key, which costs one more update, and then a
 * list's next step, which runs out of its order.
 */
const WAITERS = ['foreignKey', 'listStep'] as const
type Waiter = (typeof WAITERS)[number]

interface Batch {
  readonly run: (items: never[]) => Promise<readonly unknown[]>
  readonly items: unknown[]
  readonly resolvers: ((result: never) => void)[]
}

/** Settles once every promise callback that is ready has run, with those that they make ready. */
const microtasksDone = (): Promise<void> => new Promise((resolve) => queueMicrotask(() => process.nextTick(resolve)))

export class Scheduler {
  private readonly stages: Record<Stage, Map<unknown, Batch>> = {
    read: new Map(),
    delete: new Map(),
    update: new Map(),
    insert: new Map(),
  }
  private readonly waiters: Record<Waiter, Set<() => void>> = { foreignKey: new Set(), listStep: new Set() }
  private unfinished = 0
  private failure: { error: unknown } | undefined

  /** Joins the batch of that name. Its `run` gives a result for each item, and may not use the scheduler itself. */
  request<Item, Result>(
    stage: Stage,
    name: unknown,
    run: (items: Item[]) => Promise<readonly Result[]>,
    item: Item,
  ): Promise<Result> {
    const batch = this.stages[stage].get(name) ?? { run, items: [], resolvers: [] }
    this.stages[stage].set(name, batch)
    batch.items.push(item)
    return new Promise((resolve) => batch.resolvers.push(resolve))
  }

  /** `run` waits for the task and fails with it, unless it only ended because its row was skipped. */
  spawn<T>(task: Promise<T>): Promise<T> {
    this.unfinished++
    task.then(
      () => this.unfinished--,
      (error) => {
        if (error instanceof RowSkipped) this.unfinished--
        else this.failure ??= { error }
      },
    )
    return task
  }

  /** Waits for the task, but gives undefined if nothing can go on until this caller does. */
  waitUnlessDeadlocked<T>(waiter: Waiter, task: Promise<T>): Promise<{ value: T } | undefined> {
    return new Promise((resolve, reject) => {
      const giveUp = (): void => resolve(undefined)
      this.waiters[waiter].add(giveUp)
      this.spawn(task)
        .then((value) => resolve({ value }), reject)
        .finally(() => this.waiters[waiter].delete(giveUp))
    })
  }

  /**
   * Runs batches until the task and all that it spawned are done. After a failure, the others are never resumed.
   * `deadlockError` explains why tasks wait for each other.
   */
  async run<T>(task: Promise<T>, deadlockError: () => Error): Promise<T> {
    this.spawn(task)
    for (let round = 1; ; round++) {
      await microtasksDone()
      if (this.failure) throw this.failure.error
      const batch = this.nextBatch()
      if (batch) {
        const results = await batch.run(batch.items as never[])
        for (const [index, resolve] of batch.resolvers.entries()) resolve(results[index] as never)
        if (round % MAX_ROUNDS_OF_WAITING === 0) this.release('foreignKey')
      } else if (this.unfinished === 0) return task
      else if (!WAITERS.some((waiter) => this.release(waiter))) throw deadlockError()
    }
  }

  /** False if none was waiting. */
  private release(waiter: Waiter): boolean {
    const waiting = [...this.waiters[waiter]]
    this.waiters[waiter].clear()
    for (const giveUp of waiting) giveUp()
    return waiting.length > 0
  }

  private nextBatch(): Batch | undefined {
    for (const stage of STAGES) {
      for (const [name, batch] of this.stages[stage]) {
        this.stages[stage].delete(name)
        return batch
      }
    }
    return undefined
  }
}
