// The inputs of `where`.

import { scalarType } from '../../db/values.ts'
import type { ApiType, Field, ValueType } from '../../model/types.ts'
import { membershipOperators, type OperatorInput, operatorsOf } from '../../sql/filter/operators.ts'
import { embeddedType, exposedFields, type FieldContainer, isExposed, overlappingTypes } from '../exposed.ts'
import { type Graph, oncePerGraph, perGraph } from '../graph.ts'
import { valueName, valueSpec } from '../scalars.ts'
import type { InputRef, InputSpec, InputSpecs } from '../specs.ts'
import { specsByName } from '../specs.ts'

const textMode = oncePerGraph((graph) =>
  graph.enum(graph.names.type('TextMode'), 'Whether letter case matters.', {
    DEFAULT: { value: 'DEFAULT' },
    INSENSITIVE: { value: 'INSENSITIVE' },
  }),
)

const operatorFilters = oncePerGraph(() => new Map<string, InputRef>())

function operatorFilter(
  graph: Graph,
  type: ValueType,
  suffix: string,
  operators: () => Iterable<[string, OperatorInput]>,
): InputRef {
  const filters = operatorFilters(graph)
  const key = `${valueName(type)} ${suffix}`
  const spec = (operand: OperatorInput): InputSpec =>
    operand === 'filter' ? { type: filter } : operand === 'mode' ? { type: textMode(graph) } : valueSpec(graph, operand)
  const filter: InputRef =
    filters.get(key) ??
    graph.input(graph.names.type(valueName(type), suffix), undefined, () =>
      Object.fromEntries([...operators()].map(([name, operand]) => [name, spec(operand)])),
    )
  filters.set(key, filter)
  return filter
}

export const valueFilter = (graph: Graph, type: ValueType): InputRef =>
  operatorFilter(graph, type, type.list ? 'ListFilter' : 'Filter', () => operatorsOf(type))

export const logicFields = (self: InputRef): InputSpecs => ({
  AND: { type: self, list: true },
  OR: { type: self, list: true },
  NOT: { type: self },
})

const EXISTS: InputSpec = { type: 'Boolean', description: 'Whether there is one at all.' }

function fieldFilter(graph: Graph, field: Field): InputRef {
  if (field.kind === 'scalar') return valueFilter(graph, field.type)
  if (field.kind === 'embedded') return embeddedWhere(graph, embeddedType(graph, field))
  const valueType = field.values?.type
  if (valueType)
    return operatorFilter(graph, valueType, 'ValuesFilter', () => [
      ...membershipOperators(valueType),
      ['isEmpty', scalarType('Boolean')],
    ])
  return field.list ? listFilter(graph, field.target) : whereInput(graph, field.target)
}

const fieldFilters = (graph: Graph, container: FieldContainer): InputSpecs =>
  specsByName(exposedFields(container), (field) => ({ type: fieldFilter(graph, field), deprecated: field.deprecated }))

const embeddedWhere = perGraph((graph, container: FieldContainer): InputRef => {
  const self = graph.input(
    graph.names.type(container.name, 'Where'),
    undefined,
    (): InputSpecs => ({
      _exists: EXISTS,
      ...fieldFilters(graph, container),
      ...logicFields(self),
    }),
  )
  return self
})

const listFilter = perGraph(
  (graph, type: ApiType): InputRef =>
    graph.input(graph.names.type(type.name, 'ListFilter'), undefined, () => {
      const where = { type: whereInput(graph, type) }
      return { some: where, every: where, none: where }
    }),
)

function subtypeFilters(graph: Graph, type: ApiType): InputSpecs {
  const overlapping = overlappingTypes(graph, type)
  if (overlapping.length === 0) return {}
  const leaves = specsByName(type.leaves.filter(isExposed), ({ name }) => ({ value: name }))
  const as = graph.input(graph.names.type(type.name, 'AsWhere'), undefined, () =>
    specsByName(overlapping, (other) => ({ type: whereInput(graph, other) })),
  )
  return {
    _as: { type: as, description: "Matches a row that is one of these types and passes that type's filter." },
    _type: {
      type: graph.enum(graph.names.type(type.name, 'ExactType'), undefined, leaves),
      list: true,
      description: 'Matches a row of exactly one of these types.',
    },
  }
}

export const whereInput = perGraph((graph, type: ApiType): InputRef => {
  const self = graph.input(
    graph.names.type(type.name, 'Where'),
    undefined,
    (): InputSpecs => ({
      _exists: EXISTS,
      _all: { type: 'Boolean', description: 'Matches every row, which a bulk mutation needs to be told.' },
      ...subtypeFilters(graph, type),
      ...fieldFilters(graph, type),
      ...logicFields(self),
    }),
  )
  return self
})
