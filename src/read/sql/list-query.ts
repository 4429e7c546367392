// Assembles one query from the branches, their order and a limit for each parent.

import { cellNames, type Dialect } from '../../db/dialect.ts'
import { EMPTY, join, NULL, type Operand, raw, type Sql, sql } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import { itemAt, zipExact } from '../../sql/arrays.ts'
import type { Query } from '../plan/compiled-statement.ts'
import { reverse } from './order.ts'
import { isConstant, type SortTerm, type SortValue } from './sort.ts'
import type { CompiledSource } from './source.ts'

export interface BranchOutput {
  readonly outputs: readonly Sql[]
  readonly sortValues: readonly SortValue[]
}

export interface RowRange {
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
  zipExact(values, names).map(([value, name]) => sql`${value} AS ${name}`)

export const unionAll = (queries: readonly Sql[]): Sql => join(queries, ' UNION ALL ')

const orderBy = (items: readonly Sql[]): Sql => (items.length > 0 ? sql` ORDER BY ${join(items)}` : EMPTY)

export const sortableValue = (dialect: Dialect, { type }: SortTerm, value: SortValue): Sql =>
  isConstant(value) && value.rank
    ? value.rank
    : dialect.sortable(type, dialect.comparable(type, isConstant(value) ? dialect.typedNull(type) : value))

export const orderTermOf = (dialect: Dialect, term: SortTerm, sortable: Sql, backward: boolean): Sql =>
  dialect.orderTerm(sortable, backward ? reverse(term.direction) : term.direction, term.nullable)

export function listQuery(
  dialect: Dialect,
  source: CompiledSource,
  branches: readonly BranchOutput[],
  terms: readonly SortTerm[],
  range: RowRange,
): Query {
  const { parents, correlated } = source
  const width = Math.max(1, ...branches.map((branch) => branch.outputs.length))
  const cells = cellNames(width)
  const sortNames = terms.map((_, index) => raw(`s${index}`))
  const sortable = (term: SortTerm, value: SortValue): Sql => sortableValue(dialect, term, value)
  const inOrder = (term: SortTerm, value: Sql): Sql => orderTermOf(dialect, term, value, range.backward)

  const parts = branches.map(({ outputs, sortValues }, index) => {
    const padded = cells.map((_, index) => outputs[index] ?? NULL)
    const columns = aliased(branches.length > 1 ? padded.map(dialect.unionCompatible) : padded, cells)
    const sorted = zipExact(terms, sortValues).map(([term, value]) => sortable(term, value))
    const { select } = itemAt(source.branches, index)
    return {
      bare: select.query(columns),
      withSort: select.query([...columns, ...aliased(sorted, sortNames)]),
      order: orderBy(
        terms.flatMap((term, index) =>
          isConstant(itemAt(sortValues, index)) ? [] : [inOrder(term, itemAt(sorted, index))],
        ),
      ),
    }
  })
  const [only] = parts.length === 1 ? parts : []
  const mergedOrder = orderBy(terms.map((term, index) => inOrder(term, itemAt(sortNames, index))))
  const merged = (queries: readonly Sql[], extra: readonly Sql[] = []): Sql =>
    sql`SELECT ${join([...cells, ...extra])} FROM (${unionAll(queries)}) branches`
  const { take, skip } = range
  const total = sql` LIMIT ${raw(range.total)}`

  if (parents && !correlated) {
    const all = parts.map((part) => part.withSort)
    if (!range.limited)
      return { query: only ? sql`${only.bare}${only.order}${total}` : sql`${merged(all)}${mergedOrder}${total}` }
    const numbered = merged(all, [sql`row_number() OVER (PARTITION BY c0${mergedOrder}) AS ordinal`])
    const offset = skip && dialect.value(scalarType('BigInt'), skip)
    const inRange = offset
      ? sql`ordinal > ${offset} AND ordinal <= ${offset} + ${raw(take)}`
      : sql`ordinal <= ${raw(take)}`
    return { query: sql`SELECT ${join(cells)} FROM (${numbered}) numbered WHERE ${inRange} ORDER BY ordinal${total}` }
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
