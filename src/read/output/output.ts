import { type Fetch, type Run, waitForAll } from '../plan/run.ts'

/** Makes a part of the response from a row, or from whatever else has been fetched. */
export type Read<Input, Result = unknown> = (input: Input, out: Output) => Result

type Target = Record<string, unknown>

/** The objects that wait for one fetch. Those with the same key share its result. */
class Batch {
  readonly keys: (readonly unknown[])[] = []
  readonly weights: number[] = []
  readonly indexes = new Map<unknown, number>()
  readonly waiting: { target: Target; property: string; index: number }[] = []
}

/** Builds the objects for one statement's rows, and then fetches their deferred values in batches. */
export class Output {
  /** How often the object now being built will appear in the response. */
  weight = 1
  private batches: Map<Fetch, Batch> | undefined

  constructor(readonly run: Run) {}

  /**
   * Counts toward the limit on objects. A shared result costs no memory until the response is written, so a fan-out is
   * counted before it is built.
   */
  count(objects = 1): void {
    this.run.context.spend(objects * this.weight)
  }

  /** Stores the fetch's result for that key in `target[property]`, before `each` settles. */
  defer(fetch: Fetch, key: readonly unknown[], target: Target, property: string): void {
    this.batches ??= new Map()
    let batch = this.batches.get(fetch)
    if (!batch) {
      batch = new Batch()
      this.batches.set(fetch, batch)
    }
    const identity = key.length === 1 ? key[0] : JSON.stringify(key)
    let index = batch.indexes.get(identity)
    if (index === undefined) {
      index = batch.keys.push(key) - 1
      batch.indexes.set(identity, index)
    }
    batch.weights[index] = (batch.weights[index] ?? 0) + this.weight
    batch.waiting.push({ target, property, index })
  }

  /** Makes each parent's result, and gives them once the lists inside them are filled. */
  async each<Input>(inputs: readonly Input[], weights: readonly number[], read: Read<Input>): Promise<unknown[]> {
    const results = inputs.map((input, parent) => {
      this.weight = weights[parent] ?? 1
      return read(input, this)
    })
    if (this.batches) await waitForAll([...this.batches].map(([fetch, batch]) => this.fill(fetch, batch)))
    return results
  }

  private async fill(fetch: Fetch, batch: Batch): Promise<void> {
    const results = await this.run.load(fetch, batch)
    for (const { target, property, index } of batch.waiting) target[property] = results[index]
  }
}
