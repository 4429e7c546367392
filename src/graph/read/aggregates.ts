// The types of aggregates and groups.
import { scalarType } from '../../db/values.ts'
import type { ApiType, EmbeddedField, ScalarField, ValueType } from '../../model/types.ts'
import { measuredType } from '../../read/sql/measures.ts'
import { isNumeric, isOrdered, isSortable } from '../../sql/filter/operators.ts'
import { embeddedType, exposedFields, type FieldContainer } from '../exposed.ts'
import { type Graph, perGraph } from '../graph.ts'
import { valueSpec } from '../scalars.ts'
import type { InputRef, InputSpecs, OutputRef, OutputSpecs } from '../specs.ts'
import { specsByName } from '../specs.ts'
import { logicFields, valueFilter } from './filters.ts'
import { sortOrder } from './orders.ts'
import { prefetched } from './resolvers.ts'

type Measured = ScalarField | EmbeddedField

/**
 * Defines a family of types, such as `…Sum`, that have a field for each included field of a container, nested as its
 * embedded objects are. A container with no such field has no such type.
 */
function typeFamily<Ref>(
  includes: (type: ValueType) => boolean,
  make: (
    graph: Graph,
    container: FieldContainer,
    fields: readonly Measured[],
    nested: (field: EmbeddedField) => Ref,
  ) => Ref,
): (graph: Graph, container: FieldContainer) => Ref | undefined {
  const fieldsOf = (container: FieldContainer): Measured[] =>
    exposedFields(container).filter((field): field is Measured =>
      field.kind === 'embedded' ? fieldsOf(field).length > 0 : field.kind === 'scalar' && includes(field.type),
    )
  const typeOf: (graph: Graph, container: FieldContainer) => Ref = perGraph((graph, container: FieldContainer) =>
    make(graph, container, fieldsOf(container), (field) => typeOf(graph, embeddedType(graph, field))),
  )
  return perGraph((graph, container: FieldContainer) =>
    fieldsOf(container).length > 0 ? typeOf(graph, container) : undefined,
  )
}

const outputFamily = (
  suffix: string,
  measure: string,
  includes: (type: ValueType) => boolean,
): ((graph: Graph, container: FieldContainer) => OutputRef | undefined) =>
  typeFamily<OutputRef>(includes, (graph, container, fields, nested) =>
    graph.object(graph.names.type(container.name, suffix), undefined, () =>
      specsByName(fields, (field) =>
        field.kind === 'embedded'
          ? prefetched({ type: nested(field) })
          : prefetched({ ...valueSpec(graph, measuredType(measure, field.type)), nullable: measure !== 'sum' }),
      ),
    ),
  )

const inputFamily = (
  suffix: string,
  includes: (type: ValueType) => boolean,
  scalarInput: (graph: Graph, type: ValueType) => InputRef,
): ((graph: Graph, container: FieldContainer) => InputRef | undefined) =>
  typeFamily<InputRef>(includes, (graph, container, fields, nested) =>
    graph.input(graph.names.type(container.name, suffix), undefined, () =>
      specsByName(fields, (field) => ({
        type: field.kind === 'embedded' ? nested(field) : scalarInput(graph, field.type),
      })),
    ),
  )

const sums = outputFamily('Sum', 'sum', isNumeric)
const averages = outputFamily('Avg', 'avg', isNumeric)
const extremes = outputFamily('Extreme', 'min', isOrdered)
const groupKey = outputFamily('GroupKey', 'key', isSortable)
const sumHaving = inputFamily('SumHaving', isNumeric, (graph, type) => valueFilter(graph, measuredType('sum', type)))
const avgHaving = inputFamily('AvgHaving', isNumeric, (graph, type) => valueFilter(graph, measuredType('avg', type)))
const valueHaving = inputFamily('ValueHaving', isSortable, valueFilter)
const numberOrder = inputFamily('NumberOrder', isNumeric, (graph) => sortOrder(graph))
const valueOrder = inputFamily('ValueOrder', isSortable, (graph) => sortOrder(graph))

function aggregateFields(graph: Graph, type: ApiType): OutputSpecs {
  const spec = (ref: OutputRef | undefined): OutputSpecs[string] => ref && prefetched({ type: ref })
  const extreme = spec(extremes(graph, type))
  return {
    count: prefetched({ type: 'Int' }),
    sum: spec(sums(graph, type)),
    avg: spec(averages(graph, type)),
    min: extreme,
    max: extreme,
  }
}

export const aggregateType = perGraph((graph, type: ApiType) =>
  graph.object(graph.names.type(type.name, 'Aggregate'), undefined, () => aggregateFields(graph, type)),
)

function groupFields(graph: Graph, type: ApiType): InputRef {
  const paths = exposedFields(type).flatMap((field) => {
    if (field.kind === 'scalar') return isSortable(field.type) ? [[field.name]] : []
    return field.kind === 'embedded'
      ? exposedFields(field).flatMap((inner) => (isSortable(inner.type) ? [[field.name, inner.name]] : []))
      : []
  })
  const values = new Map<string, { value: string }>()
  for (const path of paths.sort((a, b) => a.length - b.length)) {
    let name = path.join('_')
    while (values.has(name) || ['true', 'false', 'null'].includes(name)) name += '_'
    values.set(name, { value: path.join('.') })
  }
  return graph.enum(graph.names.type(type.name, 'GroupField'), undefined, Object.fromEntries(values))
}

/** Undefined where the type has nothing to group by. */
export function groupsSpec(graph: Graph, type: ApiType): { type: OutputRef; args: InputSpecs } | undefined {
  const key = groupKey(graph, type)
  if (!key) return undefined
  const spec = (ref: InputRef | undefined): InputSpecs[string] => ref && { type: ref }
  const byValue = (ref: InputRef | undefined): InputSpecs => {
    const extreme = extremes(graph, type) && spec(ref)
    return { key: spec(ref), min: extreme, max: extreme }
  }
  const having = graph.input(
    graph.names.type(type.name, 'Having'),
    undefined,
    (): InputSpecs => ({
      count: { type: valueFilter(graph, scalarType('Int')) },
      sum: spec(sumHaving(graph, type)),
      avg: spec(avgHaving(graph, type)),
      ...byValue(valueHaving(graph, type)),
      ...logicFields(having),
    }),
  )
  const order = graph.input(graph.names.type(type.name, 'GroupOrder'), undefined, () => ({
    count: { type: sortOrder(graph) },
    sum: spec(numberOrder(graph, type)),
    avg: spec(numberOrder(graph, type)),
    ...byValue(valueOrder(graph, type)),
  }))
  return {
    type: graph.object(graph.names.type(type.name, 'Group'), undefined, () => ({
      key: prefetched({ type: key }),
      ...aggregateFields(graph, type),
    })),
    args: {
      by: { type: groupFields(graph, type), list: true, required: true },
      having: { type: having },
      orderBy: { type: order, list: true },
    },
  }
}
