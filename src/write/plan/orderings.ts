// The ordered lists of the model.

import { cached, groupBy } from '../../model/collections.ts'
import { descendsFrom, withBases } from '../../model/lineage.ts'
import type { Column, Entity, Model, Reference, Route } from '../../model/types.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { allNavigations } from './columns.ts'

export interface Ordering {
  readonly reference: Reference
  readonly column: Column
  /** The type of the list's rows. */
  readonly members: Entity
  /**
   * The type of the rows that get positions. Under a unique index, rows that `target` keeps out of the list would
   * collide with its members, so they are numbered too, after the members.
   */
  readonly numbered: Entity
}

function toOrdering({ hops: [{ reference, target }] }: Route, column: Column): Ordering {
  const isUnique = column.table.uniques.some(({ columns }) => columns.includes(column))
  const hasPosition = (level: Entity): boolean =>
    descendsFrom(level, reference.dependent) &&
    [...level.fields.values()].some((field) => field.kind === 'scalar' && field.column === column)
  return {
    reference,
    column,
    members: target,
    numbered: (isUnique && withBases(target).findLast(hasPosition)) || target,
  }
}

const orderingIndex = cached((model: Model) => {
  const shared = new Map<string, Ordering>()
  const byRoute = new Map<Route, Ordering>()
  for (const route of allNavigations(model).flatMap(({ routes }) => routes)) {
    if (!route.position) continue
    // A list and its `through` have one order.
    const id = identityKey([route.hops[0].reference, route.position])
    const ordering = shared.get(id) ?? toOrdering(route, route.position)
    shared.set(id, ordering)
    byRoute.set(route, ordering)
  }
  const all = [...shared.values()]
  return {
    all,
    byRoute,
    byRoot: groupBy(all, ({ members }) => members.root),
    columns: new Set(all.map(({ column }) => column)),
  }
})

export const orderingsOf = (model: Model): readonly Ordering[] => orderingIndex(model).all

/** The lists that rows of this hierarchy can be in. */
export const orderingsIn = (model: Model, { root }: Entity): readonly Ordering[] =>
  orderingIndex(model).byRoot.get(root) ?? []

export const orderingOf = (model: Model, route: Route): Ordering | undefined => orderingIndex(model).byRoute.get(route)

export const isPosition = (model: Model, column: Column): boolean => orderingIndex(model).columns.has(column)
