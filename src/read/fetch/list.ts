import type { Cells } from '../../db/queryable.ts'
import { pathOf, scalarAt } from '../../model/paths.ts'
import type { ApiType, Navigation } from '../../model/types.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import { ALWAYS, type Condition } from '../../sql/filter/condition.ts'
import { valuesFieldOf } from '../../sql/filter/condition-sql.ts'
import { parseFilter } from '../../sql/filter/parse.ts'
import { Output, type Read } from '../output/output.ts'
import { rowObject, type Selection, selectionOf } from '../output/row-object.ts'
import { RowValues } from '../output/row-values.ts'
import type { Plan, SelectedField } from '../plan/plan.ts'
import type { Fetch } from '../plan/run.ts'
import { Listing, type ListingOptions, type RowView } from '../sql/listing.ts'
import { parseOrder } from '../sql/order.ts'
import { joinOptionsOf, type ListSource, sourceOf } from '../sql/source.ts'

export interface ListField {
  readonly name: string
  readonly args: InputObject
  readonly source: ListSource
  readonly where: Condition
}

/** What lists, connections and aggregates have in common. */
export function parseListField(plan: Plan, of: Navigation | ApiType, selected: SelectedField): ListField {
  const args = plan.args(selected)
  const source = sourceOf(of, joinOptionsOf(args))
  const name = of.kind === 'navigation' ? `${of.owner.name}.${selected.name}` : selected.name
  return { name, args, source, where: parseFilter(plan.options.model, source.type, args.where) }
}

export const objectView =
  (plan: Plan, selection: Selection): RowView =>
  ({ row, projection }) =>
    rowObject(plan, row, projection, selection)

function rowsFetch(plan: Plan, options: ListingOptions): Fetch {
  const listing = new Listing(plan.options.model, options)
  return async (run, parents) => {
    const { rows, views } = await listing.load(run, parents)
    const read = itemAt(views, 0)
    const readAll: Read<Cells[]> = options.order
      ? (list, out) => list.map((cells) => read(cells, out))
      : ([cells], out) => (cells ? read(cells, out) : null)
    return new Output(run).each(rows, parents.weights, readAll)
  }
}

/** One row, or null, for each parent. */
export const singleFetch = (plan: Plan, source: ListSource, where: Condition, selection: Selection): Fetch =>
  rowsFetch(plan, { name: source.type.name, source, where, views: [objectView(plan, selection)] })

export function listFetch(plan: Plan, of: Navigation | ApiType, selected: SelectedField): Fetch {
  const { args, ...list } = parseListField(plan, of, selected)
  return rowsFetch(plan, {
    ...list,
    order: parseOrder(args.orderBy),
    size: { argument: 'first', value: args.first },
    skip: args.skip,
    views: [objectView(plan, selectionOf(plan, selected))],
  })
}

export function valuesFetch(plan: Plan, of: Navigation, selected: SelectedField): Fetch {
  const view: RowView = ({ row, projection }) => {
    const field = scalarAt(row.entity, pathOf(valuesFieldOf(of)))
    const read = new RowValues(plan, row, projection).scalar(field, !field.nullable)
    return (cells, out) => {
      out.count()
      return read(cells, out)
    }
  }
  return rowsFetch(plan, { ...parseListField(plan, of, selected), order: [], views: [view] })
}

/** For a to-one that its parent's statement had no room to join. */
export function toOneFetch(plan: Plan, of: Navigation, selected: SelectedField): Fetch {
  const fetch = singleFetch(plan, sourceOf(of, joinOptionsOf(plan.args(selected))), ALWAYS, selectionOf(plan, selected))
  if (of.nullable) return fetch
  return async (run, parents) => {
    const results = await fetch(run, parents)
    if (results.includes(null)) run.hasInvalidValues = true
    return results
  }
}
