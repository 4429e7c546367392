// One hop taken again and again, as a recursive query that ends also where the stored rows form a cycle.
import { all, join, not, raw, type Sql, sql } from '../../db/sql.ts'
import type { Hop } from '../../model/types.ts'
import { leave, sourceColumns, toComparable } from './hops.ts'
import { type Journey, takeHop } from './routes.ts'
import type { Row } from '../row.ts'
import { Select } from '../select.ts'

const same = (left: readonly Sql[], right: readonly Sql[]): Sql =>
  all(left.map((value, place) => sql`${value} = ${right[place] as Sql}`))

/** Opens, in `select`, every row that the hop leads to from the row with the key `start`, which is never among them. */
export function walkTree(select: Select, hop: Hop, start: readonly Sql[], journey: Journey): { row: Row; depth: Sql } {
  const { scope } = select
  const [walk, found] = [scope.alias(), scope.alias()]
  const { key } = hop.target.root.table
  const named = (prefix: string, like: readonly unknown[]): Sql[] => like.map((_, place) => raw(prefix + place))
  const of = (alias: Sql, names: readonly Sql[]): Sql[] => names.map((name) => sql`${alias}.${name}`)
  const [keys, marks, nexts] = [named('k', key), named('m', key), named('n', sourceColumns(hop))]
  const keyOf = (row: Row): Sql[] => key.map((column) => row.comparable(column))
  const nextOf = (row: Row): Sql[] => toComparable(row, hop, leave(row, hop, journey.via))

  const seed = new Select(scope)
  const origin = seed.open(hop.forward ? hop.reference.holder : hop.reference.target, {
    trusted: true,
    withDeleted: true,
  })
  seed.where(same(keyOf(origin), start))
  const first = [...keyOf(origin), ...keyOf(origin), ...nextOf(origin.withTrust(journey.trusted ?? false)), raw(0)]

  // Brent's method: remember the row at each power of two, and stop on meeting it again. It needs no list of the path.
  const step = new Select(scope)
  step.from(walk)
  const row = takeHop(step, hop, of(walk, nexts), journey)
  step.where(all([not(same(keyOf(row), start)), not(same(keyOf(row), of(walk, marks)))]))
  const remembered = keyOf(row).map(
    (value, place) =>
      sql`CASE WHEN (${walk}.depth & (${walk}.depth + 1)) = 0 THEN ${value} ELSE ${walk}.${marks[place] as Sql} END`,
  )
  const following = [...keyOf(row), ...remembered, ...nextOf(row), sql`${walk}.depth + 1`]

  const recursion = sql`WITH RECURSIVE ${walk}(${join([...keys, ...marks, ...nexts])}, depth) AS (${seed.query(first)} UNION ALL ${step.query(following)})`
  select.from(
    sql`(${recursion} SELECT ${join(keys)}, min(depth) AS depth FROM ${walk} WHERE depth > 0 GROUP BY ${join(keys)}) ${found}`,
  )
  const reached = select.open(hop.target, journey)
  select.where(same(keyOf(reached), of(found, keys)))
  return { row: reached, depth: sql`${found}.depth` }
}
