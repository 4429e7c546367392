// SQLite runs a statement on the thread that asks, so slow ones are moved to threads of their own.
import { once } from 'node:events'
import type { Worker } from 'node:worker_threads'
import { sizeLimitError, timeLimitError, unavailable } from '../errors.ts'
import type { Budget, Cells, Deadline } from '../queryable.ts'
import { Semaphore } from '../semaphore.ts'
import { startThread } from '../thread.ts'
import type { Watchdog } from '../watchdog.ts'

const THREADS = 4

export interface ThreadData {
  readonly file: string
  /** Not zero once the running statement is to stop. */
  readonly abort: Int32Array
}

export interface ReadRequest {
  readonly text: string
  readonly params: readonly unknown[]
  /** The most that its rows may take. */
  readonly bytes: number
}

export type ReadReply = { readonly spent: number } & (
  | { readonly rows: Cells[] }
  | { readonly error: { message: string; code: unknown } }
)

interface Thread {
  readonly worker: Worker
  readonly abort: Int32Array
}

export class SlowReads {
  private readonly semaphore: Semaphore
  private readonly idle: Thread[] = []
  private readonly busy = new Map<Thread, Promise<unknown>>()
  private closed = false

  constructor(
    private readonly file: string,
    private readonly watchdog: Watchdog,
  ) {
    this.semaphore = new Semaphore(THREADS, watchdog)
  }

  async run(text: string, params: readonly unknown[], deadline: Deadline): Promise<Cells[]> {
    const release = await this.semaphore.acquire(deadline)
    if (this.closed) {
      release()
      throw unavailable(new Error('The database is closed.'))
    }
    const thread = this.idle.pop() ?? this.start()
    const { budget = { bytes: Number.MAX_SAFE_INTEGER } } = deadline
    const rows = this.runOnThread(thread, { text, params, bytes: budget.bytes }, budget).finally(release)
    this.busy.set(thread, rows)
    return this.watchdog.race(rows, deadline, () => {
      if (this.busy.get(thread) === rows) Atomics.store(thread.abort, 0, 1)
      throw timeLimitError()
    })
  }

  async close(): Promise<void> {
    this.closed = true
    // Ending a thread in the middle of a native call can bring down the process.
    for (const { abort } of this.busy.keys()) Atomics.store(abort, 0, 1)
    await Promise.allSettled(this.busy.values())
    await Promise.all(this.idle.splice(0).map(({ worker }) => worker.terminate()))
  }

  private start(): Thread {
    const data: ThreadData = { file: this.file, abort: new Int32Array(new SharedArrayBuffer(4)) }
    return { worker: startThread(import.meta.url, 'read-thread', data), abort: data.abort }
  }

  private async runOnThread(thread: Thread, request: ReadRequest, budget: Budget): Promise<Cells[]> {
    const { worker, abort } = thread
    Atomics.store(abort, 0, 0)
    worker.ref()
    worker.postMessage(request)
    const event = await once(worker, 'message').finally(() => this.busy.delete(thread))
    const reply: ReadReply = event[0]
    worker.unref()
    this.idle.push(thread)
    budget.bytes -= reply.spent
    if (budget.bytes < 0) throw sizeLimitError()
    if ('rows' in reply) return reply.rows
    throw Object.assign(new Error(reply.error.message), { code: reply.error.code })
  }
}
