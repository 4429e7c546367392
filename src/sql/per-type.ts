import { and, FALSE, not, or, type Sql, TRUE } from '../db/sql.ts'
import type { Entity } from '../model/types.ts'
import type { Row } from './row.ts'

/**
 * A condition built from something that the types of a hierarchy may differ in, such as their rules. `pick` gets that
 * from a leaf. The SQL tests the row's type only where the leaves do differ.
 */
export function perType<T>(
  row: Row,
  pick: (leaf: Entity) => readonly T[],
  build: (picked: readonly T[], row: Row) => Sql,
): Sql {
  const [first = [], ...others] = row.entity.leaves.map(pick)
  const same = (other: readonly T[]): boolean =>
    other.length === first.length && other.every((item, index) => item === first[index])
  if (others.every(same)) return build(first, row)
  const cases = row.entity.subtypes.map((subtype) => ({ subtype, condition: perType(row.as(subtype), pick, build) }))
  const possible = cases.filter(({ condition }) => condition !== FALSE)
  if (row.entity.discriminator || possible.length === 0)
    return or(possible.map(({ subtype, condition }) => and([row.is(subtype), condition])))
  // A row may wrongly be in the tables of two subtypes, and one must not let it past the other's condition.
  return and([
    or(possible.map(({ subtype }) => row.is(subtype))),
    ...cases.flatMap(({ subtype, condition }) => (condition === TRUE ? [] : [or([not(row.is(subtype)), condition])])),
  ])
}
