// Filters for annotations, each with plain code that judges it.
import type { Chance } from '../fixtures/random/values.ts'
import type { Blueprint, Type } from './blueprint.ts'
import { pickIfAny } from './relations.ts'
import { live, type Row, type State } from './stored.ts'

export interface Filter {
  readonly text: string
  readonly matches: (row: Row, state: State) => boolean
}

/** "This row, or one at most `hops` away, has a number above `limit`". Undefined where the type has no number. */
export function drawFilter(blueprint: Blueprint, chance: Chance, type: Type, limit: number, hops: number): Filter {
  const ways = blueprint.navigationsOf(type).flatMap((navigation) => {
    const { of, relation, values } = navigation
    const target = of ?? (relation?.to.length === 1 && relation.to[0])
    return target && !values && blueprint.numbersOf(target).length > 0 ? [{ navigation, target }] : []
  })
  if (hops > 0 && ways.length > 0 && chance.percent(60)) {
    const { navigation, target } = chance.pick(ways)
    const { text, matches } = drawFilter(blueprint, chance, target, limit, hops - 1)
    return {
      text: `{ ${navigation.name}: ${navigation.many ? `{ some: ${text} }` : text} }`,
      matches: (row, state) => live(navigation.related(row, state)).some((other) => matches(other, state)),
    }
  }
  const field = pickIfAny(chance, blueprint.numbersOf(type))
  return field && { text: `{ ${field.name}: { gt: ${limit} } }`, matches: (row) => row.values[field.name] > limit }
}

/** The `where` argument of a `count` or `rollup`, which may be none. */
export function drawWhere(blueprint: Blueprint, chance: Chance, type: Type): Filter {
  const filter = chance.percent(45) && drawFilter(blueprint, chance, type, 3, 1)
  return filter ? { ...filter, text: `, where: ${filter.text}` } : { text: '', matches: () => true }
}
