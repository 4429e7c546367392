// The inputs of `data`.

import type { ApiType, Entity, Field } from '../../model/types.ts'
import { isCounter } from '../../write/counters.ts'
import { fieldsOn } from '../../write/facts.ts'
import { home } from '../../write/stored.ts'
import { type Graph, perGraph } from '../graph.ts'
import { valueSpec } from '../scalars.ts'
import { embeddedHolder, type Holder, narrowerTypes, partsWhere, shownFields, specsByName } from '../shown.ts'
import type { InputRef, InputSpec, InputSpecs } from '../specs.ts'
import { toManyInput, toOneInput } from './nested.ts'
import { creatableLeaves, isChangeable, isSupplied, writableFields } from './writable.ts'

const embeddedInput = perGraph(
  (graph, holder: Holder): InputRef =>
    graph.input(
      graph.names.type(holder.name, 'Input'),
      'Only the parts that are given change; null clears them all.',
      () =>
        specsByName(
          partsWhere(graph, holder, (part) => !part.readonly),
          (part) => fieldInput(graph, part),
        ),
    ),
)

function fieldInput(graph: Graph, field: Field): InputSpec | undefined {
  const described = { description: field.description, deprecated: field.deprecated }
  if (field.kind === 'scalar') return { ...valueSpec(graph, field.type), ...described }
  if (field.kind === 'embedded')
    return { type: embeddedInput(graph, embeddedHolder(graph, field.typeName)), ...described }
  if (field.values) return { ...valueSpec(graph, field.values.type), list: true, ...described }
  return { type: (field.list ? toManyInput : toOneInput)(graph, field.target), ...described }
}

/** A foreign key is optional here, since a nested write or the parent may give it. */
function isRequired(graph: Graph, leaf: Entity, field: Field): boolean {
  if (field.kind === 'embedded')
    return shownFields(field).some((part) => !part.readonly && isRequired(graph, leaf, part))
  if (field.kind !== 'scalar' || !field.required) return false
  const column = home(leaf, field.column)
  return (
    !isSupplied(graph.model, leaf, column) &&
    fieldsOn(leaf, column).filter(
      (shown) => shown.field.kind === 'scalar' && !shown.field.hidden && !shown.field.readonly,
    ).length === 1
  )
}

export const createInput = perGraph((graph, type: ApiType): InputRef | undefined => {
  const leaves = creatableLeaves(graph.model, type)
  if (leaves.length === 0) return undefined
  const name = graph.names.type(type.name, 'Create')
  if (leaves[0] !== type)
    return graph.input(name, 'Name exactly one type.', () =>
      specsByName(leaves, (leaf) => ({ type: createInput(graph, leaf) as InputRef })),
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
    const nested = field.kind === 'embedded' ? incrementInput(graph, embeddedHolder(graph, field.typeName)) : undefined
    return nested ? [[field.name, { type: nested }]] : []
  })
  return specs.length > 0 ? Object.fromEntries(specs) : undefined
}

const incrementInput = perGraph((graph, holder: Holder | ApiType): InputRef | undefined => {
  const counts = (field: Field): boolean => field.kind === 'embedded' || isCounter(graph.model, field)
  const fields = 'kind' in holder ? writableFields(holder, 'update').filter(counts) : partsWhere(graph, holder, counts)
  const specs = incrementFields(graph, fields)
  return specs && graph.input(graph.names.type(holder.name, 'Increment'), undefined, () => specs)
})

export const updateInput = perGraph((graph, type: ApiType): InputRef | undefined => {
  if (!isChangeable(type)) return undefined
  return graph.input(graph.names.type(type.name, 'Update'), undefined, () => {
    const increment = incrementInput(graph, type)
    const narrower = narrowerTypes(graph, type).filter(isChangeable)
    const parts = (): InputSpecs => specsByName(narrower, (other) => ({ type: updateInput(graph, other) as InputRef }))
    const as = narrower.length > 0 ? graph.input(graph.names.type(type.name, 'AsUpdate'), undefined, parts) : undefined
    return {
      _as: as && { type: as, description: "Subtypes' fields. The parts that fit the row apply." },
      _increment: increment && { type: increment, description: 'Adds to the stored values, atomically.' },
      ...specsByName(writableFields(type, 'update'), (field) => fieldInput(graph, field)),
    }
  })
})

/** What a row lacks depends on what it was, so nothing is required here. */
const becomingInput = perGraph(
  (graph, leaf: Entity): InputRef =>
    graph.input(graph.names.type(leaf.name, 'Conversion'), 'Fields that are left out keep their values.', () => {
      const key = leaf.root.table.key
      const fields = writableFields(leaf, 'create').filter(
        (field) => field.kind !== 'scalar' || !key.includes(home(leaf, field.column)),
      )
      return specsByName(fields, (field) => fieldInput(graph, field))
    }),
)

export function convertInput(graph: Graph, type: ApiType): InputRef | undefined {
  const leaves = creatableLeaves(graph.model, type)
  if (type.kind !== 'entity' || type.leaves.length < 2 || leaves.length === 0 || !isChangeable(type)) return undefined
  return graph.input(graph.names.type(type.name, 'Convert'), 'Name exactly one type.', () =>
    specsByName(leaves, (leaf) => ({ type: becomingInput(graph, leaf) })),
  )
}
