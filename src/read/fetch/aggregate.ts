import { Decimal } from 'decimal.js'
import type { Cells } from '../../db/queryable.ts'
import { ApiError } from '../../model/errors.ts'
import type { ApiType, Navigation } from '../../model/types.ts'
import type { Condition } from '../../sql/filter/condition.ts'
import { compileParts } from '../output/object.ts'
import { Output, type Read } from '../output/output.ts'
import { CompiledStatement } from '../plan/compiled-statement.ts'
import type { Plan, SelectedField } from '../plan/plan.ts'
import type { Fetch } from '../plan/run.ts'
import { Measures } from '../sql/measures.ts'
import { Projection } from '../sql/projection.ts'
import { compileSource, type ListSource } from '../sql/source.ts'
import { parseListField } from './list.ts'

/** An average is computed here from the sum and the count, since each database would round it in its own way. */
const Quotient = Decimal.clone({ precision: 40 })
const AVERAGE_PLACES = 20

export interface MeasureContext {
  readonly plan: Plan
  readonly type: ApiType
  readonly measures: Measures
  readonly projection: Projection
}

/** Reads `count`, or an object such as `sum { … }`, whose path from the aggregate is `path`. */
export function measureReader(
  context: MeasureContext,
  selected: SelectedField,
  path: readonly string[] = [selected.name],
): Read<Cells> {
  const { plan, type, measures, projection } = context
  if (selected.nodes[0]?.selectionSet)
    return compileParts(plan, selected, (part) => measureReader(context, part, [...path, part.name]))
  const [name = '', ...field] = path
  const measure = measures.at(name === 'avg' ? ['sum', ...field] : path)
  const cell = projection.value(measure.type, measure.stored)
  const read = (cells: Cells): unknown => {
    const value = cell(cells)
    if (value !== undefined) return value
    throw new ApiError(
      'INVALID_ROW',
      `A row of ${type.name} holds no valid value in "${field.join('.')}", so it has no ${name}. Mend the stored data.`,
    )
  }
  // A parent without rows has no row of measures either.
  if (name === 'count' || name === 'sum') {
    const zero = measure.type.scalar === 'Int' || measure.type.scalar === 'Float' ? 0 : '0'
    return (cells) => read(cells) ?? zero
  }
  if (name !== 'avg') return read

  const counted = measures.countOf(field)
  const count = projection.value(counted.type, counted.stored)
  return (cells) => {
    if (!count(cells)) return null
    const average = new Quotient(String(read(cells))).div(Number(count(cells)))
    return measure.type.scalar === 'Decimal' ? average.toDecimalPlaces(AVERAGE_PLACES).toFixed() : average.toNumber()
  }
}

function measuresFetch(
  plan: Plan,
  source: ListSource,
  where: Condition,
  reader: (context: MeasureContext) => Read<Cells>,
): Fetch {
  const statement = new CompiledStatement(plan.options.model, (compiler) => {
    const measures = new Measures(compiler, source.type, compileSource(compiler, source, where))
    const projection = new Projection(compiler.dialect)
    if (measures.parentIndex) projection.add(measures.parentIndex)
    // Without any aggregate, the statement would give a row for each row.
    projection.add(measures.at(['count']).stored)
    const read = reader({ plan, type: source.type, measures, projection })
    const layout = { read, hasParentIndex: !!measures.parentIndex }
    return { ...measures.query(projection.outputs), layout }
  })
  return async (run, parents) => {
    const { layout, rows } = await statement.run(run, parents)
    const byParent: Cells[] = parents.keys.map(() => [])
    for (const row of rows) byParent[layout.hasParentIndex ? Number(row[0]) : 0] = row
    return new Output(run).each(byParent, parents.weights, layout.read)
  }
}

export function aggregateFetch(plan: Plan, of: Navigation | ApiType, selected: SelectedField): Fetch {
  const { source, where } = parseListField(plan, of, selected)
  return measuresFetch(plan, source, where, (context) =>
    compileParts(plan, selected, (part) => measureReader(context, part)),
  )
}

export const countFetch = (plan: Plan, source: ListSource, where: Condition): Fetch =>
  measuresFetch(plan, source, where, ({ measures, projection }) => {
    const { type, stored } = measures.at(['count'])
    const read = projection.value(type, stored)
    return (cells) => read(cells) ?? 0
  })
