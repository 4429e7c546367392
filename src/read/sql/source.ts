// Where a statement's rows come from: one branch for each table, to be joined by `UNION ALL`.

import type { ValueRows } from '../../db/dialect.ts'
import { type Sql, sql } from '../../db/sql.ts'
import type { ApiType, Entity, Hop, Navigation, Route, ScalarField, ValueType } from '../../model/types.ts'
import { itemAt, zipExact } from '../../sql/arrays.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { fieldValue } from '../../sql/field-value.ts'
import { type InputObject, operandOf } from '../../sql/filter/arguments.ts'
import type { Condition } from '../../sql/filter/condition.ts'
import { conditionSql } from '../../sql/filter/condition-sql.ts'
import { targetColumns } from '../../sql/join/hops.ts'
import { type JoinOptions, type JoinResult, joinRoute, routeSourceColumns } from '../../sql/join/routes.ts'
import { parameterRows } from '../../sql/parameter-rows.ts'
import { Select } from '../../sql/select.ts'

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
  return { type: of, branches, keyTypes: [], indexed: true }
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
  return { type: navigation.target, navigation, branches, keyTypes, indexed }
}

function isIndexed(hop: Hop): boolean {
  const searched = targetColumns(hop)
  const tag = hop.reference.tag?.column
  return searched.some(({ table }) =>
    table.indexes.some(([first, second]) => searched.some((column) => column === (first === tag ? second : first))),
  )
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
  return { type: itemAt(members, 0).root, branches, keyTypes: fields.map((field) => field.type), indexed: true }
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

/** `limited` says that only a few rows of each parent are wanted. */
export function compileSource(
  compiler: CompileContext,
  source: ListSource,
  where: Condition,
  limited: boolean,
): CompiledSource {
  const { keyTypes, indexed } = source
  // One parent's key goes in plain parameters, which leaves a statement as simple as one at the root.
  const several = keyTypes.length > 0 && compiler.decide((bindings) => bindings.parents.length !== 1)
  // Without an index, a search for each parent would read the whole table for each.
  const correlated = several && (source.branches.some((branch) => branch.route?.repeats) || (limited && indexed))
  const parents = several ? parameterRows(compiler, keyTypes, !indexed && !correlated) : undefined
  const key =
    parents?.columns ??
    keyTypes.map((type, index) => compiler.dialect.value(type, (bindings) => bindings.parents[0]?.[index]))
  const branches = source.branches.map((branch): CompiledBranch => {
    const select = new Select(compiler)
    if (parents && !correlated) select.from(parents.source)
    const joined = branch.addTo(select, key)
    select.where(conditionSql(joined.row, where))
    return { ...joined, branch, select }
  })
  return { branches, parents, correlated }
}
