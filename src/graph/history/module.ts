// `changes`, `changesCursor`, a row's `history` and a lookup's `asOf`.
import { asOfFetch } from '../../history/as-of.ts'
import type { Feed } from '../../history/feed/feed.ts'
import { changesFetch, cursorIn, eventFetch, followedLeaves, historyFetch } from '../../history/fetches.ts'
import type { ChangeLog } from '../../history/log/change-log.ts'
import { encodeCursor } from '../../history/log/cursor.ts'
import type { ApiType } from '../../model/types.ts'
import type { FetchFactory } from '../../read/generated-field.ts'
import { checkedSize } from '../../read/sql/listing.ts'
import { type Addition, type GraphModule, perGraph } from '../graph.ts'
import { nodeInterface } from '../read/objects.ts'
import { part, rootResolver } from '../read/resolvers.ts'
import { customScalar } from '../scalars.ts'
import type { InputSpecs, OutputRef, OutputSpec } from '../specs.ts'

const ACTIONS = ['CREATE', 'UPDATE', 'DELETE', 'RESTORE']

const eventType = perGraph((graph, _: null): OutputRef => {
  const actions = Object.fromEntries(ACTIONS.map((value) => [value, { value }]))
  const values = (description: string): OutputSpec =>
    part({ type: customScalar(graph, 'Json'), nullable: true, description })
  return graph.object(graph.names.type('ChangeEvent'), 'One change to one row.', () => ({
    cursor: part({ type: 'String', description: 'Give it as `after` to go on from here.' }),
    action: part({ type: graph.enum(graph.names.type('ChangeAction'), undefined, actions) }),
    type: part({ type: 'String', description: "The name of the row's object type." }),
    nodeId: part({ type: 'ID' }),
    at: part({ type: customScalar(graph, 'DateTime') }),
    actor: part({ type: 'String', nullable: true, description: 'The claim `sub` of whoever made the change.' }),
    before: values("The row's scalar fields before the change."),
    after: values("The row's scalar fields after the change."),
    node: part({ type: nodeInterface(graph, null), nullable: true, description: 'The row as it is now.' }),
  }))
})

const PAGING: InputSpecs = { after: { type: 'String', description: "An event's cursor." }, first: { type: 'Int' } }
const FOLLOWING: InputSpecs = {
  ...PAGING,
  types: { type: 'String', list: true, description: 'Only these types and their descendants.' },
}

const isRecorded = (type: ApiType): boolean => type.leaves.every((leaf) => leaf.history)

export const rowHistory = (log: ChangeLog): Addition => ({
  fields(graph, type) {
    if (!isRecorded(type)) return {}
    const history: OutputSpec = {
      type: eventType(graph, null),
      list: true,
      args: PAGING,
      description: 'The changes to this row, oldest first.',
      generated: { kind: 'supplied', supply: (plan, selected) => historyFetch(log, plan, selected) },
    }
    return { [graph.names.field(type, isRecorded, 'history')]: history }
  },
  lookup(graph, type, spec) {
    if (!isRecorded(type)) return spec
    const asOf = { type: customScalar(graph, 'DateTime'), description: 'Gives the row as it stood then.' }
    const supply: FetchFactory = (plan, selected) => asOfFetch(log, type, plan, selected)
    return { ...spec, args: { ...spec.args, asOf }, generated: { kind: 'supplied', supply } }
  },
})

/** There is no feed where the schema is only printed. */
export const changeFeed =
  (log: ChangeLog, feed: Feed | undefined): GraphModule =>
  (graph) => {
    const resolve = rootResolver(graph)
    graph.addRoot('Query', graph.names.root('Query', 'changes'), {
      type: eventType(graph, null),
      list: true,
      args: FOLLOWING,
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
      type: eventType(graph, null),
      args: FOLLOWING,
      description: 'Each change after a cursor, or from now on. With `first`, it ends after so many.',
      generated: { kind: 'supplied', supply: eventFetch },
      subscribe: (_parent, args, context, info) =>
        feed?.follow({
          claims: graph.operationContextOf(context, info).claims,
          leaves: followedLeaves(graph.model, graph.names.typePrefix, args.types),
          after: cursorIn(args),
          count: checkedSize('first', info.fieldName, (args.first as number | null) ?? Number.POSITIVE_INFINITY),
        }),
      resolve: (event, _args, context, info) =>
        graph.reader.resolveRoot(graph.operationContextOf(context, info), info, [event]),
    })
  }
