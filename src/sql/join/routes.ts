// From a row, along a route, to the rows at its end.
import { all, any, isNull, join, not, type Operand, type Sql, sql, TRUE, when } from '../../db/sql.ts'
import { typeOf } from '../../db/values.ts'
import type { Column, Hop, Navigation, Route, ValueType } from '../../model/types.ts'
import { columnValue, mayRead } from '../field-value.ts'
import { anchorOf, arrival, leave, sourceColumns, targetColumns, toComparable } from './hops.ts'
import type { Row } from '../row.ts'
import { Select, type Sight } from '../select.ts'
import { walkTree } from './tree.ts'

export interface Journey extends Sight {
  readonly via?: Navigation
  /** For `temporal`; by default now. */
  readonly at?: Operand
}

export interface Reached {
  readonly row: Row
  /** The join row, on a route of two hops. */
  readonly link?: Row
  /** The number of hops, on a route that repeats. */
  readonly depth?: Sql
}

/** The columns whose values a route starts from. */
export const departureColumns = ({ hops: [hop], repeats }: Route): readonly Column[] =>
  repeats ? hop.target.root.table.key : sourceColumns(hop)

/** Their stored values in `row`; null where the route leads nowhere for this reader. */
export function departure(row: Row, via: Navigation, route: Route): Sql[] {
  const guard = mayRead(row, via)
  if (!route.repeats) return leave(row, route.hops[0], via, guard)
  return departureColumns(route).map((column) => when(guard, row.stored(column)))
}

/** The same, in comparable form, for `follow`. */
export function depart(row: Row, via: Navigation, route: Route): Sql[] {
  const stored = departure(row, via, route)
  return departureColumns(route).map((column, place) => row.scope.dialect.comparable(column.type, stored[place] as Sql))
}

export function takeHop(select: Select, hop: Hop, values: readonly Sql[], sight: Sight): Row {
  const row = select.open(hop.target, { ...sight, anchor: anchorOf(hop) })
  for (const condition of arrival(hop, values)) select.where(condition(row))
  return row
}

/** Opens, in `select`, the rows that the route reaches from those values. */
export function follow(select: Select, route: Route, values: readonly Sql[], journey: Journey): Reached {
  const [first, second] = route.hops
  if (route.repeats) return walkTree(select, first, values, journey)
  const row = takeHop(select, first, values, journey)
  select.where(inForce(row, route, values, journey))
  if (!second) return { row }
  return {
    link: row,
    row: takeHop(select, second, toComparable(row, second, leave(row, second, journey.via)), journey),
  }
}

export interface Joined {
  readonly row: Row
  /** Not null where there is such a row. */
  readonly trace: Sql
  readonly traceType: ValueType
}

/** Left-joins a to-one's target, once for each route. Asking again gives the same joins. */
export function joinToOne(row: Row, via: Navigation, options: Pick<Journey, 'withDeleted' | 'at'> = {}): Joined[] {
  const journey = { ...options, trusted: row.trusted, via }
  const joinOne = (route: Route): Joined => {
    const [hop] = route.hops
    const values = depart(row, via, route)
    const on = [...arrival(hop, values), (target: Row) => inForce(target, route, values, journey)]
    const target = row.source.select.attach(hop.target, { ...journey, anchor: anchorOf(hop) }, on)
    const matched = targetColumns(hop)[0] as Column
    return { row: target, trace: target.stored(matched), traceType: matched.type }
  }
  const joinAll = (): Joined[] => via.routes.map(joinOne)
  return options.at ? joinAll() : row.source.memo(via, `${row.trusted} ${options.withDeleted ?? false}`, joinAll)
}

/** Of the rows that cover the instant, the one that began last: so there is one, even where stored periods overlap. */
function inForce(row: Row, { period, hops: [hop] }: Route, values: readonly Sql[], journey: Journey): Sql {
  if (!period) return TRUE
  const { dialect } = row.scope
  const instant = typeOf('DateTime')
  const at = dialect.value(instant, journey.at ?? (({ now }) => new Date(now).toISOString()))
  const time = (of: Row, column: Column): Sql =>
    dialect.comparable(instant, dialect.plain(column.type, columnValue(of, column)))
  const covers = (of: Row): Sql =>
    all([
      sql`${time(of, period.from)} <= ${at}`,
      period.to ? any([isNull(columnValue(of, period.to)), sql`${time(of, period.to)} > ${at}`]) : TRUE,
    ])
  const rank = (of: Row): Sql =>
    sql`(${join([period.from, ...hop.target.root.table.key].map((column) => of.comparable(column)))})`

  const later = new Select(row.scope)
  const other = takeHop(later, hop, values, journey)
  later.where(all([covers(other), sql`${rank(other)} > ${rank(row)}`]))
  return all([covers(row), not(later.exists())])
}
