// The two ends of one step along a reference.

import { and, type Sql, sql, TRUE, when } from '../../db/sql.ts'
import type { Column, Hop, Navigation, Reference, Table } from '../../model/types.ts'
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

function tagged(holder: Row, { tag }: Reference): Sql {
  return tag ? sql`${holder.stored(tag.column)} = ${holder.compiler.dialect.literal(tag.value)}` : TRUE
}

/** A navigation made from others shows nothing that they would not. */
function partsTaking(navigation: Navigation, hop: Hop): Navigation[] {
  return navigation.parts.flatMap((part) => {
    const takes = part.routes.some(
      ({ hops: [first] }) => first.reference === hop.reference && first.forward === hop.forward,
    )
    return takes ? [part, ...partsTaking(part, hop)] : []
  })
}

/** The stored values that the hop leaves `row` with; null where it leads nowhere for this reader. */
export function hopSourceValues(row: Row, hop: Hop, via: Navigation | undefined, guard: Sql = TRUE): Sql[] {
  const parts = via ? partsTaking(via, hop) : []
  const open = and([
    guard,
    ...parts.map((part) => allowsReading(row, part)),
    hop.forward ? tagged(row, hop.reference) : TRUE,
  ])
  return sourceColumns(hop).map((column) => when(open, row.stored(column)))
}

export function toComparable(row: Row, hop: Hop, stored: readonly Sql[]): Sql[] {
  return sourceColumns(hop).map((column, place) => row.compiler.dialect.comparable(column.type, stored[place] as Sql))
}

/** The conditions under which a row is where the hop arrives, given the comparable values that it left with. */
export function hopConditions(hop: Hop, values: readonly Sql[]): ((row: Row) => Sql)[] {
  const sources = sourceColumns(hop)
  const matches = targetColumns(hop).map((column, place) => (row: Row): Sql => {
    const value = row.compiler.dialect.coerce((sources[place] as Column).type, values[place] as Sql, column.type)
    return sql`${row.comparable(column)} = ${value}`
  })
  return hop.forward ? matches : [...matches, (row) => tagged(row, hop.reference)]
}

/** Adds to `select` the rows that the hop leads to from those comparable values. */
export function joinHop(select: Select, hop: Hop, values: readonly Sql[], visibility: VisibilityOptions): Row {
  const row = select.fromEntity(hop.target, { ...visibility, drivingTable: drivingTableOf(hop) })
  for (const condition of hopConditions(hop, values)) select.where(condition(row))
  return row
}
