import { type Feature, isA } from '../blueprint.ts'
import { drawForeignKey, pickIfAny } from '../relations.ts'

/** A list of one subtype's rows, whose key all of its base's have. `drawForeignKey` narrows the other side. */
export const target: Feature = {
  annotations: ['target'],
  odds: [30],
  draw(blueprint, chance) {
    const from = pickIfAny(
      chance,
      blueprint.storedTypes.filter(({ subtypes }) => subtypes.length > 0),
    )
    if (!from) return undefined
    const [list] = drawForeignKey(blueprint, chance, from, chance.pick(blueprint.storedTypes)).inverses
    const { related } = list
    list.of = chance.pick(from.subtypes)
    list.related = (row, state) => related(row, state).filter(({ type }) => isA(type, list.of))
    list.annotations.push(`target(${list.of.name})`)
    return {}
  },
}
