// The ordered lists of the model.

import { cached } from '../../model/collections.ts'
import type { Column, Hop, Model, Route } from '../../model/types.ts'
import { identify } from '../../read/plan/plan.ts'
import { allNavigations } from '../facts.ts'

export interface Ordering {
  readonly hop: Hop
  readonly column: Column
}

const idOf = ({ hops: [hop], position }: Route): string => identify([hop.reference, position as Column])

export const orderingsOf = cached((model: Model): Map<string, Ordering> => {
  const routes = allNavigations(model).flatMap((navigation) => navigation.routes.filter(({ position }) => position))
  return new Map(routes.map((route) => [idOf(route), { hop: route.hops[0], column: route.position as Column }]))
})

export const isPosition = (model: Model, column: Column): boolean =>
  [...orderingsOf(model).values()].some((ordering) => ordering.column === column)

export const orderingOf = (model: Model, route: Route): Ordering => orderingsOf(model).get(idOf(route)) as Ordering
