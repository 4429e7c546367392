// Rows for a list of keys of any types: what other services ask for, and what users' resolvers return.
import type { GraphQLResolveInfo } from 'graphql'
import { ApiError } from '../model/errors.ts'
import type { ScalarField } from '../model/types.ts'
import type { KeyArgument } from '../read/key.ts'
import type { NodeAddress } from '../read/node-id.ts'
import type { OperationContext } from '../read/operation-context.ts'
import { identify } from '../read/plan/plan.ts'
import { waitForAll } from '../read/plan/run.ts'
import type { Graph } from './graph.ts'

interface Batch {
  readonly first: KeyArgument
  readonly places: number[]
  readonly keys: (NodeAddress | readonly unknown[])[]
}

/**
 * For each item its row, with all that the field selects; null where there is none for the caller; or the error of a
 * bad key, which spoils no other. One statement for each type and kind of key.
 */
export async function loadByKeys<Item>(
  graph: Graph,
  operationContext: OperationContext,
  info: GraphQLResolveInfo,
  items: readonly Item[],
  keyOf: (item: Item, place: number) => KeyArgument | null,
): Promise<unknown[]> {
  const { reader } = graph
  const results: unknown[] = items.map(() => null)
  const batches = new Map<string, Batch>()
  /** A value that the database cannot hold is refused here, where it would not fail the whole batch. */
  const valuesOf = (key: KeyArgument): NodeAddress | readonly unknown[] => {
    const check = (fields: readonly ScalarField[], values: readonly unknown[]): readonly unknown[] => {
      for (const [at, { type }] of fields.entries()) operationContext.db.dialect.encode(type, values[at])
      return values
    }
    if (key.kind === 'fields') return check(key.fields, key.values)
    const address = reader.nodeIds.decode(String(key.nodeId))
    check(address.root.identity, address.key)
    return address
  }
  items.forEach((item, place) => {
    try {
      const key = keyOf(item, place)
      if (!key) return
      const values = valuesOf(key)
      const name = identify([key.type, ...(key.kind === 'fields' ? key.fields : [])])
      const batch = batches.get(name) ?? { first: key, places: [], keys: [] }
      batches.set(name, batch)
      batch.places.push(place)
      batch.keys.push(values)
    } catch (error) {
      if (!(error instanceof ApiError)) throw error
      results[place] = error
    }
  })

  const options = { request: info, wanted: { beneath: info.fieldNodes } }
  const load = ({ first, keys }: Batch): Promise<unknown[]> =>
    first.kind === 'fields'
      ? reader.loadByKey(operationContext, { entity: first.type, fields: first.fields }, keys as unknown[][], options)
      : reader.loadNodes(operationContext, first.type, keys as NodeAddress[], options)
  await waitForAll(
    [...batches.values()].map(async (batch) => {
      const rows = await load(batch)
      for (const [index, place] of batch.places.entries()) results[place] = rows[index]
    }),
  )
  return results
}
