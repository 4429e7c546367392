// The types of aggregates and groups.
import { scalarType } from '../../db/values.ts'
import type { ApiType, EmbeddedField, ScalarField, ValueType } from '../../model/types.ts'
import { measuredType } from '../../read/sql/measures.ts'
import { isNumeric, isOrdered, isSortable } from '../../sql/filter/operators.ts'
import { type Graph, perGraph } from '../graph.ts'
import { valueSpec } from '../scalars.ts'
import { embeddedHolder, type Holder, shownFields, specsByName } from '../shown.ts'
import type { InputRef, InputSpecs, OutputRef, OutputSpecs } from '../specs.ts'
import { logicFields, valueFilter } from './filters.ts'
import { sortOrder } from './orders.ts'
import { part } from './resolvers.ts'

type Measured = ScalarField | EmbeddedField

/** One family of types that mirror a holder's fields, nested as its embedded objects are. */
function mirror<Ref>(
  admits: (type: ValueType) => boolean,
  make: (graph: Graph, holder: Holder, fields: readonly Measured[], nested: (field: EmbeddedField) => Ref) => Ref,
): (graph: Graph, holder: Holder) => Ref | undefined {
  const fieldsOf = (holder: Holder): Measured[] =>
    shownFields(holder).filter((field): field is Measured =>
      field.kind === 'embedded' ? fieldsOf(field).length > 0 : field.kind === 'scalar' && admits(field.type),
    )
  const made = perGraph((graph, holder: Holder): Ref | undefined => {
    const fields = fieldsOf(holder)
    return fields.length > 0
      ? make(graph, holder, fields, (field) => made(graph, embeddedHolder(graph, field.typeName)) as Ref)
      : undefined
  })
  return made
}

const outputs = (
  suffix: string,
  measure: string,
  admits: (type: ValueType) => boolean,
): ((graph: Graph, holder: Holder) => OutputRef | undefined) =>
  mirror<OutputRef>(admits, (graph, holder, fields, nested) =>
    graph.object(graph.names.type(holder.name, suffix), undefined, () =>
      specsByName(fields, (field) =>
        field.kind === 'embedded'
          ? part({ type: nested(field) })
          : part({ ...valueSpec(graph, measuredType(measure, field.type)), nullable: measure !== 'sum' }),
      ),
    ),
  )

const inputs = (
  suffix: string,
  admits: (type: ValueType) => boolean,
  leaf: (graph: Graph, type: ValueType) => InputRef,
): ((graph: Graph, holder: Holder) => InputRef | undefined) =>
  mirror<InputRef>(admits, (graph, holder, fields, nested) =>
    graph.input(graph.names.type(holder.name, suffix), undefined, () =>
      specsByName(fields, (field) => ({ type: field.kind === 'embedded' ? nested(field) : leaf(graph, field.type) })),
    ),
  )

const sums = outputs('Sum', 'sum', isNumeric)
const averages = outputs('Avg', 'avg', isNumeric)
const extremes = outputs('Extreme', 'min', isOrdered)
const groupKey = outputs('GroupKey', 'key', isSortable)
const sumHaving = inputs('SumHaving', isNumeric, (graph, type) => valueFilter(graph, measuredType('sum', type)))
const avgHaving = inputs('AvgHaving', isNumeric, (graph, type) => valueFilter(graph, measuredType('avg', type)))
const valueHaving = inputs('ValueHaving', isSortable, valueFilter)
const numberOrder = inputs('NumberOrder', isNumeric, (graph) => sortOrder(graph, null))
const valueOrder = inputs('ValueOrder', isSortable, (graph) => sortOrder(graph, null))

function aggregateFields(graph: Graph, type: ApiType): OutputSpecs {
  const spec = (ref: OutputRef | undefined): OutputSpecs[string] => ref && part({ type: ref })
  const extreme = spec(extremes(graph, type))
  return {
    count: part({ type: 'Int' }),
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
  const paths = shownFields(type).flatMap((field) => {
    if (field.kind === 'scalar') return isSortable(field.type) ? [[field.name]] : []
    return field.kind === 'embedded'
      ? shownFields(field).flatMap((inner) => (isSortable(inner.type) ? [[field.name, inner.name]] : []))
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
    count: { type: sortOrder(graph, null) },
    sum: spec(numberOrder(graph, type)),
    avg: spec(numberOrder(graph, type)),
    ...byValue(valueOrder(graph, type)),
  }))
  return {
    type: graph.object(graph.names.type(type.name, 'Group'), undefined, () => ({
      key: part({ type: key }),
      ...aggregateFields(graph, type),
    })),
    args: {
      by: { type: groupFields(graph, type), list: true, required: true },
      having: { type: having },
      orderBy: { type: order, list: true },
    },
  }
}
