import { type Fetch, type Run, waitForAll } from '../plan/run.ts'

/** Makes a part of the response from a row, or from whatever else has been fetched. */
export type Read<Input, Result = unknown> = (input: Input, out: Output) => Result

type Target = Record<string, unknown>

/** The objects that wait for one fetch. Those with the same key share its result. */
class Demand {
  readonly keys: (readonly unknown[])[] = []
  readonly weights: number[] = []
  readonly places = new Map<unknown, number>()
  readonly waiting: { target: Target; property: string; place: number }[] = []
}

/** The making of one statement's objects, and of the lists that they then need. */
export class Output {
  /** How often the object now being made will stand in the response. */
  weight = 1
  private demands: Map<Fetch, Demand> | undefined

  constructor(private readonly run: Run) {}

  /** A shared result costs no memory until the response is written, so a fan-out is counted before it is built. */
  count(objects = 1): void {
    this.run.context.spend(objects * this.weight)
  }

  demand(fetch: Fetch, key: readonly unknown[], target: Target, property: string): void {
    this.demands ??= new Map()
    let demand = this.demands.get(fetch)
    if (!demand) {
      demand = new Demand()
      this.demands.set(fetch, demand)
    }
    const identity = key.length === 1 ? key[0] : JSON.stringify(key)
    let place = demand.places.get(identity)
    if (place === undefined) {
      place = demand.keys.push(key) - 1
      demand.places.set(identity, place)
    }
    demand.weights[place] = (demand.weights[place] ?? 0) + this.weight
    demand.waiting.push({ target, property, place })
  }

  /** Makes each parent's result, and gives them once the lists inside them are filled. */
  async each<Input>(inputs: readonly Input[], weights: readonly number[], read: Read<Input>): Promise<unknown[]> {
    const results = inputs.map((input, parent) => {
      this.weight = weights[parent] ?? 1
      return read(input, this)
    })
    if (this.demands) await waitForAll([...this.demands].map(([fetch, demand]) => this.fill(fetch, demand)))
    return results
  }

  private async fill(fetch: Fetch, demand: Demand): Promise<void> {
    const results = await this.run.load(fetch, demand)
    for (const { target, property, place } of demand.waiting) target[property] = results[place]
  }
}
