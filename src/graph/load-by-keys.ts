// Loads rows for a list of keys of mixed types: those that other services ask for, or that users' resolvers return.
import type { GraphQLResolveInfo } from 'graphql'
import { ApiError } from '../model/errors.ts'
import type { ApiType, Entity, ScalarField } from '../model/types.ts'
import type { KeyArgument } from '../read/key.ts'
import type { NodeAddress } from '../read/node-id.ts'
import type { OperationContext } from '../read/operation-context.ts'
import { identityKey } from '../read/plan/plan.ts'
import { waitForAll } from '../read/plan/run.ts'
import type { Graph } from './graph.ts'

/** Keys that one statement can load. `indexes` are their positions among the items. */
type Batch = { readonly indexes: number[] } & (
  | {
      readonly kind: 'fields'
      readonly entity: Entity
      readonly fields: readonly ScalarField[]
      readonly keys: (readonly unknown[])[]
    }
  | { readonly kind: 'nodeId'; readonly type: ApiType; readonly addresses: NodeAddress[] }
)

/**
 * Gives for each item its row, with all that the field selects; null if there is none that the caller may read; or the
 * error of a bad key, which fails only that item. Runs one statement for each type and kind of key.
 */
export async function loadByKeys<Item>(
  graph: Graph,
  operationContext: OperationContext,
  info: GraphQLResolveInfo,
  items: readonly Item[],
  keyOf: (item: Item, index: number) => KeyArgument | null,
): Promise<unknown[]> {
  const { reader } = graph
  const results: unknown[] = items.map(() => null)
  const batches = new Map<string, Batch>()

  /** Throws for a value that the database cannot store, here and not where it would fail the whole batch. */
  function checkValues(fields: readonly ScalarField[], values: readonly unknown[]): void {
    for (const [index, { type }] of fields.entries()) operationContext.db.dialect.encode(type, values[index])
  }

  function addToBatch(key: KeyArgument, index: number): void {
    const name = identityKey([key.type, ...(key.kind === 'fields' ? key.fields : [])])
    let batch = batches.get(name)
    if (key.kind === 'fields') {
      checkValues(key.fields, key.values)
      if (batch?.kind !== 'fields')
        batch = { kind: 'fields', entity: key.type, fields: key.fields, keys: [], indexes: [] }
      batch.keys.push(key.values)
    } else {
      const address = reader.nodeIds.decode(String(key.nodeId))
      checkValues(address.root.identity, address.key)
      if (batch?.kind !== 'nodeId') batch = { kind: 'nodeId', type: key.type, addresses: [], indexes: [] }
      batch.addresses.push(address)
    }
    batch.indexes.push(index)
    batches.set(name, batch)
  }

  items.forEach((item, index) => {
    try {
      const key = keyOf(item, index)
      if (key) addToBatch(key, index)
    } catch (error) {
      if (!(error instanceof ApiError)) throw error
      results[index] = error
    }
  })

  const options = { request: info, wanted: { beneath: info.fieldNodes } }
  const load = (batch: Batch): Promise<unknown[]> =>
    batch.kind === 'fields'
      ? reader.loadByKey(operationContext, batch, batch.keys, options)
      : reader.loadNodes(operationContext, batch.type, batch.addresses, options)
  await waitForAll(
    [...batches.values()].map(async (batch) => {
      const rows = await load(batch)
      for (const [rowIndex, index] of batch.indexes.entries()) results[index] = rows[rowIndex]
    }),
  )
  return results
}
