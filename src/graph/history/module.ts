// `changes`, `changesCursor`, a row's `history` and a lookup's `asOf`.
import { asOfFetch } from '../../history/as-of.ts'
import type { Feed } from '../../history/feed/feed.ts'
import { afterCursor, changesFetch, eventFetch, followedLeaves, historyFetch } from '../../history/fetches.ts'
import type { ChangeLog } from '../../history/log/change-log.ts'
import { encodeCursor } from '../../history/log/cursor.ts'
import type { ApiType } from '../../model/types.ts'
import type { FetchFactory } from '../../read/generated-field.ts'
import { checkedSize } from '../../read/sql/listing.ts'
import { type GraphModule, oncePerGraph, type TypeAugmentation } from '../graph.ts'
import { nodeInterface } from '../read/objects.ts'
import { prefetched, rootResolver } from '../read/resolvers.ts'
import { customScalar } from '../scalars.ts'
import type { InputSpecs, OutputRef, OutputSpec } from '../specs.ts'

const ACTIONS = ['CREATE', 'UPDATE', 'DELETE', 'RESTORE']

const eventType = oncePerGraph((graph): OutputRef => {
  const actions = Object.fromEntries(ACTIONS.map((value) => [value, { value }]))
  const values = (description: string): OutputSpec =>
    prefetched({ type: customScalar(graph, 'Json'), nullable: true, description })
  return graph.object(graph.names.type('ChangeEvent'), 'One change to one row.', () => ({
    cursor: prefetched({ type: 'String', description: 'Give it as `after` to go on from here.' }),
    action: prefetched({ type: graph.enum(graph.names.type('ChangeAction'), undefined, actions) }),
    type: prefetched({ type: 'String', description: "The name of the row's object type." }),
    nodeId: prefetched({ type: 'ID' }),
    at: prefetched({ type: customScalar(graph, 'DateTime') }),
    actor: prefetched({ type: 'String', nullable: true, description: 'The claim `sub` of whoever made the change.' }),
    before: values("The row's scalar fields before the change."),
    after: values("The row's scalar fields after the change."),
    node: prefetched({ type: nodeInterface(graph), nullable: true, description: 'The row as it is now.' }),
  }))
})

const PAGING_ARGS: InputSpecs = { after: { type: 'String', description: "An event's cursor." }, first: { type: 'Int' } }
const FEED_ARGS: InputSpecs = {
  ...PAGING_ARGS,
  types: { type: 'String', list: true, description: 'Only these types and their descendants.' },
}

const hasHistory = (type: ApiType): boolean => type.leaves.every((leaf) => leaf.history)

export const rowHistory = (log: ChangeLog): TypeAugmentation => ({
  fields(graph, type) {
    if (!hasHistory(type)) return {}
    const history: OutputSpec = {
      type: eventType(graph),
      list: true,
      args: PAGING_ARGS,
      description: 'The changes to this row, oldest first.',
      generated: { kind: 'supplied', supply: (plan, selected) => historyFetch(log, plan, selected) },
    }
    return { [graph.names.field(type, hasHistory, 'history')]: history }
  },
  lookup(graph, type, spec) {
    if (!hasHistory(type)) return spec
    const asOf = { type: customScalar(graph, 'DateTime'), description: 'Gives the row as it stood then.' }
    const supply: FetchFactory = (plan, selected) => asOfFetch(log, type, plan, selected)
    return { ...spec, args: { ...spec.args, asOf }, generated: { kind: 'supplied', supply } }
  },
})

/** `feed` is undefined for a schema that is built only to be printed. */
export const changeFeed =
  (log: ChangeLog, feed: Feed | undefined): GraphModule =>
  (graph) => {
    const resolve = rootResolver(graph)
    graph.addRoot('Query', graph.names.root('Query', 'changes'), {
      type: eventType(graph),
      list: true,
      args: FEED_ARGS,
      description: 'The changes after a cursor, or from the oldest that is kept, in the order of their commits.',
      generated: { kind: 'supplied', onPrimary: true, supply: (plan, selected) => changesFetch(log, plan, selected) },
      resolve,
    })
    graph.addRoot('Query', graph.names.root('Query', 'changesCursor'), {
      type: 'String',
      description: 'The cursor after which only changes that are yet to come follow.',
      generated: {
        kind: 'supplied',
        onPrimary: true,
        supply: () => async (run) => [encodeCursor((await log.extent(run.context)).last)],
      },
      resolve,
    })
    graph.addRoot('Subscription', graph.names.root('Subscription', 'changes'), {
      type: eventType(graph),
      args: FEED_ARGS,
      description: 'Each change after a cursor, or from now on. With `first`, it ends after so many.',
      generated: { kind: 'supplied', supply: eventFetch },
      subscribe: (_parent, args, context, info) =>
        feed?.follow({
          claims: graph.operationContextOf(context, info).claims,
          leaves: followedLeaves(graph.model, graph.names.typePrefix, args.types),
          after: afterCursor(args),
          count: checkedSize(
            'first',
            info.fieldName,
            typeof args.first === 'number' ? args.first : Number.POSITIVE_INFINITY,
          ),
        }),
      resolve: (event, _args, context, info) =>
        graph.reader.resolveRoot(graph.operationContextOf(context, info), info, [event]),
    })
  }
