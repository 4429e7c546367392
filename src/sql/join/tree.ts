// One hop taken again and again, as a recursive query that ends also where the stored rows form a cycle.

import { and, join, not, raw, type Sql, sql } from '../../db/sql.ts'
import type { Hop } from '../../model/types.ts'
import { zipExact } from '../arrays.ts'
import type { Row } from '../row.ts'
import { Select } from '../select.ts'
import { hopSourceValues, joinHop, sourceColumns, toComparable } from './hops.ts'
import type { JoinOptions } from './routes.ts'

const allEqual = (left: readonly Sql[], right: readonly Sql[]): Sql =>
  and(zipExact(left, right).map(([a, b]) => sql`${a} = ${b}`))

/** Adds to `select` every row that the hop leads to from the row with the key `start`, which is never among them. */
export function walkTree(
  select: Select,
  hop: Hop,
  start: readonly Sql[],
  joinOptions: JoinOptions,
): { row: Row; depth: Sql } {
  const { compiler } = select
  const [walk, found] = [compiler.alias(), compiler.alias()]
  const { key } = hop.target.root.table
  const named = (prefix: string, like: readonly unknown[]): Sql[] => like.map((_, index) => raw(prefix + index))
  const qualified = (alias: Sql, names: readonly Sql[]): Sql[] => names.map((name) => sql`${alias}.${name}`)
  const [keys, savedKeys, nextValues] = [named('k', key), named('m', key), named('n', sourceColumns(hop))]
  const keyOf = (row: Row): Sql[] => key.map((column) => row.comparable(column))
  const nextOf = (row: Row): Sql[] => toComparable(row, hop, hopSourceValues(row, hop, joinOptions.via))

  const seed = new Select(compiler)
  const origin = seed.fromEntity(hop.forward ? hop.reference.dependent : hop.reference.target, {
    skipAccessRules: true,
    withDeleted: true,
  })
  seed.where(allEqual(keyOf(origin), start))
  const first = [
    ...keyOf(origin),
    ...keyOf(origin),
    ...nextOf(origin.skippingAccessRules(joinOptions.skipAccessRules ?? false)),
    raw(0),
  ]

  // Brent's cycle detection: save the key at each depth that is a power of two, and stop if it comes up again.
  // Unlike the usual way, it needs no list of the rows visited.
  const step = new Select(compiler)
  step.from(walk)
  const row = joinHop(step, hop, qualified(walk, nextValues), joinOptions)
  step.where(and([not(allEqual(keyOf(row), start)), not(allEqual(keyOf(row), qualified(walk, savedKeys)))]))
  const nextSavedKeys = zipExact(keyOf(row), savedKeys).map(
    ([value, saved]) =>
      sql`CASE WHEN (${walk}.depth & (${walk}.depth + 1)) = 0 THEN ${value} ELSE ${walk}.${saved} END`,
  )
  const following = [...keyOf(row), ...nextSavedKeys, ...nextOf(row), sql`${walk}.depth + 1`]

  const recursion = sql`WITH RECURSIVE ${walk}(${join([...keys, ...savedKeys, ...nextValues])}, depth) AS (${seed.query(first)} UNION ALL ${step.query(following)})`
  select.from(
    sql`(${recursion} SELECT ${join(keys)}, min(depth) AS depth FROM ${walk} WHERE depth > 0 GROUP BY ${join(keys)}) ${found}`,
  )
  const reached = select.fromEntity(hop.target, joinOptions)
  select.where(allEqual(keyOf(reached), qualified(found, keys)))
  return { row: reached, depth: sql`${found}.depth` }
}
