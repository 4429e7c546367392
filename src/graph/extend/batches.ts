import DataLoader from 'dataloader'
import type { GraphQLResolveInfo } from 'graphql'
import { identify } from '../../read/plan/plan.ts'
import type { Session } from '../../read/operation-context.ts'

export type Batcher<Item> = (
  session: Session,
  info: GraphQLResolveInfo,
  item: Item,
  load: (items: readonly Item[]) => Promise<unknown[]>,
  within?: object,
) => Promise<unknown>

/** Gathers what all the parents of one field in the document need, and gives it to the first one's `load`. */
export function batcher<Item>(): Batcher<Item> {
  const sessions = new WeakMap<Session, Map<string, DataLoader<Item, unknown>>>()
  return (session, info, item, load, within = session) => {
    const waiting = sessions.get(session) ?? new Map<string, DataLoader<Item, unknown>>()
    const name = identify([within, info.variableValues, ...info.fieldNodes])
    let loader = waiting.get(name)
    if (!loader) {
      // A loader serves one batch, since an operation that is tried again has a new transaction.
      const loadOnce = (items: readonly Item[]): Promise<unknown[]> => {
        waiting.delete(name)
        return load(items)
      }
      loader = new DataLoader(loadOnce, { cache: false })
      sessions.set(session, waiting.set(name, loader))
    }
    return loader.load(item)
  }
}
