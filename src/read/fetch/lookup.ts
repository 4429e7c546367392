// Rows by key and by node id.

import type { Operand } from '../../db/sql.ts'
import type { ApiType, Entity } from '../../model/types.ts'
import { zipExact } from '../../sql/arrays.ts'
import { operandOf } from '../../sql/filter/arguments.ts'
import { ALWAYS, allOf, type Condition } from '../../sql/filter/condition.ts'
import { parseOperand } from '../../sql/filter/parse-value.ts'
import type { JoinOptions } from '../../sql/join/routes.ts'
import { parseKey } from '../key.ts'
import type { NodeAddress } from '../node-id.ts'
import { type Selection, selectionOf } from '../output/row-object.ts'
import type { Plan, SelectedField } from '../plan/plan.ts'
import { type Fetch, type Run, waitForAll } from '../plan/run.ts'
import { checkedSize } from '../sql/listing.ts'
import { joinOptionsOf, keySource, sourceOf } from '../sql/source.ts'
import { singleFetch } from './list.ts'

export function lookupFetch(plan: Plan, type: ApiType, selected: SelectedField): Fetch {
  const args = plan.args(selected)
  const joinOptions = joinOptionsOf(args)
  const selection = selectionOf(plan, selected)
  const inputPath = `${selected.name}(by:)`
  const key = parseKey(plan.options.model, type, args.by, inputPath)
  if (key.kind === 'nodeId') {
    const load = addressLoader(plan, key.type, selection, joinOptions)
    const nodeId = operandOf<string>(key.nodeId)
    return (run, parents) => load(run, [plan.options.nodeIds.decode(nodeId(run.bindings(parents)))])
  }
  const matches = key.fields.map((field, index): Condition => {
    const operand = parseOperand(field.type, key.values[index], inputPath, [])
    return { kind: 'value', path: [field.name], test: { operator: 'key', operand } }
  })
  return singleFetch(plan, sourceOf(key.type, joinOptions), allOf(matches), selection)
}

export function nodesFetch(plan: Plan, selected: SelectedField, many: boolean): Fetch {
  const args = plan.args(selected)
  const nodeIds: Operand<string[]> = operandOf(many ? args.nodeIds : [args.nodeId])
  const load = addressLoader(plan, undefined, selectionOf(plan, selected), {})
  return async (run, parents) => {
    const given = nodeIds(run.bindings(parents))
    checkedSize('nodeIds', selected.name, given.length, run.context.limits.listRows)
    const rows = await load(
      run,
      given.map((nodeId) => plan.options.nodeIds.decode(nodeId)),
    )
    return many ? [rows] : rows
  }
}

export type AddressLoader = (run: Run, addresses: readonly NodeAddress[]) => Promise<unknown[]>

/** One statement for each hierarchy. Gives null for a row that is not there, or is not of `type`. */
export function addressLoader(
  plan: Plan,
  type: ApiType | undefined,
  selection: Selection,
  joinOptions: JoinOptions,
): AddressLoader {
  const fetches = new Map<Entity, Fetch>()
  const fetchOf = (root: Entity): Fetch | undefined => {
    const members = type?.members.filter((member) => member.root === root && !member.hidden) ?? [root]
    if (members.length > 0 && !fetches.has(root)) {
      fetches.set(root, singleFetch(plan, keySource(members, root.identity, joinOptions), ALWAYS, selection))
    }
    return fetches.get(root)
  }
  return async (run, addresses) => {
    const results: unknown[] = addresses.map(() => null)
    const loads = [...new Set(addresses.map(({ root }) => root))].map(async (root) => {
      const wanted = addresses.flatMap((address, index) => (address.root === root ? [{ key: address.key, index }] : []))
      const keys = wanted.map(({ key }) => key)
      const rows = (await fetchOf(root)?.(run, { keys, weights: keys.map(() => 1) })) ?? []
      for (const [row, { index }] of zipExact(rows, wanted)) results[index] = row
    })
    await waitForAll(loads)
    return results
  }
}
