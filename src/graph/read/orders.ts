// The inputs of `orderBy`.

import type { ApiType, Field } from '../../model/types.ts'
import { DIRECTIONS } from '../../read/sql/order.ts'
import { isSortable } from '../../sql/filter/operators.ts'
import { embeddedType, exposedFields, type FieldContainer, overlappingTypes } from '../exposed.ts'
import { type Graph, oncePerGraph, perGraph } from '../graph.ts'
import type { InputRef, InputSpecs } from '../specs.ts'
import { specsByName } from '../specs.ts'

export const sortOrder = oncePerGraph((graph) =>
  graph.enum(
    graph.names.type('SortOrder'),
    'Nulls sort as the largest value, unless the name says otherwise.',
    Object.fromEntries(Object.keys(DIRECTIONS).map((value) => [value, { value }])),
  ),
)

const listOrder = oncePerGraph((graph) =>
  graph.input(graph.names.type('ListOrder'), undefined, () => ({ _count: { type: sortOrder(graph) } })),
)

function canOrderBy(graph: Graph, field: Field, seen: Set<ApiType>): boolean {
  if (field.kind === 'scalar') return isSortable(field.type)
  if (field.kind === 'embedded') return exposedFields(field).some((inner) => isSortable(inner.type))
  return field.list || canOrder(graph, field.target, seen)
}

function canOrder(graph: Graph, type: ApiType, seen = new Set<ApiType>()): boolean {
  if (seen.has(type)) return false
  seen.add(type)
  const fields = exposedFields(type)
  return (
    fields.some((field) => field.kind === 'scalar' && isSortable(field.type)) ||
    fields.some((field) => canOrderBy(graph, field, seen)) ||
    overlappingTypes(graph, type).some((other) => canOrder(graph, other, seen))
  )
}

function fieldOrder(graph: Graph, field: Field): InputRef {
  if (field.kind === 'scalar') return sortOrder(graph)
  if (field.kind === 'embedded') return embeddedOrder(graph, embeddedType(graph, field))
  return field.list ? listOrder(graph) : typeOrder(graph, field.target)
}

function fieldOrders(graph: Graph, container: FieldContainer): InputSpecs {
  const fields = exposedFields(container).filter((field) => canOrderBy(graph, field, new Set()))
  return specsByName(fields, (field) => ({ type: fieldOrder(graph, field), deprecated: field.deprecated }))
}

const embeddedOrder = perGraph(
  (graph, container: FieldContainer): InputRef =>
    graph.input(graph.names.type(container.name, 'Order'), undefined, () => fieldOrders(graph, container)),
)

const typeOrder = perGraph(
  (graph, type: ApiType): InputRef =>
    graph.input(graph.names.type(type.name, 'Order'), 'Give one field in each entry of the list.', () => {
      const overlapping = overlappingTypes(graph, type).filter((other) => canOrder(graph, other))
      const orders = (): InputSpecs => specsByName(overlapping, (other) => ({ type: typeOrder(graph, other) }))
      const as =
        overlapping.length > 0 ? graph.input(graph.names.type(type.name, 'AsOrder'), undefined, orders) : undefined
      return {
        _as: as && { type: as, description: "Sorts by a subtype's field, which is null in other rows." },
        ...fieldOrders(graph, type),
      }
    }),
)

export const orderInput = (graph: Graph, type: ApiType): InputRef | undefined =>
  canOrder(graph, type) ? typeOrder(graph, type) : undefined
