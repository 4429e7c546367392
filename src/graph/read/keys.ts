// The input of `by`.
import type { ApiType } from '../../model/types.ts'
import { isKeyed, narrowerTypes } from '../exposed.ts'
import { type Graph, perGraph } from '../graph.ts'
import { valueSpec } from '../scalars.ts'
import type { InputRef, InputSpecs } from '../specs.ts'
import { specsByName } from '../specs.ts'

export function hasKey(graph: Graph, type: ApiType): boolean {
  return type.kind === 'entity' ? type.lookups.length > 0 : keyedEntities(graph, type).length > 0
}

const keyedEntities = (graph: Graph, type: ApiType): ApiType[] =>
  narrowerTypes(graph, type).filter((other) => other.kind === 'entity' && other.lookups.length > 0)

export function keyInputFields(graph: Graph, type: ApiType): InputSpecs {
  const fields =
    type.kind === 'entity'
      ? specsByName(type.lookups.flat(), (field) => valueSpec(graph, field.type))
      : specsByName(keyedEntities(graph, type), (member) => ({ type: keyInput(graph, member) }))
  return { ...fields, nodeId: isKeyed(type) ? { type: 'ID' } : undefined }
}

const REF = { type: 'String', description: 'In a nested write: the row that is created with this `_ref`.' } as const

export const keyInput = perGraph((graph, type: ApiType): InputRef => {
  const description =
    type.kind === 'entity' ? 'Give the fields of exactly one unique key.' : "Give exactly one type's key, or a nodeId."
  return graph.input(graph.names.type(type.name, 'Key'), description, () => ({
    ...keyInputFields(graph, type),
    _ref: REF,
  }))
})
