// The inputs of `where`.

import { scalarType } from '../../db/values.ts'
import type { ApiType, Field, ValueType } from '../../model/types.ts'
import { membershipOperators, type OperatorInput, operatorsOf } from '../../sql/filter/operators.ts'
import { type Graph, perGraph } from '../graph.ts'
import { valueName, valueSpec } from '../scalars.ts'
import { embeddedHolder, type Holder, isShown, shownFields, specsByName } from '../shown.ts'
import type { InputRef, InputSpec, InputSpecs } from '../specs.ts'
import { overlappingTypes } from './overlapping.ts'

const textMode = perGraph((graph, _: null) =>
  graph.enum(graph.names.type('TextMode'), 'Whether letter case matters.', {
    DEFAULT: { value: 'DEFAULT' },
    INSENSITIVE: { value: 'INSENSITIVE' },
  }),
)

const operatorFilters = perGraph((_graph, _: null) => new Map<string, InputRef>())

function operatorFilter(
  graph: Graph,
  type: ValueType,
  suffix: string,
  operators: () => Iterable<[string, OperatorInput]>,
): InputRef {
  const filters = operatorFilters(graph, null)
  const key = `${valueName(type)} ${suffix}`
  const spec = (takes: OperatorInput): InputSpec =>
    takes === 'filter' ? { type: filter } : takes === 'mode' ? { type: textMode(graph, null) } : valueSpec(graph, takes)
  const filter: InputRef =
    filters.get(key) ??
    graph.input(graph.names.type(valueName(type), suffix), undefined, () =>
      Object.fromEntries([...operators()].map(([name, takes]) => [name, spec(takes)])),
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
  if (field.kind === 'embedded') return embeddedWhere(graph, embeddedHolder(graph, field.typeName))
  const shown = field.values?.type
  if (shown)
    return operatorFilter(graph, shown, 'ValuesFilter', () => [
      ...membershipOperators(shown),
      ['isEmpty', scalarType('Boolean')],
    ])
  return field.list ? listFilter(graph, field.target) : whereInput(graph, field.target)
}

const fieldFilters = (graph: Graph, holder: Holder): InputSpecs =>
  specsByName(shownFields(holder), (field) => ({ type: fieldFilter(graph, field), deprecated: field.deprecated }))

const embeddedWhere = perGraph((graph, holder: Holder): InputRef => {
  const self = graph.input(
    graph.names.type(holder.name, 'Where'),
    undefined,
    (): InputSpecs => ({
      _exists: EXISTS,
      ...fieldFilters(graph, holder),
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
  const narrower = overlappingTypes(graph, type)
  if (narrower.length === 0) return {}
  const leaves = specsByName(type.leaves.filter(isShown), ({ name }) => ({ value: name }))
  const as = graph.input(graph.names.type(type.name, 'AsWhere'), undefined, () =>
    specsByName(narrower, (other) => ({ type: whereInput(graph, other) })),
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
