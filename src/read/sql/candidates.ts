// Some lists would read a whole table or subtree to give a few rows. These queries find the rows' keys first.

import { and, exists, join, not, type Operand, raw, type Sql, sql, TRUE } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import type { Entity, Hop } from '../../model/types.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { allowsReading } from '../../sql/field-access.ts'
import { allOf, type Condition, isAlways } from '../../sql/filter/condition.ts'
import { conditionSql, navigationOf } from '../../sql/filter/condition-sql.ts'
import { conjunctsOf, countTests, fixedColumns, fixesUniqueKey } from '../../sql/filter/conjuncts.ts'
import { isIndexed } from '../../sql/join/hops.ts'
import type { JoinOptions } from '../../sql/join/routes.ts'
import { allEqual, keyNames, keyOf, keysLeadingTo, keysReachedFrom, qualified } from '../../sql/join/tree.ts'
import type { Row } from '../../sql/row.ts'
import { Select } from '../../sql/select.ts'

/** A filter is compiled several times here, which must not take a long one past a statement's limits. */
const MAX_TESTS = 24
/** A page is looked for among so many rows for each that it has, and at least `MIN_WINDOW`. */
const WINDOW_FACTOR = 20
const MIN_WINDOW = 200
/** Testing one row costs about as much as walking over so many. */
const TEST_COST = 5

export interface SortKey {
  readonly value: Sql
  /** The `ORDER BY` term, for `value` or a copy of it. */
  term(value: Sql): Sql
}

/** The part of a list that is wanted. */
export interface Page {
  readonly take: number
  readonly skip: Operand<number> | undefined
  /** The key decides the order, in either direction. */
  readonly isInKeyOrder: boolean
  /** Adds the cursors' conditions to the row's `SELECT`, and gives the list's order. */
  seek(row: Row): SortKey[]
}

export interface CandidateSearch {
  readonly compiler: CompileContext
  readonly entity: Entity
  readonly joinOptions: JoinOptions
  readonly where: Condition
  readonly page: Page | undefined
}

export interface Candidates {
  /** A query for distinct keys, named by `keyNames`. Those of all the wanted rows are among them. */
  readonly keys: Sql
  /** What is left to test on their rows. */
  where(row: Row): Sql
}

/** Adds to `select` the candidates' rows that pass. */
export function joinCandidates(select: Select, search: CandidateSearch, { keys, where }: Candidates): Row {
  const { compiler, entity, joinOptions } = search
  const [column, ...others] = entity.root.table.key
  const isInQuery = others.length === 0 && !column?.type.list ? compiler.dialect.isInQuery : undefined
  const alias = compiler.alias()
  if (!isInQuery) select.from(sql`(${keys}) ${alias}`)
  const row = select.fromEntity(entity, joinOptions)
  select.where(isInQuery?.(itemAt(keyOf(row), 0), keys) ?? allEqual(keyOf(row), qualified(alias, keyNames(entity))))
  select.where(where(row))
  return row
}

/** For a list at the root. */
export function filterCandidates(search: CandidateSearch): Candidates | undefined {
  const { entity, where } = search
  if (countTests(where) > MAX_TESTS || fixesUniqueKey(entity, where)) return undefined
  const conjuncts = conjunctsOf(where)
  for (const part of conjuncts) {
    const rest = allOf(conjuncts.filter((other) => other !== part))
    const candidates = bySubtype(search, part, rest) ?? byTreeFilter(search, part, rest)
    if (candidates) return candidates
  }
  return undefined
}

/** The first rows of a subtree, in key order. */
export function descendantCandidates(search: CandidateSearch, hop: Hop, start: readonly Sql[]): Candidates | undefined {
  const { compiler, entity, joinOptions, where, page } = search
  if (!page?.isInKeyOrder || countTests(where) > MAX_TESTS) return undefined
  const isBelow = (row: Row): Sql => {
    const above = keysLeadingTo(compiler, hop, joinOptions, TRUE, (other) => allEqual(keyOf(other), keyOf(row)))
    return exists(
      sql`SELECT 1 FROM (${above}) above WHERE ${allEqual(qualified(raw('above'), keyNames(entity)), start)}`,
    )
  }
  const walk = (onlyIf: Sql): Sql => keysReachedFrom(compiler, hop, start, joinOptions, onlyIf)
  return { keys: windowOrWalk(search, page, walk, isBelow), where: (row) => conditionSql(row, where) }
}

