// Where a statement's rows come from: one branch for each table, to be joined by `UNION ALL`.

import type { ValueRows } from '../../db/dialect.ts'
import { type Sql, sql } from '../../db/sql.ts'
import type { ApiType, Column, Entity, Navigation, Route, ScalarField, ValueType } from '../../model/types.ts'
import { itemAt, zipExact } from '../../sql/arrays.ts'
import type { ColumnComparison, CompileContext } from '../../sql/compile-context.ts'
import { fieldValue } from '../../sql/field-value.ts'
import { type InputObject, operandOf } from '../../sql/filter/arguments.ts'
import type { Condition } from '../../sql/filter/condition.ts'
import { conditionSql } from '../../sql/filter/condition-sql.ts'
import { fixesUniqueKey } from '../../sql/filter/conjuncts.ts'
import { isIndexed, targetColumns } from '../../sql/join/hops.ts'
import { type JoinOptions, type JoinResult, joinRoute, routeSourceColumns } from '../../sql/join/routes.ts'
import { parameterRows } from '../../sql/parameter-rows.ts'
import type { Row } from '../../sql/row.ts'
import { Select } from '../../sql/select.ts'
import { descendantCandidates, filterCandidates, joinCandidates, type Page, type SortKey } from './candidates.ts'

export interface UnionBranch {
  readonly entity: Entity
  readonly route?: Route
  /** Adds the branch's tables to `select`. `parent` is a parent's key, in comparable form. */
  addTo(select: Select, parent: readonly Sql[]): JoinResult
}

export interface ListSource {
  readonly type: ApiType
  readonly navigation?: Navigation
  readonly branches: readonly UnionBranch[]
  readonly joinOptions: JoinOptions
  /** The types of a parent's key; none at the root. */
  readonly keyTypes: readonly ValueType[]
  /** An index finds a parent's rows. */
  readonly indexed: boolean
}

/** From a field's arguments. */
export const joinOptionsOf = ({ withDeleted, at }: InputObject): JoinOptions => ({
  withDeleted: withDeleted === true,
  at: at === null || at === undefined ? undefined : operandOf(at),
})

export function sourceOf(of: ApiType | Navigation, joinOptions: JoinOptions): ListSource {
  if (of.kind === 'navigation') return navigationSource(of, joinOptions)
  const branches = visible(of.members).map(
    (entity): UnionBranch => ({ entity, addTo: (select) => ({ row: select.fromEntity(entity, joinOptions) }) }),
  )
  return { type: of, branches, joinOptions, keyTypes: [], indexed: true }
}

const visible = (members: readonly Entity[]): Entity[] => members.filter((member) => !member.hidden)

function navigationSource(navigation: Navigation, joinOptions: JoinOptions): ListSource {
  const keyTypes: ValueType[] = []
  const branches = navigation.routes.map((route): UnionBranch => {
    const start = keyTypes.length
    const end = keyTypes.push(...routeSourceColumns(route).map((column) => column.type))
    return {
      entity: (route.hops[1] ?? route.hops[0]).target,
      route,
      addTo: (select, parent) =>
        joinRoute(select, route, parent.slice(start, end), { ...joinOptions, via: navigation }),
    }
  })
  const indexed = navigation.routes.every((route) => isIndexed(route.hops[0]))
  return {
    type: navigation.target,
    navigation,
    branches,
    joinOptions: { ...joinOptions, via: navigation },
    keyTypes,
    indexed,
  }
}

/** The rows of those types, which share a hierarchy, that have the parents' values in those fields. */
export function keySource(
  members: readonly Entity[],
  fields: readonly ScalarField[],
  joinOptions: JoinOptions,
): ListSource {
  const branches = members.map(
    (entity): UnionBranch => ({
      entity,
      addTo(select, parent) {
        const row = select.fromEntity(entity, joinOptions)
        const { dialect } = select.compiler
        for (const [field, value] of zipExact(fields, parent))
          select.where(sql`${dialect.comparable(field.type, fieldValue(row, field))} = ${value}`)
        return { row }
      },
    }),
  )
  return {
    type: itemAt(members, 0).root,
    branches,
    joinOptions,
    keyTypes: fields.map((field) => field.type),
    indexed: true,
  }
}

