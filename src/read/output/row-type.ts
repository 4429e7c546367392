// Which object type a fetched row has.

import type { Cells } from '../../db/queryable.ts'
import type { Entity } from '../../model/types.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { Row } from '../../sql/row.ts'
import type { Projection } from '../sql/projection.ts'

/** The row's leaf, or what is wrong with the row. */
export type TypeReader = (cells: Cells) => Entity | string

const UNKNOWN = 'is of no known type'

export function typeReader(row: Row, projection: Projection): TypeReader {
  const { entity } = row
  if (entity.subtypes.length === 0) return () => entity
  if (!entity.discriminator) return byTables(row, entity, projection)
  const stored = row.stored(entity.discriminator)
  const index = projection.add(row.compiler.dialect.output(entity.discriminator.type, stored), stored)
  const leaves = new Map(
    entity.leaves.flatMap((leaf) => leaf.tags.map((tag) => [tag === null ? null : String(tag), leaf] as const)),
  )
  return (cells) => leaves.get(cells[index] === null ? null : String(cells[index])) ?? UNKNOWN
}

/** With no discriminator, the tables that have a part of the row tell its type. */
function byTables(row: Row, entity: Entity, projection: Projection): TypeReader {
  if (entity.subtypes.length === 0) return () => entity
  const own = entity.subtypes.find((subtype) => subtype.plain)
  const subtypes = entity.subtypes
    .filter((subtype) => subtype !== own)
    .map((subtype) => ({
      name: subtype.name,
      hasRow: projection.isSet(itemAt(subtype.table.key, 0).type, row.source.presence(subtype)),
      read: byTables(row, subtype, projection),
    }))
  return (cells) => {
    let found: (typeof subtypes)[number] | undefined
    for (const subtype of subtypes) {
      if (!subtype.hasRow(cells)) continue
      if (found) return `is both a ${found.name} and a ${subtype.name}`
      found = subtype
    }
    return found ? found.read(cells) : (own ?? UNKNOWN)
  }
}
