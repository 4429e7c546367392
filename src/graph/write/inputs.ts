// The inputs of `data`.

import type { ApiType, Entity, Field } from '../../model/types.ts'
import { canonicalColumn } from '../../write/changes/snapshot.ts'
import { fieldsOn } from '../../write/plan/columns.ts'
import { isCounter } from '../../write/plan/input-fields.ts'
import { type EmbeddedType, embeddedFieldsWhere, embeddedType, exposedFields, narrowerTypes } from '../exposed.ts'
import { type Graph, perGraph } from '../graph.ts'
import { valueSpec } from '../scalars.ts'
import type { InputRef, InputSpec, InputSpecs } from '../specs.ts'
import { specsByName } from '../specs.ts'
import { optionalInput } from './arguments.ts'
import { nestedInputs } from './nested.ts'
import { creatableLeaves, isSupplied, isUpdatable, writableFields } from './writable.ts'

const embeddedInput = perGraph(
  (graph, container: EmbeddedType): InputRef =>
    graph.input(
      graph.names.type(container.name, 'Input'),
      'Only the parts that are given change; null clears them all.',
      () =>
        specsByName(
          embeddedFieldsWhere(container, (inner) => !inner.readonly),
          (inner) => fieldInput(graph, inner),
        ),
    ),
)

function fieldInput(graph: Graph, field: Field): InputSpec | undefined {
  const metadata = { description: field.description, deprecated: field.deprecated }
  if (field.kind === 'scalar') return { ...valueSpec(graph, field.type), ...metadata }
  if (field.kind === 'embedded') return { type: embeddedInput(graph, embeddedType(graph, field)), ...metadata }
  if (field.values) return { ...valueSpec(graph, field.values.type), list: true, ...metadata }
  return { type: (field.list ? nested.toManyInput : nested.toOneInput)(graph, field.target), ...metadata }
}

/** A foreign key is optional here, since a nested write or the parent may give it. */
function isRequired(graph: Graph, leaf: Entity, field: Field): boolean {
  if (field.kind === 'embedded')
    return exposedFields(field).some((inner) => !inner.readonly && isRequired(graph, leaf, inner))
  if (field.kind !== 'scalar' || !field.required) return false
  const column = canonicalColumn(leaf, field.column)
  return (
    !isSupplied(graph.model, leaf, column) &&
    fieldsOn(leaf, column).filter(
      (other) => other.field.kind === 'scalar' && !other.field.hidden && !other.field.readonly,
    ).length === 1
  )
}

export const createInput = perGraph((graph, type: ApiType): InputRef | undefined => {
  const leaves = creatableLeaves(graph.model, type)
  if (leaves.length === 0) return undefined
  const name = graph.names.type(type.name, 'Create')
  if (leaves[0] !== type)
    return graph.input(name, 'Name exactly one type.', () =>
      specsByName(leaves, (leaf) => optionalInput(createInput(graph, leaf))),
    )
  return graph.input(name, undefined, () => ({
    _ref: {
      type: 'String',
      description: 'A name by which `connect` can reach this row elsewhere in the same mutation field.',
    },
    ...specsByName(writableFields(type, 'create'), (field) => {
      const spec = fieldInput(graph, field)
      return spec && { ...spec, required: isRequired(graph, type, field) }
    }),
  }))
})

function incrementFields(graph: Graph, fields: readonly Field[]): InputSpecs | undefined {
  const specs = fields.flatMap((field): [string, InputSpec][] => {
    if (field.kind === 'scalar') return [[field.name, valueSpec(graph, field.type)]]
    const inner = field.kind === 'embedded' ? incrementInput(graph, embeddedType(graph, field)) : undefined
    return inner ? [[field.name, { type: inner }]] : []
  })
  return specs.length > 0 ? Object.fromEntries(specs) : undefined
}

const incrementInput = perGraph((graph, container: EmbeddedType | ApiType): InputRef | undefined => {
  const canIncrement = (field: Field): boolean => field.kind === 'embedded' || isCounter(graph.model, field)
  const fields =
    'kind' in container
      ? writableFields(container, 'update').filter(canIncrement)
      : embeddedFieldsWhere(container, canIncrement)
  const specs = incrementFields(graph, fields)
  return specs && graph.input(graph.names.type(container.name, 'Increment'), undefined, () => specs)
})

export const updateInput = perGraph((graph, type: ApiType): InputRef | undefined => {
  if (!isUpdatable(type)) return undefined
  return graph.input(graph.names.type(type.name, 'Update'), undefined, () => {
    const increment = incrementInput(graph, type)
    const narrower = narrowerTypes(graph, type).filter(isUpdatable)
    const subtypeSpecs = (): InputSpecs => specsByName(narrower, (other) => optionalInput(updateInput(graph, other)))
    const as =
      narrower.length > 0 ? graph.input(graph.names.type(type.name, 'AsUpdate'), undefined, subtypeSpecs) : undefined
    return {
      _as: as && { type: as, description: "Subtypes' fields. The parts that fit the row apply." },
      _increment: increment && { type: increment, description: 'Adds to the stored values, atomically.' },
      ...specsByName(writableFields(type, 'update'), (field) => fieldInput(graph, field)),
    }
  })
})

const nested = nestedInputs({ createInput, updateInput })

/** Which fields a converted row lacks depends on its former type, so none is required here. */
const conversionInput = perGraph(
  (graph, leaf: Entity): InputRef =>
    graph.input(graph.names.type(leaf.name, 'Conversion'), 'Fields that are left out keep their values.', () => {
      const key = leaf.root.table.key
      const fields = writableFields(leaf, 'create').filter(
        (field) => field.kind !== 'scalar' || !key.includes(canonicalColumn(leaf, field.column)),
      )
      return specsByName(fields, (field) => fieldInput(graph, field))
    }),
)

export function convertInput(graph: Graph, type: ApiType): InputRef | undefined {
  const leaves = creatableLeaves(graph.model, type)
  if (type.kind !== 'entity' || type.leaves.length < 2 || leaves.length === 0 || !isUpdatable(type)) return undefined
  return graph.input(graph.names.type(type.name, 'Convert'), 'Name exactly one type.', () =>
    specsByName(leaves, (leaf) => ({ type: conversionInput(graph, leaf) })),
  )
}
