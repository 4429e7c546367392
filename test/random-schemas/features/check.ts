import assert from 'node:assert/strict'
import type { Feature } from '../blueprint.ts'
import { drawFilter } from '../filters.ts'
import { describeRow, live } from '../stored.ts'

export const check: Feature = {
  annotations: ['check'],
  odds: [60, 25],
  draw(blueprint, chance) {
    const owner = chance.pick(blueprint.models)
    const { text, matches } = drawFilter(blueprint, chance, owner, 8, 2)
    owner.annotations.push(`check({ NOT: ${text} })`)
    return {
      check({ after }) {
        for (const row of live(after.of(owner))) assert(!matches(row, after), `${describeRow(row)} matches ${text}`)
      },
    }
  },
}
