// The inputs of `orderBy`.

import type { ApiType, Field } from '../../model/types.ts'
import { DIRECTIONS } from '../../read/sql/order.ts'
import { isSortable } from '../../sql/filter/operators.ts'
import { type Graph, perGraph } from '../graph.ts'
import { embeddedHolder, type Holder, shownFields, specsByName } from '../shown.ts'
import type { InputRef, InputSpecs } from '../specs.ts'
import { overlappingTypes } from './overlapping.ts'

export const sortOrder = perGraph((graph, _: null) =>
  graph.enum(
    graph.names.type('SortOrder'),
    'Nulls sort as the largest value, unless the name says otherwise.',
    Object.fromEntries(Object.keys(DIRECTIONS).map((value) => [value, { value }])),
  ),
)

const listOrder = perGraph((graph, _: null) =>
  graph.input(graph.names.type('ListOrder'), undefined, () => ({ _count: { type: sortOrder(graph, null) } })),
)

function canOrderBy(graph: Graph, field: Field, seen: Set<ApiType>): boolean {
  if (field.kind === 'scalar') return isSortable(field.type)
  if (field.kind === 'embedded') return shownFields(field).some((part) => isSortable(part.type))
  return field.list || canOrder(graph, field.target, seen)
}

function canOrder(graph: Graph, type: ApiType, seen = new Set<ApiType>()): boolean {
  if (seen.has(type)) return false
  seen.add(type)
  const fields = shownFields(type)
  return (
    fields.some((field) => field.kind === 'scalar' && isSortable(field.type)) ||
    fields.some((field) => canOrderBy(graph, field, seen)) ||
    overlappingTypes(graph, type).some((other) => canOrder(graph, other, seen))
  )
}

function fieldOrder(graph: Graph, field: Field): InputRef {
  if (field.kind === 'scalar') return sortOrder(graph, null)
  if (field.kind === 'embedded') return embeddedOrder(graph, embeddedHolder(graph, field.typeName))
  return field.list ? listOrder(graph, null) : typeOrder(graph, field.target)
}

function fieldOrders(graph: Graph, holder: Holder): InputSpecs {
  const fields = shownFields(holder).filter((field) => canOrderBy(graph, field, new Set()))
  return specsByName(fields, (field) => ({ type: fieldOrder(graph, field), deprecated: field.deprecated }))
}

const embeddedOrder = perGraph(
  (graph, holder: Holder): InputRef =>
    graph.input(graph.names.type(holder.name, 'Order'), undefined, () => fieldOrders(graph, holder)),
)

const typeOrder = perGraph(
  (graph, type: ApiType): InputRef =>
    graph.input(graph.names.type(type.name, 'Order'), 'Give one field in each entry of the list.', () => {
      const narrower = overlappingTypes(graph, type).filter((other) => canOrder(graph, other))
      const orders = (): InputSpecs => specsByName(narrower, (other) => ({ type: typeOrder(graph, other) }))
      const as =
        narrower.length > 0 ? graph.input(graph.names.type(type.name, 'AsOrder'), undefined, orders) : undefined
      return {
        _as: as && { type: as, description: "Sorts by a subtype's field, which is null in other rows." },
        ...fieldOrders(graph, type),
      }
    }),
)

export const orderInput = (graph: Graph, type: ApiType): InputRef | undefined =>
  canOrder(graph, type) ? typeOrder(graph, type) : undefined
