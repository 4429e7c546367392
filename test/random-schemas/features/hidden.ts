import type { Feature } from '../blueprint.ts'
import { has, pickIfAny } from '../relations.ts'

/** refusals.ts checks that no error tells of what is hidden. */
export const hidden: Feature = {
  annotations: ['hidden'],
  odds: [70, 50, 30],
  draw(blueprint, chance) {
    const fields = blueprint.fields.filter(
      ({ owner, role, required, default: fallback, scalar }) =>
        !owner.hidden &&
        (['rollup', 'mark', 'foreign key'].includes(role) ||
          (role === 'id' && scalar === 'String') ||
          (['data', 'derived'].includes(role) && (!required || fallback !== undefined))),
    )
    const lists = blueprint.foreignKeys.flatMap(({ inverses }) => inverses).filter((list) => !has(list, 'count'))
    const item = pickIfAny(
      chance,
      [...fields, ...lists].filter((candidate) => !candidate.hidden),
    )
    if (!item) return undefined
    item.hidden = true
    item.annotations.push('hidden')
    return {}
  },
}
