import DataLoader from 'dataloader'
import type { GraphQLResolveInfo } from 'graphql'
import type { OperationContext } from '../../read/operation-context.ts'
import { identify } from '../../read/plan/plan.ts'

export type Batcher<Item> = (
  operationContext: OperationContext,
  info: GraphQLResolveInfo,
  item: Item,
  load: (items: readonly Item[]) => Promise<unknown[]>,
  within?: object,
) => Promise<unknown>

/** Gathers what all the parents of one field in the document need, and gives it to the first one's `load`. */
export function batcher<Item>(): Batcher<Item> {
  const sessions = new WeakMap<OperationContext, Map<string, DataLoader<Item, unknown>>>()
  return (operationContext, info, item, load, within = operationContext) => {
    const waiting = sessions.get(operationContext) ?? new Map<string, DataLoader<Item, unknown>>()
    const name = identify([within, info.variableValues, ...info.fieldNodes])
    let loader = waiting.get(name)
    if (!loader) {
      // A loader serves one batch, since an operation that is tried again has a new transaction.
      const loadOnce = (items: readonly Item[]): Promise<unknown[]> => {
        waiting.delete(name)
        return load(items)
      }
      loader = new DataLoader(loadOnce, { cache: false })
      sessions.set(operationContext, waiting.set(name, loader))
    }
    return loader.load(item)
  }
}
