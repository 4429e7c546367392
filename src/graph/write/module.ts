// The fields of `Mutation`.

import { upperFirst } from '../../model/name-forms.ts'
import type { ApiType } from '../../model/types.ts'
import type { WriteEngine } from '../../write/execute/operation.ts'
import type { MutationKind } from '../../write/plan/mutation-plan.ts'
import { isExposed } from '../exposed.ts'
import { type Graph, type GraphModule, oncePerGraph } from '../graph.ts'
import { whereInput } from '../read/filters.ts'
import { hasKey, keyInput } from '../read/keys.ts'
import { hasSoftDelete } from '../read/lists.ts'
import { typeRef } from '../read/objects.ts'
import type { InputSpecs, OutputSpec } from '../specs.ts'
import { requiredInput, versionArgs } from './arguments.ts'
import { MutationFields } from './fields.ts'
import { convertInput, createInput, updateInput } from './inputs.ts'
import { createBlocker } from './writable.ts'

const countType = oncePerGraph((graph) =>
  graph.object(graph.names.type('RowCount'), 'How many rows a bulk mutation matched.', () => ({
    count: { type: 'Int', generated: { kind: 'part' }, resolve: ({ count }) => count },
  })),
)

export const mutations =
  (engine: WriteEngine | undefined): GraphModule =>
  (graph) => {
    const fields = new MutationFields(graph, engine)
    graph.mutationFields = fields
    const types = [...graph.model.types.values()].filter((type) => type.kind !== 'union' && isExposed(type))
    for (const type of types) {
      for (const [kind, wanted, spec] of typeMutations(graph, type)) {
        const name = graph.names.root('Mutation', wanted)
        graph.addRoot('Mutation', name, {
          ...spec,
          deprecated: type.deprecated,
          generated: { kind: 'mutation' },
          resolve: fields.add(name, kind, type),
        })
      }
      warnIfUncreatable(graph, type)
    }
  }

function* typeMutations(graph: Graph, type: ApiType): Generator<[MutationKind, string, OutputSpec]> {
  const [one, many] = [upperFirst(type.singular), upperFirst(type.plural)]
  // Under access rules, a caller may write a row that they then cannot read.
  const { hasAccessRules } = graph.model
  const row = (args: InputSpecs): OutputSpec => ({ type: typeRef(graph, type), nullable: hasAccessRules, args })
  const bulk = (args: InputSpecs): OutputSpec => ({
    type: countType(graph),
    args: { where: requiredInput(whereInput(graph, type)), ...args },
  })
  const [create, update] = [createInput(graph, type), updateInput(graph, type)]

  if (create) {
    yield ['create', `create${one}`, row({ data: requiredInput(create) })]
    yield [
      'createMany',
      `create${many}`,
      {
        type: typeRef(graph, type),
        list: true,
        nullableItems: hasAccessRules,
        args: { data: { ...requiredInput(create), list: true } },
      },
    ]
  }
  if (!update) return
  yield ['updateMany', `update${many}`, bulk({ data: requiredInput(update) })]
  yield ['deleteMany', `delete${many}`, bulk({})]
  if (!hasKey(graph, type)) return
  const by = requiredInput(keyInput(graph, type))
  yield ['update', `update${one}`, row({ by, data: requiredInput(update), ...versionArgs(type, true) })]
  if (create)
    yield [
      'upsert',
      `upsert${one}`,
      row({ by, create: requiredInput(create), update: requiredInput(update), ...versionArgs(type) }),
    ]
  yield ['delete', `delete${one}`, row({ by, ...versionArgs(type, true) })]
  if (hasSoftDelete(type)) yield ['restore', `restore${one}`, row({ by })]
  const convert = convertInput(graph, type)
  if (convert) yield ['convert', `convert${one}`, row({ by, to: requiredInput(convert), ...versionArgs(type, true) })]
}

function warnIfUncreatable(graph: Graph, type: ApiType): void {
  const blocker =
    type.kind === 'entity' && type.subtypes.length === 0 && !type.readonly
      ? createBlocker(graph.model, type)
      : undefined
  if (!blocker) return
  graph.names.warnings.push({
    location: blocker.location,
    message: `${type.name} has no create mutation, since ${blocker.name} is required and no input can give it a value.`,
    hint: 'Give it a @default, or make it optional.',
  })
}
