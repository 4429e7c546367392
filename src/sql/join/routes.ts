// From a row, along a route, to the rows at its end.

import { and, isNull, join, not, type Operand, or, type Sql, sql, TRUE, when } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import type { Column, Navigation, Route, ValueType } from '../../model/types.ts'
import { itemAt, zipExact } from '../arrays.ts'
import { allowsReading, readableColumnValue } from '../field-access.ts'
import type { Row } from '../row.ts'
import { Select, type VisibilityOptions } from '../select.ts'
import {
  drivingTableOf,
  hopConditions,
  hopSourceValues,
  joinHop,
  sourceColumns,
  targetColumns,
  toComparable,
} from './hops.ts'
import { walkTree } from './tree.ts'

export interface JoinOptions extends VisibilityOptions {
  /** The navigation being followed, whose read rules apply. */
  readonly via?: Navigation
  /** For `temporal`; by default now. */
  readonly at?: Operand
}

export interface JoinResult {
  readonly row: Row
  /** The join row, on a route of two hops. */
  readonly link?: Row
  /** The number of hops, on a route that repeats. */
  readonly depth?: Sql
}

/** The columns whose values a route starts from. */
export const routeSourceColumns = ({ hops: [hop], repeats }: Route): readonly Column[] =>
  repeats ? hop.target.root.table.key : sourceColumns(hop)

/** Their stored values in `row`; null where the caller may not follow the route. */
export function routeSourceValues(row: Row, via: Navigation, route: Route): Sql[] {
  const guard = allowsReading(row, via)
  if (!route.repeats) return hopSourceValues(row, route.hops[0], via, guard)
  return routeSourceColumns(route).map((column) => when(guard, row.stored(column)))
}

/** The same, in comparable form, for `joinRoute`. */
export function comparableSourceValues(row: Row, via: Navigation, route: Route): Sql[] {
  const stored = routeSourceValues(row, via, route)
  return zipExact(routeSourceColumns(route), stored).map(([column, value]) =>
    row.compiler.dialect.comparable(column.type, value),
  )
}

/** Adds to `select` the rows that the route reaches from those values. */
export function joinRoute(select: Select, route: Route, values: readonly Sql[], joinOptions: JoinOptions): JoinResult {
  const [first, second] = route.hops
  if (route.repeats) return walkTree(select, first, values, joinOptions)
  const row = joinHop(select, first, values, joinOptions)
  select.where(isCurrent(row, route, values, joinOptions))
  if (!second) return { row }
  return {
    link: row,
    row: joinHop(select, second, toComparable(row, second, hopSourceValues(row, second, joinOptions.via)), joinOptions),
  }
}

export interface JoinedRow {
  readonly row: Row
  /** Not null where there is such a row. */
  readonly presence: Sql
  readonly presenceType: ValueType
}

/** Left-joins a to-one's target, once for each route. Asking again gives the same joins. */
export function joinToOne(
  row: Row,
  via: Navigation,
  options: Pick<JoinOptions, 'withDeleted' | 'at'> = {},
): JoinedRow[] {
  const joinOptions = { ...options, skipAccessRules: row.skipAccessRules, via }
  const joinOne = (route: Route): JoinedRow => {
    const [hop] = route.hops
    const values = comparableSourceValues(row, via, route)
    const on = [...hopConditions(hop, values), (target: Row) => isCurrent(target, route, values, joinOptions)]
    const target = row.source.select.leftJoinEntity(
      hop.target,
      { ...joinOptions, drivingTable: drivingTableOf(hop) },
      on,
    )
    const matched = itemAt(targetColumns(hop), 0)
    return { row: target, presence: target.stored(matched), presenceType: matched.type }
  }
  const joinAll = (): JoinedRow[] => via.routes.map(joinOne)
  return options.at
    ? joinAll()
    : row.source.memo(via, `${row.skipAccessRules} ${options.withDeleted ?? false}`, joinAll)
}

/** Of the rows whose period covers the instant, the one that began last, so that overlapping periods give only one. */
function isCurrent(row: Row, { period, hops: [hop] }: Route, values: readonly Sql[], joinOptions: JoinOptions): Sql {
  if (!period) return TRUE
  const { dialect } = row.compiler
  const instant = scalarType('DateTime')
  const at = dialect.value(instant, joinOptions.at ?? (({ now }) => new Date(now).toISOString()))
  const time = (of: Row, column: Column): Sql =>
    dialect.comparable(instant, dialect.withoutNativeType(column.type, readableColumnValue(of, column)))
  const covers = (of: Row): Sql =>
    and([
      sql`${time(of, period.from)} <= ${at}`,
      period.to ? or([isNull(readableColumnValue(of, period.to)), sql`${time(of, period.to)} > ${at}`]) : TRUE,
    ])
  const rank = (of: Row): Sql =>
    sql`(${join([period.from, ...hop.target.root.table.key].map((column) => of.comparable(column)))})`

  const later = new Select(row.compiler)
  const other = joinHop(later, hop, values, joinOptions)
  later.where(and([covers(other), sql`${rank(other)} > ${rank(row)}`]))
  return and([covers(row), not(later.exists())])
}
