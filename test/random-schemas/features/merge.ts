import type { Feature } from '../blueprint.ts'
import { drawForeignKey } from '../relations.ts'

/** It has no invariant of its own, but is another path to the rows of its parts. */
export const merge: Feature = {
  annotations: ['merge'],
  odds: [40],
  draw(blueprint, chance) {
    const of = chance.pick(blueprint.types.filter(({ subtypes }) => subtypes.length > 1))
    const owner = chance.pick(blueprint.models)
    const parts = of.subtypes.map(
      (from) => drawForeignKey(blueprint, chance, from, owner, { required: false }).inverses[0],
    )
    const { name } = blueprint.addNavigation({
      name: blueprint.newName('merged'),
      owner,
      of,
      many: true,
      related: (row, state) => parts.flatMap((part) => part.related(row, state)),
    })
    owner.annotations.push(`merge(${name}, of: [${parts.map((part) => part.name)}], type: ${of.name})`)
    return {}
  },
}
