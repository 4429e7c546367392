// The inputs of nested writes. There is one of each for a type, whichever relation leads to it.
import type { ApiType } from '../../model/types.ts'
import { allNavigations } from '../../write/facts.ts'
import { type Graph, perGraph } from '../graph.ts'
import { hasKey, keyInput } from '../read/keys.ts'
import type { InputRef, InputSpec, InputSpecs } from '../specs.ts'
import { createInput, updateInput } from './inputs.ts'

const optional = (type: InputRef | undefined | false): InputSpec | undefined => (type ? { type } : undefined)
const listed = (type: InputRef | undefined | false, description?: string): InputSpec | undefined =>
  type ? { type, list: true, description } : undefined
export const requiredInput = (type: InputRef): InputSpec => ({ type, required: true })

/** `needed` makes it required where every row of the type has one. */
export function versionArgs(type: ApiType, needed = false): InputSpecs {
  const versioned = type.leaves.filter(({ version }) => version)
  const description = 'The version that was read. The write fails if the row has changed since.'
  return versioned.length > 0
    ? { version: { type: 'Int', required: needed && versioned.length === type.leaves.length, description } }
    : {}
}

const keyOf = (graph: Graph, type: ApiType): InputRef | undefined =>
  hasKey(graph, type) ? keyInput(graph, type) : undefined

const connectOrCreateInput = perGraph((graph, type: ApiType): InputRef | undefined => {
  const [by, create] = [keyOf(graph, type), createInput(graph, type)]
  return (
    by &&
    create &&
    graph.input(graph.names.type(type.name, 'ConnectOrCreate'), undefined, () => ({
      by: requiredInput(by),
      create: requiredInput(create),
    }))
  )
})

export const toOneInput = perGraph(
  (graph, type: ApiType): InputRef =>
    graph.input(graph.names.type(type.name, 'ToOne'), undefined, () => {
      const update = updateInput(graph, type)
      return {
        connect: optional(keyOf(graph, type)),
        create: optional(createInput(graph, type)),
        connectOrCreate: optional(connectOrCreateInput(graph, type)),
        update: optional(update),
        disconnect: { type: 'Boolean' },
        delete: update && { type: 'Boolean' },
        ...(update && versionArgs(type)),
      }
    }),
)

const orderedTypes = perGraph(
  (graph, _: null) =>
    new Set(
      allNavigations(graph.model).flatMap(({ routes, target }) =>
        routes.some(({ position }) => position) ? [target] : [],
      ),
    ),
)

export const toManyInput = perGraph(
  (graph, type: ApiType): InputRef =>
    graph.input(
      graph.names.type(type.name, 'ToMany'),
      'The steps are applied in the order in which they are listed here.',
      () => {
        const [by, create, update] = [keyOf(graph, type), createInput(graph, type), updateInput(graph, type)]
        const item = (suffix: string, fields: InputSpecs): InputRef | undefined =>
          by &&
          graph.input(graph.names.type(type.name, suffix), undefined, () => ({ by: requiredInput(by), ...fields }))
        return {
          disconnect: listed(by),
          delete: listed(update && by),
          set: listed(by, 'Exactly these rows.'),
          replace: listed(create, 'Exactly these new rows.'),
          update: listed(update && item('UpdateItem', { data: requiredInput(update), ...versionArgs(type) })),
          upsert: listed(
            create &&
              update &&
              item('UpsertItem', {
                create: requiredInput(create),
                update: requiredInput(update),
                ...versionArgs(type),
              }),
          ),
          connect: listed(by),
          connectOrCreate: listed(connectOrCreateInput(graph, type)),
          create: listed(create),
          move: listed(
            orderedTypes(graph, null).has(type) && item('Move', { to: requiredInput('Int') }),
            'To a position, from 0, in an ordered list.',
          ),
        }
      },
    ),
)
