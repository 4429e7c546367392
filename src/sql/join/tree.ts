// One hop taken again and again, as a recursive query that ends also where the stored rows form a cycle.
import { and, join, not, raw, type Sql, sql } from '../../db/sql.ts'
import type { Hop } from '../../model/types.ts'
import type { Row } from '../row.ts'
import { Select } from '../select.ts'
import { hopSourceValues, joinHop, sourceColumns, toComparable } from './hops.ts'
import type { JoinOptions } from './routes.ts'

const same = (left: readonly Sql[], right: readonly Sql[]): Sql =>
  and(left.map((value, place) => sql`${value} = ${right[place] as Sql}`))

/** Opens, in `select`, every row that the hop leads to from the row with the key `start`, which is never among them. */
export function walkTree(
  select: Select,
  hop: Hop,
  start: readonly Sql[],
  joinOptions: JoinOptions,
): { row: Row; depth: Sql } {
  const { compiler } = select
  const [walk, found] = [compiler.alias(), compiler.alias()]
  const { key } = hop.target.root.table
  const named = (prefix: string, like: readonly unknown[]): Sql[] => like.map((_, place) => raw(prefix + place))
  const of = (alias: Sql, names: readonly Sql[]): Sql[] => names.map((name) => sql`${alias}.${name}`)
  const [keys, marks, nexts] = [named('k', key), named('m', key), named('n', sourceColumns(hop))]
  const keyOf = (row: Row): Sql[] => key.map((column) => row.comparable(column))
  const nextOf = (row: Row): Sql[] => toComparable(row, hop, hopSourceValues(row, hop, joinOptions.via))

  const seed = new Select(compiler)
  const origin = seed.fromEntity(hop.forward ? hop.reference.dependent : hop.reference.target, {
    skipAccessRules: true,
    withDeleted: true,
  })
  seed.where(same(keyOf(origin), start))
  const first = [
    ...keyOf(origin),
    ...keyOf(origin),
    ...nextOf(origin.skippingAccessRules(joinOptions.skipAccessRules ?? false)),
    raw(0),
  ]

  // Brent's method: remember the row at each power of two, and stop on meeting it again. It needs no list of the path.
  const step = new Select(compiler)
  step.from(walk)
  const row = joinHop(step, hop, of(walk, nexts), joinOptions)
  step.where(and([not(same(keyOf(row), start)), not(same(keyOf(row), of(walk, marks)))]))
  const remembered = keyOf(row).map(
    (value, place) =>
      sql`CASE WHEN (${walk}.depth & (${walk}.depth + 1)) = 0 THEN ${value} ELSE ${walk}.${marks[place] as Sql} END`,
  )
  const following = [...keyOf(row), ...remembered, ...nextOf(row), sql`${walk}.depth + 1`]

  const recursion = sql`WITH RECURSIVE ${walk}(${join([...keys, ...marks, ...nexts])}, depth) AS (${seed.query(first)} UNION ALL ${step.query(following)})`
  select.from(
    sql`(${recursion} SELECT ${join(keys)}, min(depth) AS depth FROM ${walk} WHERE depth > 0 GROUP BY ${join(keys)}) ${found}`,
  )
  const reached = select.fromEntity(hop.target, joinOptions)
  select.where(same(keyOf(reached), of(found, keys)))
  return { row: reached, depth: sql`${found}.depth` }
}
