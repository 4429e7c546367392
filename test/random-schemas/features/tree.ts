import assert from 'node:assert/strict'
import type { Feature } from '../blueprint.ts'
import { drawForeignKey, targetOf } from '../relations.ts'
import { describeRow } from '../stored.ts'

export const tree: Feature = {
  annotations: ['tree'],
  odds: [45],
  draw(blueprint, chance) {
    const type = chance.pick(blueprint.storedTypes)
    const relation = drawForeignKey(blueprint, chance, type, type)
    relation.forward.annotations.push('tree')
    return {
      check({ after }) {
        for (const start of after.of(type)) {
          const seen = new Set()
          for (let row = start; row; row = targetOf(relation, row, after)) {
            assert(!seen.has(row), `${describeRow(row)} is its own ancestor`)
            seen.add(row)
          }
        }
      },
    }
  },
}
