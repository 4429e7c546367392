import type { Cells } from '../../db/queryable.ts'
import { badInput } from '../../model/errors.ts'
import type { ApiType, Navigation } from '../../model/types.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import { compileParts } from '../output/object.ts'
import { Output, type Read } from '../output/output.ts'
import { rowObject, selectionOf } from '../output/row-object.ts'
import { RowValues } from '../output/row-values.ts'
import type { Plan, SelectedField } from '../plan/plan.ts'
import type { Fetch } from '../plan/run.ts'
import { Listing, type ListingOptions, type ListingResult, type RowView } from '../sql/listing.ts'
import { parseOrder } from '../sql/order.ts'
import { countFetch } from './aggregate.ts'
import { objectView, parseListField } from './list.ts'

const DEFAULT_SIZE = 100

interface ConnectionPage {
  readonly rows: readonly Cells[]
  readonly views: ListingResult['views']
  readonly hasMore: boolean
  readonly total: unknown
}

function parsePaging(
  { first, last, after, before }: InputObject,
  name: string,
): Required<Pick<ListingOptions, 'size' | 'page'>> {
  if (first != null && last != null) throw badInput(`${name} is given both "first" and "last". Give one of them.`)
  const backward = last != null || (first == null && before != null && after == null)
  const value = first ?? last
  const size = { argument: backward ? 'last' : 'first', value: value ?? DEFAULT_SIZE, byDefault: value == null }
  return { size, page: { after, before, backward } }
}

const cursorView =
  (plan: Plan): RowView =>
  (branch) => {
    const read = branch.cursor()
    const values = new RowValues(plan, branch.row, branch.projection)
    return (cells, out) =>
      read(cells, out) ?? values.invalid(cells, out, 'is sorted by a value that no cursor can hold')
  }

const edgeView =
  (plan: Plan, edges: SelectedField): RowView =>
  (branch) =>
    compileParts<Cells>(plan, edges, (part) => {
      if (part.name === 'cursor') return cursorView(plan)(branch)
      const row = part.name === 'link' ? branch.link : branch.row
      return row && rowObject(plan, row, branch.projection, selectionOf(plan, part))
    })

export function connectionFetch(plan: Plan, of: Navigation | ApiType, selected: SelectedField): Fetch {
  const { args, ...list } = parseListField(plan, of, selected)
  const { size, page } = parsePaging(args, list.name)
  const views: RowView[] = []
  const needs = { rows: false, total: false }

  const eachRow = (view: RowView): Read<ConnectionPage> => {
    const index = views.push(view) - 1
    return ({ rows, views: reads }, out) => rows.map((cells) => itemAt(reads, index)(cells, out))
  }
  const cursorAt = (end: 0 | -1): Read<ConnectionPage> => {
    const index = views.push(cursorView(plan)) - 1
    return ({ rows, views: reads }, out) => {
      const cells = rows.at(end)
      return cells ? itemAt(reads, index)(cells, out) : null
    }
  }
  const pageInfo = ({ name }: SelectedField): Read<ConnectionPage> => {
    if (name === 'startCursor' || name === 'endCursor') return cursorAt(name === 'startCursor' ? 0 : -1)
    const isAhead = (name === 'hasPreviousPage') === page.backward
    // Behind the page lies at least the row that its cursor came from.
    const startedAtCursor = (page.backward ? page.before : page.after) != null
    return ({ hasMore }) => (isAhead ? hasMore : startedAtCursor)
  }
  const make = compileParts<ConnectionPage>(plan, selected, (part) => {
    needs[part.name === 'totalCount' ? 'total' : 'rows'] = true
    if (part.name === 'totalCount') return ({ total }) => total
    if (part.name === 'pageInfo') return compileParts(plan, part, pageInfo)
    return eachRow(part.name === 'edges' ? edgeView(plan, part) : objectView(plan, selectionOf(plan, part)))
  })

  const listing = new Listing(plan.options.model, { ...list, order: parseOrder(args.orderBy), size, page, views })
  const count = countFetch(plan, list.source, list.where)
  return async (run, parents) => {
    if (!needs.rows) listing.check(run, parents)
    const loading = needs.rows ? listing.load(run, parents) : undefined
    const counting = needs.total ? count(run, parents) : undefined
    // Both end before either may fail, so that no statement outlives its operation.
    await Promise.allSettled([loading, counting])
    const [listed, totals] = [await loading, await counting]
    const pages = parents.keys.map((_, parent): ConnectionPage => {
      const rows = listed?.rows[parent] ?? []
      const hasMore = rows.length > (listed?.size ?? 0)
      if (hasMore) rows.pop()
      return {
        rows: page.backward ? rows.reverse() : rows,
        views: listed?.views ?? [],
        hasMore,
        total: totals?.[parent],
      }
    })
    return new Output(run).each(pages, parents.weights, make)
  }
}
