// The fields that give events, as parts of a read plan.
import type { Operand } from '../db/sql.ts'
import { formatValue } from '../db/values.ts'
import { ApiError, badInput } from '../model/errors.ts'
import type { Entity, Model } from '../model/types.ts'
import { addressLoader } from '../read/fetch/lookup.ts'
import { generatedFieldOf } from '../read/generated-field.ts'
import type { NodeAddress } from '../read/node-id.ts'
import { compileObject, DeferredValue, type FieldReader } from '../read/output/object.ts'
import { Output, type Read } from '../read/output/output.ts'
import { selectionOf } from '../read/output/row-object.ts'
import { objectTypeOf, type Plan, type SelectedField } from '../read/plan/plan.ts'
import type { Fetch, Parents, Run } from '../read/plan/run.ts'
import { checkedSize } from '../read/sql/listing.ts'
import { type InputObject, listOf, operandOf } from '../sql/filter/arguments.ts'
import { type ChangeEvent, toEvent } from './event.ts'
import { scanLog } from './feed/scan.ts'
import type { ChangeLog } from './log/change-log.ts'
import { checkCursor, decodeCursor, encodeCursor } from './log/cursor.ts'
import { storedKey } from './log/format.ts'
import { recordSoFar } from './log/record.ts'
import { visibleEvents } from './visibility/events.ts'

/** The object types that `types` names, descendants included; by default all that have a history. */
export function followedLeaves(model: Model, prefix: string, types: unknown): Entity[] {
  const recorded = model.entities.filter((entity) => entity.history && entity.subtypes.length === 0)
  if (!types) return recorded
  const known = [...model.types.values()].filter(
    (type) => !type.hidden && type.leaves.some((leaf) => recorded.includes(leaf)),
  )
  const named = listOf(types).flatMap((name) => {
    const type = known.find((candidate) => prefix + candidate.name === name)
    if (type) return type.leaves
    const names = known.map((candidate) => prefix + candidate.name).join(', ')
    throw badInput(`"types" names ${formatValue(name)}, which is no type with a history. Those are: ${names}.`)
  })
  return recorded.filter((leaf) => named.includes(leaf))
}

export const afterCursor = ({ after }: InputObject): bigint | undefined =>
  typeof after === 'string' ? decodeCursor(after) : undefined

interface Paging {
  readonly args: InputObject
  readonly after: bigint | undefined
  /** Without `first`, one more than a list may hold. */
  readonly size: number
  checked<T>(list: T[]): T[]
}

function pagingOf(plan: Plan, selected: SelectedField): (run: Run, parents: Parents) => Paging {
  const given: Operand<InputObject> = operandOf({ ...plan.args(selected) })
  return (run, parents) => {
    const args = given(run.bindings(parents))
    const max = run.context.limits.listRows
    return {
      args,
      after: afterCursor(args),
      size: typeof args.first === 'number' ? checkedSize('first', selected.name, args.first, max) : max + 1,
      checked(list) {
        if (list.length <= max) return list
        const advice = 'Ask for some with "first", and go on with "after".'
        throw new ApiError('LIMIT_EXCEEDED', `${selected.name} has more than ${max} events. ${advice}`)
      },
    }
  }
}

export function changesFetch(log: ChangeLog, plan: Plan, selected: SelectedField): Fetch {
  const [paging, read] = [pagingOf(plan, selected), eventsReader(plan, selected)]
  return async (run, parents) => {
    const { args, after, size, checked } = paging(run, parents)
    const leaves = followedLeaves(log.model, plan.options.prefix, args.types)
    const events = checked(await scanLog(log, run.context, leaves, after, size))
    return new Output(run).each([events], parents.weights, read)
  }
}

/** Each parent's key is one `NodeAddress`. */
export function historyFetch(log: ChangeLog, plan: Plan, selected: SelectedField): Fetch {
  const [paging, read] = [pagingOf(plan, selected), eventsReader(plan, selected)]
  return async (run, parents) => {
    const { context } = run
    const { after, size, checked } = paging(run, parents)
    await recordSoFar(log, context)
    const keys = parents.keys.map(([address]) => storedKey(address as NodeAddress))
    const lists = (await log.ofRows(context, keys, after ?? 0n, size)).map(checked)
    // A replica may lag behind the cursor, so only pruning makes the cursor invalid here.
    if (after !== undefined) checkCursor(after, { ...(await log.extent(context)), last: after })
    const visibleEntries = await visibleEvents(log, context, lists.flat(), true)
    const events = new Map(visibleEntries.map((visible) => [visible.entry, toEvent(visible, () => true)]))
    const shown = lists.map((list) => list.flatMap((entry) => events.get(entry) ?? []))
    return new Output(run).each(shown, parents.weights, read)
  }
}

/** For a subscription, whose one parent's key is the event. */
export function eventFetch(plan: Plan, selected: SelectedField): Fetch {
  const read = eventReader(plan, selected)
  return (run, { keys, weights }) => new Output(run).each(keys.flat() as ChangeEvent[], weights, read)
}

function eventsReader(plan: Plan, selected: SelectedField): Read<readonly ChangeEvent[]> {
  const read = eventReader(plan, selected)
  return (events, out) => events.map((event) => read(event, out))
}

function eventReader(plan: Plan, selected: SelectedField): Read<ChangeEvent> {
  const { nodeIds, prefix } = plan.options
  const parts: Record<string, FieldReader<ChangeEvent>> = {
    cursor: ({ entry }) => encodeCursor(entry.id),
    action: ({ action }) => action,
    type: ({ leaf }) => prefix + leaf.name,
    nodeId: ({ entry: { address } }) => nodeIds.encode(address.root, address.key),
    at: ({ entry }) => entry.at,
    actor: ({ entry }) => entry.actor,
    before: ({ before }) => before,
    after: ({ after }) => after,
  }
  const type = objectTypeOf(selected)
  return compileObject(plan, type, plan.subfields(type, selected.nodes), (part) => {
    if (!part.definition || !generatedFieldOf(part.definition)) return undefined
    return part.name === 'node' ? nodeOfEvent(plan, part) : parts[part.name]
  })
}

function nodeOfEvent(plan: Plan, part: SelectedField): DeferredValue<ChangeEvent> {
  const load = addressLoader(plan, undefined, selectionOf(plan, part), {})
  const fetch: Fetch = (run, { keys }) => load(run, keys.flat() as NodeAddress[])
  return new DeferredValue(({ entry }, out, target, property) => out.defer(fetch, [entry.address], target, property))
}