export interface CompiledBranch extends JoinResult {
  readonly branch: UnionBranch
  readonly select: Select
}

export interface CompiledSource {
  readonly branches: readonly CompiledBranch[]
  /** Absent at the root, and where there is one parent. */
  readonly parents: ValueRows | undefined
  /** The branches refer to `parents` without joining it, so the query must run for each parent in turn. */
  readonly correlated: boolean
}

export interface SourcePage extends Omit<Page, 'seek'> {
  /** The column that the rows are sorted by first, if it is one of their own. */
  leadingColumn(branch: UnionBranch): Column | undefined
  seek(branch: CompiledBranch): SortKey[]
}

/** With `page`, only a few rows of each parent are wanted. */
export function compileSource(
  compiler: CompileContext,
  source: ListSource,
  where: Condition,
  page?: SourcePage,
): CompiledSource {
  const { keyTypes, indexed } = source
  // One parent's key goes in plain parameters, which leaves a statement as simple as one at the root.
  const several = keyTypes.length > 0 && compiler.decide((bindings) => bindings.parents.length !== 1)
  // Without an index, a search for each parent would read the whole table for each.
  const correlated = several && (source.branches.some((branch) => branch.route?.repeats) || (!!page && indexed))
  const parents = several ? parameterRows(compiler, keyTypes, !indexed && !correlated) : undefined
  const key =
    parents?.columns ??
    keyTypes.map((type, index) => compiler.dialect.value(type, (bindings) => bindings.parents[0]?.[index]))
  const branches = source.branches.map((branch): CompiledBranch => {
    const select = new Select(compiler)
    if (parents && !correlated) select.from(parents.source)
    const compared = compiler.comparisons.length
    const joined = addRows(select, source, branch, key, where, page)
    if (!several && (source.navigation || keyTypes.length === 0) && !fixesUniqueKey(branch.entity, where)) {
      const hop = branch.route?.hops[0]
      const byParent = hop ? targetColumns(hop).map((column) => ({ column, test: 'equality' as const })) : []
      const comparisons = [...byParent, ...compiler.comparisons.slice(compared)]
      compiler.planForValues(notServedInOrder(comparisons, page?.leadingColumn(branch)))
    }
    return { ...joined, branch, select }
  })
  return { branches, parents, correlated }
}

/**
 * One index serves both a range and the order of its column, whatever the value. It also serves the equalities on the
 * columns that it has before that one.
 */
function notServedInOrder(comparisons: readonly ColumnComparison[], leading: Column | undefined): ColumnComparison[] {
  const isFixed = (column: Column): boolean =>
    comparisons.some((each) => each.column === column && each.test === 'equality')
  const prefixes = (leading?.table.indexes ?? []).map((index) =>
    leading && index.includes(leading) ? index.slice(0, index.indexOf(leading)) : [],
  )
  const [served = []] = prefixes.filter((prefix) => prefix.every(isFixed)).sort((a, b) => b.length - a.length)
  return comparisons.filter(({ column }) => column !== leading && !served.includes(column))
}

function addRows(
  select: Select,
  source: ListSource,
  branch: UnionBranch,
  parent: readonly Sql[],
  where: Condition,
  page: SourcePage | undefined,
): JoinResult {
  const { entity, route } = branch
  const search = {
    compiler: select.compiler,
    entity,
    joinOptions: source.joinOptions,
    where,
    page: page && { ...page, seek: (row: Row) => page.seek({ branch, row, select: row.source.select }) },
  }
  const isSubtree = route?.repeats && !route.hops[0].forward && source.branches.length === 1
  const candidates = isSubtree
    ? descendantCandidates(search, route.hops[0], parent)
    : source.keyTypes.length === 0 && filterCandidates(search)
  if (candidates) return { row: joinCandidates(select, search, candidates) }
  const joined = branch.addTo(select, parent)
  select.where(conditionSql(joined.row, where))
  return joined
}
