import type { Feature } from '../blueprint.ts'
import { pickIfAny } from '../relations.ts'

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
    // No first row could be made without a list that needs one.
    const lists = blueprint.foreignKeys
      .flatMap(({ inverses }) => inverses)
      .filter((list) => !list.annotations.some((text) => text.startsWith('count(min: 1')))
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
