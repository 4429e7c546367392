// The two ends of one step along a reference.

import { and, type Sql, sql, TRUE, when } from '../../db/sql.ts'
import type { Column, Hop, Navigation, Reference, Table } from '../../model/types.ts'
import { itemAt, zipExact } from '../arrays.ts'
import { allowsReading } from '../field-access.ts'
import type { Row } from '../row.ts'
import type { Select, VisibilityOptions } from '../select.ts'

export const sourceColumns = ({ reference, forward }: Hop): readonly Column[] =>
  forward ? reference.columns : reference.references
export const targetColumns = ({ reference, forward }: Hop): readonly Column[] =>
  forward ? reference.references : reference.columns

/** The table that the hop searches, unless the type's own has the same columns as its key. */
export function drivingTableOf(hop: Hop): Table {
  const searched = targetColumns(hop).find((column) => !column.table.key.includes(column))
  return searched?.table ?? hop.target.table
}

/** An index finds the rows that the hop leads to. */
export function isIndexed(hop: Hop): boolean {
  const searched = targetColumns(hop)
  const tag = hop.reference.tag?.column
  return searched.some(({ table }) =>
    table.indexes.some(([first, second]) => searched.some((column) => column === (first === tag ? second : first))),
  )
}

/** A link's type column names this reference's target. */
function hasTag(dependent: Row, { tag }: Reference): Sql {
  return tag ? sql`${dependent.stored(tag.column)} = ${dependent.compiler.dialect.literal(tag.value)}` : TRUE
}

/** The navigations that this one is made from and that take the hop. Their read rules apply to it too. */
function partsTaking(navigation: Navigation, hop: Hop): Navigation[] {
  return navigation.parts.flatMap((part) => {
    const takes = part.routes.some(
      ({ hops: [first] }) => first.reference === hop.reference && first.forward === hop.forward,
    )
    return takes ? [part, ...partsTaking(part, hop)] : []
  })
}

/** The values in `row` that the hop joins on, in stored form; null where the caller may not follow it. */
export function hopSourceValues(row: Row, hop: Hop, via: Navigation | undefined, guard: Sql = TRUE): Sql[] {
  const parts = via ? partsTaking(via, hop) : []
  const isAllowed = and([
    guard,
    ...parts.map((part) => allowsReading(row, part)),
    hop.forward ? hasTag(row, hop.reference) : TRUE,
  ])
  return sourceColumns(hop).map((column) => when(isAllowed, row.stored(column)))
}

export function toComparable(row: Row, hop: Hop, stored: readonly Sql[]): Sql[] {
  return zipExact(sourceColumns(hop), stored).map(([column, value]) =>
    row.compiler.dialect.comparable(column.type, value),
  )
}

/** The conditions under which a row is the hop's target, given the source's values in comparable form. */
export function hopConditions(hop: Hop, values: readonly Sql[]): ((row: Row) => Sql)[] {
  const sources = sourceColumns(hop)
  const matches = targetColumns(hop).map((column, index) => (row: Row): Sql => {
    const value = row.compiler.dialect.coerce(itemAt(sources, index).type, itemAt(values, index), column.type)
    return sql`${row.comparable(column)} = ${value}`
  })
  return hop.forward ? matches : [...matches, (row) => hasTag(row, hop.reference)]
}

/** Adds to `select` the rows that the hop leads to from those comparable values. */
export function joinHop(select: Select, hop: Hop, values: readonly Sql[], visibility: VisibilityOptions): Row {
  const row = select.fromEntity(hop.target, { ...visibility, drivingTable: drivingTableOf(hop) })
  for (const condition of hopConditions(hop, values)) select.where(condition(row))
  return row
}
