import assert from 'node:assert/strict'
import { type Feature, isA } from '../blueprint.ts'
import { dependentsOf, pickIfAny, targetOf } from '../relations.ts'
import { describeRow, kept, type Row, type State } from '../stored.ts'

export const owned: Feature = {
  annotations: ['owned'],
  odds: [55, 25],
  draw(blueprint, chance) {
    const relation = pickIfAny(
      chance,
      blueprint.foreignKeys.filter(({ owned, from, inverses }) => !owned && inverses[0].of === from),
    )
    if (!relation) return undefined
    relation.owned = chance.percent(relation.key.unique ? 50 : 15) ? 'target' : 'dependent'
    const [side, type] =
      relation.owned === 'target' ? [relation.forward, relation.to[0]] : [relation.inverses[0], relation.from]
    side.annotations.push('owned')

    const isOwnedBy = (candidate: typeof relation, row: Row, state: State) =>
      candidate.owned === 'target'
        ? dependentsOf(candidate, row, state).length > 0
        : // A part of a `oneOf` may hand the row to another part.
          candidate.owned &&
          isA(row.type, candidate.from) &&
          (candidate.oneOf ?? [candidate]).some((part) => targetOf(part, row, state))
    return {
      check(step) {
        for (const [old, row] of kept(step, type)) {
          const hadOwner =
            relation.owned === 'target' ? isOwnedBy(relation, old, step.before) : targetOf(relation, old, step.before)
          const hasOwner = blueprint.relations.some((candidate) => isOwnedBy(candidate, row, step.after))
          assert(!hadOwner || hasOwner || !row.live, `${describeRow(row)} outlived its place in ${side.name}`)
        }
      },
    }
  },
}
