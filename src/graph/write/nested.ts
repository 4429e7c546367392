// The inputs of nested writes. There is one of each for a type, whichever relation leads to it.
import type { ApiType } from '../../model/types.ts'
import { allNavigations } from '../../write/plan/columns.ts'
import { type Graph, oncePerGraph, perGraph } from '../graph.ts'
import { hasKey, keyInput } from '../read/keys.ts'
import type { InputRef, InputSpecs } from '../specs.ts'
import { listInput, optionalInput, requiredInput, versionArgs } from './arguments.ts'

const keyInputOf = (graph: Graph, type: ApiType): InputRef | undefined =>
  hasKey(graph, type) ? keyInput(graph, type) : undefined

const orderedTypes = oncePerGraph(
  (graph) =>
    new Set(
      allNavigations(graph.model).flatMap(({ routes, target }) =>
        routes.some(({ position }) => position) ? [target] : [],
      ),
    ),
)

type InputOf<Ref> = (graph: Graph, type: ApiType) => Ref

interface RowInputs {
  readonly createInput: InputOf<InputRef | undefined>
  readonly updateInput: InputOf<InputRef | undefined>
}

/** A row's inputs and the nested ones contain each other, so this is given the first and returns the second. */
export function nestedInputs({
  createInput,
  updateInput,
}: RowInputs): Record<'toOneInput' | 'toManyInput', InputOf<InputRef>> {
  const connectOrCreateInput = perGraph((graph, type: ApiType): InputRef | undefined => {
    const [by, create] = [keyInputOf(graph, type), createInput(graph, type)]
    return (
      by &&
      create &&
      graph.input(graph.names.type(type.name, 'ConnectOrCreate'), undefined, () => ({
        by: requiredInput(by),
        create: requiredInput(create),
      }))
    )
  })

  const toOneInput = perGraph(
    (graph, type: ApiType): InputRef =>
      graph.input(graph.names.type(type.name, 'ToOne'), undefined, () => {
        const update = updateInput(graph, type)
        return {
          connect: optionalInput(keyInputOf(graph, type)),
          create: optionalInput(createInput(graph, type)),
          connectOrCreate: optionalInput(connectOrCreateInput(graph, type)),
          update: optionalInput(update),
          disconnect: { type: 'Boolean' },
          delete: update && { type: 'Boolean' },
          ...(update && versionArgs(type)),
        }
      }),
  )

  const toManyInput = perGraph(
    (graph, type: ApiType): InputRef =>
      graph.input(
        graph.names.type(type.name, 'ToMany'),
        'The steps are applied in the order in which they are listed here.',
        () => {
          const [by, create, update] = [keyInputOf(graph, type), createInput(graph, type), updateInput(graph, type)]
          const item = (suffix: string, fields: InputSpecs): InputRef | undefined =>
            by &&
            graph.input(graph.names.type(type.name, suffix), undefined, () => ({ by: requiredInput(by), ...fields }))
          return {
            disconnect: listInput(by),
            delete: listInput(update && by),
            set: listInput(by, 'Exactly these rows.'),
            replace: listInput(create, 'Exactly these new rows.'),
            update: listInput(update && item('UpdateItem', { data: requiredInput(update), ...versionArgs(type) })),
            upsert: listInput(
              create &&
                update &&
                item('UpsertItem', {
                  create: requiredInput(create),
                  update: requiredInput(update),
                  ...versionArgs(type),
                }),
            ),
            connect: listInput(by),
            connectOrCreate: listInput(connectOrCreateInput(graph, type)),
            create: listInput(create),
            move: listInput(
              orderedTypes(graph).has(type) && item('Move', { to: requiredInput('Int') }),
              'To a position, from 0, in an ordered list.',
            ),
          }
        },
      ),
  )

  return { toOneInput, toManyInput }
}
