import type { Feature } from '../blueprint.ts'
import { addBareModel } from '../hierarchies.ts'
import { drawForeignKey } from '../relations.ts'
import { live } from '../stored.ts'

/** It has no invariant of its own, but is another path to the join rows. */
export const through: Feature = {
  annotations: ['through'],
  odds: [40],
  draw(blueprint, chance) {
    const ends = [chance.pick(blueprint.storedTypes), chance.pick(blueprint.storedTypes)]
    const join = addBareModel(blueprint, 'Join')
    blueprint.addField(join, blueprint.newName('num'), 'Int', {
      required: true,
      default: '1',
      draw: () => chance.between(0, 9),
    })
    const [near, far] = ends.map((end) => drawForeignKey(blueprint, chance, join, end, { required: true }))
    if (chance.percent(60)) join.attributes.push(() => `@@unique([${near.key.stored}, ${far.key.stored}])`)
    const [list] = near.inverses
    const { name } = blueprint.addNavigation({
      name: blueprint.newName('joined'),
      owner: list.owner,
      of: ends[1],
      many: true,
      related: (row, state) => live(list.related(row, state)).flatMap((link) => far.forward.related(link, state)),
    })
    list.annotations.push(`through(${far.forward.name}, as: ${name})`)
    return {}
  },
}
