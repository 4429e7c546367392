import DataLoader from 'dataloader'
import type { GraphQLObjectType } from 'graphql'
import type { Bindings } from '../../db/sql.ts'
import { itemAt, zipExact } from '../../sql/arrays.ts'
import type { OperationContext } from '../operation-context.ts'

/** The rows that one field is fetched for. A root field has one parent, with an empty key. */
export interface Parents {
  readonly keys: readonly (readonly unknown[])[]
  /** How often each parent's result will appear in the response. */
  readonly weights: readonly number[]
}

export const ROOT: Parents = { keys: [[]], weights: [1] }

/** Reads one field for all its parents, with everything beneath it, and gives a result for each. */
export type Fetch = (run: Run, parents: Parents) => Promise<unknown[]>

/** Waits for all before it fails, so that no statement outlives its operation. */
export async function waitForAll<T>(promises: readonly Promise<T>[]): Promise<T[]> {
  if (promises.length === 1) return [await itemAt(promises, 0)]
  const results = await Promise.allSettled(promises)
  return results.map((result) => {
    if (result.status === 'rejected') throw result.reason
    return result.value
  })
}

/** One execution of a plan. */
export class Run {
  /** Some result holds an error in place of a value, or a null where none may be. */
  hasInvalidValues = false
  private readonly typedObjects: unknown[] = []
  private readonly types: GraphQLObjectType[] = []
  private loaders: Map<Fetch, DataLoader<Parents, unknown[]>> | undefined

  constructor(
    readonly context: OperationContext,
    private readonly values: readonly unknown[],
  ) {}

  bindings(parents: Parents): Bindings {
    return { values: this.values, claims: this.context.claims, now: this.context.now, parents: parents.keys }
  }

  /** A response object does not say its type, which an error beneath an interface or union is reported by. */
  recordType(object: unknown, type: GraphQLObjectType): void {
    this.typedObjects.push(object)
    this.types.push(type)
  }

  /** What `recordType` was told. The map is built only here, since few runs need it. */
  objectTypes(): Map<unknown, GraphQLObjectType> {
    return new Map(zipExact(this.typedObjects, this.types))
  }

  /** A loader's key is a whole group of parents, which costs one promise for a list and not one for each row. */
  load(fetch: Fetch, parents: Parents): Promise<unknown[]> {
    this.loaders ??= new Map()
    let loader = this.loaders.get(fetch)
    if (!loader) {
      loader = new DataLoader((groups) => this.loadTogether(fetch, groups), { cache: false })
      this.loaders.set(fetch, loader)
    }
    return loader.load(parents)
  }

  private async loadTogether(fetch: Fetch, groups: readonly Parents[]): Promise<unknown[][]> {
    if (groups.length === 1) return [await fetch(this, itemAt(groups, 0))]
    const results = await fetch(this, {
      keys: groups.flatMap((group) => group.keys),
      weights: groups.flatMap((group) => group.weights),
    })
    return groups.map((group) => results.splice(0, group.keys.length))
  }
}
