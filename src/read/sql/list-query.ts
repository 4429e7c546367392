// Arms, their order and a limit for each parent, to one query.
import { cellNames, type Dialect } from '../../db/dialect.ts'
import { EMPTY, join, NULL, type Operand, raw, type Sql, sql } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import type { Query } from '../plan/prepared.ts'
import { reverse } from './order.ts'
import { type Fixed, isFixed, type SortTerm } from './sort.ts'
import type { CompiledSource } from './source.ts'

export interface BranchOutput {
  readonly outputs: readonly Sql[]
  readonly sortValues: readonly (Sql | Fixed)[]
}

export interface Window {
  /** Rows for each parent. */
  readonly take: number
  /** `take` is what was asked for, and not just one more than a list may have. */
  readonly limited: boolean
  readonly skip: Operand<number> | undefined
  readonly backward: boolean
  /** Rows for all parents together. */
  readonly total: number
}

export const aliased = (values: readonly Sql[], names: readonly Sql[]): Sql[] =>
  values.map((value, place) => sql`${value} AS ${names[place] as Sql}`)

export const unionAll = (queries: readonly Sql[]): Sql => join(queries, ' UNION ALL ')

const orderBy = (items: readonly Sql[]): Sql => (items.length > 0 ? sql` ORDER BY ${join(items)}` : EMPTY)

export function listQuery(
  dialect: Dialect,
  opened: CompiledSource,
  branches: readonly BranchOutput[],
  terms: readonly SortTerm[],
  window: Window,
): Query {
  const { parents, correlated } = opened
  const width = Math.max(1, ...branches.map((branch) => branch.outputs.length))
  const cells = cellNames(width)
  const sortNames = terms.map((_, place) => raw(`s${place}`))
  const sortable = ({ type }: SortTerm, value: Sql | Fixed): Sql =>
    isFixed(value) && value.rank
      ? value.rank
      : dialect.sortable(type, dialect.comparable(type, isFixed(value) ? dialect.typedNull(type) : value))
  const inOrder = (term: SortTerm, value: Sql): Sql =>
    dialect.orderTerm(value, window.backward ? reverse(term.direction) : term.direction, term.nullable)

  const parts = branches.map(({ outputs, sortValues }, index) => {
    const padded = cells.map((_, place) => outputs[place] ?? NULL)
    const columns = aliased(branches.length > 1 ? padded.map(dialect.unionCompatible) : padded, cells)
    const sorted = terms.map((term, place) => sortable(term, sortValues[place] as Sql | Fixed))
    const { select } = opened.branches[index] as CompiledSource['branches'][number]
    return {
      bare: select.query(columns),
      withSort: select.query([...columns, ...aliased(sorted, sortNames)]),
      order: orderBy(
        terms.flatMap((term, place) =>
          isFixed(sortValues[place] as Sql | Fixed) ? [] : [inOrder(term, sorted[place] as Sql)],
        ),
      ),
    }
  })
  const [only] = parts.length === 1 ? parts : []
  const mergedOrder = orderBy(terms.map((term, place) => inOrder(term, sortNames[place] as Sql)))
  const merged = (queries: readonly Sql[], extra: readonly Sql[] = []): Sql =>
    sql`SELECT ${join([...cells, ...extra])} FROM (${unionAll(queries)}) branches`
  const { take, skip } = window
  const total = sql` LIMIT ${raw(window.total)}`

  if (parents && !correlated) {
    const all = parts.map((part) => part.withSort)
    if (!window.limited)
      return { query: only ? sql`${only.bare}${only.order}${total}` : sql`${merged(all)}${mergedOrder}${total}` }
    const numbered = merged(all, [sql`row_number() OVER (PARTITION BY c0${mergedOrder}) AS place`])
    const offset = skip && dialect.value(scalarType('BigInt'), skip)
    const range = offset ? sql`place > ${offset} AND place <= ${offset} + ${raw(take)}` : sql`place <= ${raw(take)}`
    return { query: sql`SELECT ${join(cells)} FROM (${numbered}) numbered WHERE ${range} ORDER BY place${total}` }
  }

  const limit = sql` ${dialect.limit(take, skip)}`
  // Any one branch may hold all of the skipped rows as well as the page.
  const branchLimit = dialect.limit(skip ? (bindings) => take + skip(bindings) : take)
  const page = only
    ? sql`${only.bare}${only.order}${limit}`
    : sql`${merged(parts.map((part) => sql`SELECT * FROM (${part.withSort}${part.order} ${branchLimit}) branch`))}${mergedOrder}${limit}`
  if (!parents) return { query: page }
  const { query, unpack } = dialect.perParent(parents, page, width)
  return { query: sql`${query}${total}`, unpack }
}