/** No index serves an `OR` across the tables of several subtypes, so each is searched by itself. */
function bySubtype(search: CandidateSearch, part: Condition, rest: Condition): Candidates | undefined {
  const { compiler, entity, joinOptions, page } = search
  if (part.kind !== 'any' || !part.of.every((option) => option.kind === 'is')) return undefined
  const options = part.of.filter(({ type }) => type.leaves.some((leaf) => entity.leaves.includes(leaf)))
  const searchesOwnTable = options.some(
    ({ type, where }) =>
      !(isAlways(where) && entity.discriminator) &&
      type.members.some(({ root, table }) => root === entity.root && !entity.tables.includes(table)),
  )
  if (options.length < 2 || !searchesOwnTable) return undefined
  // A planner without statistics reads a range by its index and sorts it, however many rows are in it.
  const isNarrow = ({ type, where }: (typeof options)[number]): boolean =>
    type.members.every((member) => fixedColumns(member, where).length > 0)
  if (page && !compiler.dialect.valuePlanning && !options.every(isNarrow)) return undefined
  const parts = options.map((option) => {
    const select = new Select(compiler)
    const row = select.fromEntity(entity, joinOptions)
    select.where(conditionSql(row, allOf([option, rest])))
    const order = page?.seek(row) ?? []
    const query = select.query(namedKey(row))
    return page ? sql`SELECT * FROM (${query}${orderBy(order)} ${limitOf(compiler, page)}) part` : query
  })
  return { keys: join(parts, ' UNION '), where: () => TRUE }
}

/** `ancestors: { some }` walks down from the rows that match, and not up from every row. So too the other way round. */
function byTreeFilter(search: CandidateSearch, part: Condition, rest: Condition): Candidates | undefined {
  const { compiler, entity, page } = search
  if (part.kind !== 'related') return undefined
  const via = navigationOf(entity, part.navigation)
  const [route, ...others] = via.routes
  if (!route?.repeats || others.length > 0) return undefined
  const [hop] = route.hops
  const hasOtherIndex =
    conjunctsOf(rest).some(({ kind }) => kind === 'related') ||
    fixedColumns(entity, rest).some((column) => column.table.indexes.some(([first]) => first === column))
  if (hasOtherIndex || !isIndexed({ ...hop, forward: !hop.forward })) return undefined

  const walk = (onlyIf: Sql): Sql =>
    keysLeadingTo(compiler, hop, { via }, onlyIf, (target) => conditionSql(target, part.where))
  const keys = page
    ? windowOrWalk({ ...search, where: rest }, page, walk, (row) => conditionSql(row, part))
    : sql`SELECT DISTINCT * FROM (${walk(TRUE)}) walked`
  return { keys, where: (row) => and([allowsReading(row, via), conditionSql(row, rest)]) }
}

/**
 * Where a walk is long, its rows are a large part of the table, so the first rows in the list's order are tested one by
 * one with `isReached`. Only if those do not fill the page is the walk finished.
 */
function windowOrWalk(
  { compiler, entity, joinOptions, where }: CandidateSearch,
  page: Page,
  walk: (onlyIf: Sql) => Sql,
  isReached: (row: Row) => Sql,
): Sql {
  const size = Math.max(MIN_WINDOW, page.take * WINDOW_FACTOR)
  const [window, early, names] = [compiler.alias(), compiler.alias(), keyNames(entity)]

  // Read rules are left to the next step, since here they could make it read any number of rows.
  const first = new Select(compiler)
  const any = first.fromEntity(entity.root, { skipAccessRules: true, withDeleted: true })
  const order = page.seek(any.as(entity).skippingAccessRules(false))
  const sortNames = order.map((_, index) => raw(`s${index}`))
  const columns = [...namedKey(any), ...order.map(({ value }, index) => sql`${value} AS ${itemAt(sortNames, index)}`)]

  const tested = new Select(compiler)
  tested.onlyIf(exists(sql`SELECT 1 FROM (${walk(TRUE)}) walked LIMIT 1 OFFSET ${raw(size * TEST_COST)}`))
  tested.from(sql`(${first.query(columns)}${orderBy(order)} LIMIT ${raw(size)}) ${window}`)
  // As a subquery with an offset, the test is not turned into a join that reads the whole table.
  const match = new Select(compiler)
  const row = match.fromEntity(entity, joinOptions)
  match.where(and([allEqual(keyOf(row), qualified(window, names)), conditionSql(row, where), isReached(row)]))
  tested.where(exists(sql`${match.query([])} LIMIT 1 OFFSET 0`))
  const copies = order.map(({ term }, index) => ({ term, value: sql`${window}.${itemAt(sortNames, index)}` }))
  const found = sql`${tested.query(qualified(window, names))}${orderBy(copies)} ${limitOf(compiler, page)}`

  const wanted = page.skip ? compiler.dialect.value(scalarType('BigInt'), rowsOf(page)) : raw(page.take)
  const isFull = sql`(SELECT count(*) FROM ${early}) = ${wanted}`
  return sql`WITH ${early}(${join(names)}) AS (${found}) SELECT * FROM ${early} UNION SELECT * FROM (${walk(not(isFull))}) walked`
}

const namedKey = (row: Row): Sql[] =>
  keyOf(row).map((value, index) => sql`${value} AS ${itemAt(keyNames(row.entity), index)}`)

const orderBy = (keys: readonly SortKey[]): Sql => sql` ORDER BY ${join(keys.map(({ term, value }) => term(value)))}`

const rowsOf =
  ({ take, skip }: Page): Operand<number> =>
  (bindings) =>
    take + (skip?.(bindings) ?? 0)

const limitOf = ({ dialect }: CompileContext, page: Page): Sql => dialect.limit(page.skip ? rowsOf(page) : page.take)
