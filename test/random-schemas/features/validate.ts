import assert from 'node:assert/strict'
import type { Feature } from '../blueprint.ts'
import { has, pickIfAny } from '../relations.ts'
import { describeRow } from '../stored.ts'

export const validate: Feature = {
  annotations: ['validate'],
  odds: [60, 30],
  draw(blueprint, chance) {
    const numbers = blueprint.visibleTypes.flatMap(blueprint.numbersOf)
    const field = pickIfAny(
      chance,
      numbers.filter((candidate) => !has(candidate, 'validate')),
    )
    if (!field) return undefined
    const max = field.role === 'rollup' ? 15 : 9
    field.annotations.push(`validate(min: 0, max: ${max})`)
    if (field.draw) field.draw = ({ slips }) => (slips() ? chance.pick([-1, max + 1]) : chance.between(0, max))
    return {
      check({ after }) {
        for (const row of after.of(field.owner)) {
          const value = row.values[field.name]
          assert(value >= 0 && value <= max, `${describeRow(row)}: ${field.name} is out of range`)
        }
      },
    }
  },
}
