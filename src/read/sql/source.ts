// Where a statement's rows come from: one arm for each table, to be joined by `UNION ALL`.
import type { ValueRows } from '../../db/dialect.ts'
import { type Sql, sql } from '../../db/sql.ts'
import type { Condition } from '../../sql/filter/condition.ts'
import { fieldValue } from '../../sql/field-value.ts'
import { targetColumns } from '../../sql/join/hops.ts'
import { departureColumns, follow, type Journey, type Reached } from '../../sql/join/routes.ts'
import { parentRows } from '../../sql/parameter-rows.ts'
import type { Scope } from '../../sql/compile-context.ts'
import { Select } from '../../sql/select.ts'
import { conditionSql } from '../../sql/filter/condition-sql.ts'
import type { ApiType, Entity, Hop, Navigation, Route, ScalarField, ValueType } from '../../model/types.ts'

export interface Arm {
  readonly entity: Entity
  readonly route?: Route
  open(select: Select, parent: readonly Sql[]): Reached
}

export interface Source {
  readonly type: ApiType
  readonly navigation?: Navigation
  readonly arms: readonly Arm[]
  /** The types of a parent's key; none at the root. */
  readonly keyTypes: readonly ValueType[]
  /** An index finds a parent's rows. */
  readonly indexed: boolean
}

export function sourceOf(of: ApiType | Navigation, journey: Journey): Source {
  if (of.kind === 'navigation') return navigationSource(of, journey)
  const arms = visible(of.members).map(
    (entity): Arm => ({ entity, open: (select) => ({ row: select.open(entity, journey) }) }),
  )
  return { type: of, arms, keyTypes: [], indexed: true }
}

const visible = (members: readonly Entity[]): Entity[] => members.filter((member) => !member.hidden)

function navigationSource(navigation: Navigation, journey: Journey): Source {
  const keyTypes: ValueType[] = []
  const arms = navigation.routes.map((route): Arm => {
    const start = keyTypes.length
    const end = keyTypes.push(...departureColumns(route).map((column) => column.type))
    return {
      entity: (route.hops[1] ?? route.hops[0]).target,
      route,
      open: (select, parent) => follow(select, route, parent.slice(start, end), { ...journey, via: navigation }),
    }
  })
  const indexed = navigation.routes.every((route) => isIndexed(route.hops[0]))
  return { type: navigation.target, navigation, arms, keyTypes, indexed }
}

function isIndexed(hop: Hop): boolean {
  const searched = targetColumns(hop)
  const tag = hop.reference.tag?.column
  return searched.some(({ table }) =>
    table.indexes.some(([first, second]) => searched.some((column) => column === (first === tag ? second : first))),
  )
}

/** The rows of those types, which share a hierarchy, that have the parents' values in those fields. */
export function keySource(members: readonly Entity[], fields: readonly ScalarField[], journey: Journey): Source {
  const arms = members.map(
    (entity): Arm => ({
      entity,
      open(select, parent) {
        const row = select.open(entity, journey)
        const { dialect } = select.scope
        fields.forEach((field, place) => {
          select.where(sql`${dialect.comparable(field.type, fieldValue(row, field))} = ${parent[place] as Sql}`)
        })
        return { row }
      },
    }),
  )
  return { type: (members[0] as Entity).root, arms, keyTypes: fields.map((field) => field.type), indexed: true }
}

export interface OpenArm extends Reached {
  readonly arm: Arm
  readonly select: Select
}

export interface Opened {
  readonly arms: readonly OpenArm[]
  /** Absent at the root, and where there is one parent. */
  readonly parents: ValueRows | undefined
  /** The arms name `parents` without joining it, so the query must run for each parent in turn. */
  readonly correlated: boolean
}

/** `limited` says that only a few rows of each parent are wanted. */
export function openSource(scope: Scope, source: Source, where: Condition, limited: boolean): Opened {
  const { keyTypes, indexed } = source
  // One parent's key goes in plain parameters, which leaves a statement as simple as one at the root.
  const several = keyTypes.length > 0 && scope.decide((bindings) => bindings.parents.length !== 1)
  // Without an index, a search for each parent would read the whole table for each.
  const correlated = several && (source.arms.some((arm) => arm.route?.repeats) || (limited && indexed))
  const parents = several ? parentRows(scope, keyTypes, !indexed && !correlated) : undefined
  const key =
    parents?.columns ??
    keyTypes.map((type, place) => scope.dialect.value(type, (bindings) => bindings.parents[0]?.[place]))
  const arms = source.arms.map((arm): OpenArm => {
    const select = new Select(scope)
    if (parents && !correlated) select.from(parents.source)
    const reached = arm.open(select, key)
    select.where(conditionSql(reached.row, where))
    return { ...reached, arm, select }
  })
  return { arms, parents, correlated }
}
