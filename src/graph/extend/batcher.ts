import DataLoader from 'dataloader'
import type { GraphQLResolveInfo } from 'graphql'
import type { OperationContext } from '../../read/operation-context.ts'
import { identityKey } from '../../read/plan/plan.ts'

export type Batcher<Item> = (
  operationContext: OperationContext,
  info: GraphQLResolveInfo,
  item: Item,
  load: (items: readonly Item[]) => Promise<unknown[]>,
  /** Splits a field's batch: only items with the same group are loaded together. */
  group?: object,
) => Promise<unknown>

/** Collects the items of all the parents of one field in the document, and passes them to the first one's `load`. */
export function batcher<Item>(): Batcher<Item> {
  class PendingBatches {
    readonly loaders = new Map<string, DataLoader<Item, unknown>>()
  }
  return (operationContext, info, item, load, group = operationContext) => {
    const { loaders } = operationContext.local(PendingBatches)
    const name = identityKey([group, info.variableValues, ...info.fieldNodes])
    let loader = loaders.get(name)
    if (!loader) {
      // A loader serves one batch, since a retried operation has a new transaction.
      const loadOnce = (items: readonly Item[]): Promise<unknown[]> => {
        loaders.delete(name)
        return load(items)
      }
      loader = new DataLoader(loadOnce, { cache: false })
      loaders.set(name, loader)
    }
    return loader.load(item)
  }
}
