// One hop taken again and again, as a recursive query that ends also where the stored rows form a cycle.

import { and, isNotNull, join, not, raw, type Sql, sql, TRUE } from '../../db/sql.ts'
import type { Entity, Hop } from '../../model/types.ts'
import { zipExact } from '../arrays.ts'
import type { CompileContext } from '../compile-context.ts'
import type { Row } from '../row.ts'
import { Select, type VisibilityOptions } from '../select.ts'
import { drivingTableOf, hopConditions, hopSourceValues, joinHop, sourceColumns, toComparable } from './hops.ts'
import type { JoinOptions } from './routes.ts'

/** Inside a correlated subquery, SQLite would otherwise finish a walk before it gives the first row. */
const LAZY = raw('NOT MATERIALIZED')
const ANY_ROW: VisibilityOptions = { skipAccessRules: true, withDeleted: true }

export const allEqual = (left: readonly Sql[], right: readonly Sql[]): Sql =>
  and(zipExact(left, right).map(([a, b]) => sql`${a} = ${b}`))

const named = (prefix: string, like: readonly unknown[]): Sql[] => like.map((_, index) => raw(prefix + index))
export const qualified = (alias: Sql, names: readonly Sql[]): Sql[] => names.map((name) => sql`${alias}.${name}`)

/** The columns of a query that gives keys. */
export const keyNames = ({ root }: Entity): Sql[] => named('k', root.table.key)
export const keyOf = (row: Row): Sql[] => row.entity.root.table.key.map((column) => row.comparable(column))

const originOf = ({ forward, reference }: Hop): Entity => (forward ? reference.dependent : reference.target)

/** Adds to `select` every row that the hop leads to from the row with the key `start`, which is never among them. */
export function walkTree(
  select: Select,
  hop: Hop,
  start: readonly Sql[],
  joinOptions: JoinOptions,
): { row: Row; depth: Sql } {
  const found = select.compiler.alias()
  const keys = keyNames(hop.target)
  const { recursion, walk } = recurse(select.compiler, hop, start, joinOptions, TRUE)
  select.from(
    sql`(${recursion} SELECT ${join(keys)}, min(depth) AS depth FROM ${walk} WHERE depth > 0 GROUP BY ${join(keys)}) ${found}`,
  )
  const reached = select.fromEntity(hop.target, joinOptions)
  select.where(allEqual(keyOf(reached), qualified(found, keys)))
  return { row: reached, depth: sql`${found}.depth` }
}

/** The keys of the rows of `walkTree`, some perhaps twice. The walk goes only as far as its rows are asked for. */
export function keysReachedFrom(
  compiler: CompileContext,
  hop: Hop,
  start: readonly Sql[],
  joinOptions: JoinOptions,
  onlyIf: Sql,
): Sql {
  const { recursion, walk } = recurse(compiler, hop, start, joinOptions, onlyIf)
  return sql`${recursion} SELECT ${join(keyNames(hop.target))} FROM ${walk} WHERE depth > 0`
}

/** The walk backward: the keys of the rows from which `walkTree` reaches a row that passes `where`, once for each. */
export function keysLeadingTo(
  compiler: CompileContext,
  hop: Hop,
  joinOptions: JoinOptions,
  onlyIf: Sql,
  where: (target: Row) => Sql,
): Sql {
  const walk = compiler.alias()
  const [keys, ends] = [keyNames(hop.target), named('e', hop.target.root.table.key)]
  const seed = new Select(compiler)
  seed.onlyIf(onlyIf)
  const end = seed.fromEntity(hop.target, joinOptions)
  seed.where(where(end))

  const step = new Select(compiler)
  step.from(walk)
  const to = step.fromEntity(hop.target, joinOptions)
  step.where(allEqual(keyOf(to), qualified(walk, keys)))
  const back: Hop = { reference: hop.reference, forward: !hop.forward, target: originOf(hop) }
  const from = step.fromEntity(back.target, { ...ANY_ROW, drivingTable: drivingTableOf(back) })
  // The join is on the bare columns, which an index can serve. The rules for following it are tested apart.
  const stored = sourceColumns(hop).map((column) => from.stored(column))
  for (const condition of hopConditions(hop, toComparable(from, hop, stored))) step.where(condition(to))
  const asCaller = from.skippingAccessRules(joinOptions.skipAccessRules ?? false)
  step.where(and(hopSourceValues(asCaller, hop, joinOptions.via).map(isNotNull)))

  const [first, following] = [
    [...keyOf(end), ...keyOf(end)],
    [...keyOf(from), ...qualified(walk, ends)],
  ]
  // `UNION` drops a row that comes up again, which ends the walk at a cycle.
  const recursion = sql`WITH RECURSIVE ${walk}(${join([...keys, ...ends])}) AS ${LAZY} (${seed.query(first)} UNION ${step.query(following)})`
  return sql`${recursion} SELECT ${join(keys)} FROM ${walk} WHERE ${not(allEqual(keys, ends))}`
}

function recurse(
  compiler: CompileContext,
  hop: Hop,
  start: readonly Sql[],
  joinOptions: JoinOptions,
  onlyIf: Sql,
): { recursion: Sql; walk: Sql } {
  const walk = compiler.alias()
  const keys = keyNames(hop.target)
  const [savedKeys, nextValues] = [named('m', keys), named('n', sourceColumns(hop))]
  const nextOf = (row: Row): Sql[] => toComparable(row, hop, hopSourceValues(row, hop, joinOptions.via))

  const seed = new Select(compiler)
  seed.onlyIf(onlyIf)
  const origin = seed.fromEntity(originOf(hop), ANY_ROW)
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

  const recursion = sql`WITH RECURSIVE ${walk}(${join([...keys, ...savedKeys, ...nextValues])}, depth) AS ${LAZY} (${seed.query(first)} UNION ALL ${step.query(following)})`
  return { recursion, walk }
}
