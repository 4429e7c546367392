import assert from 'node:assert/strict'
import type { Feature } from '../blueprint.ts'
import { describeRow } from '../stored.ts'

const NAMES = { 3: 'OPEN', 5: 'SHUT' }

export const codedEnum: Feature = {
  annotations: ['enum'],
  odds: [30],
  draw(blueprint, chance) {
    const { owner, name } = blueprint.addField(chance.pick(blueprint.storedTypes), blueprint.newName('state'), 'Int', {
      annotations: ['enum(State, values: { OPEN: 3, SHUT: 5 })'],
      draw: () => chance.pick(Object.values(NAMES)),
      show: (value: number) => NAMES[value],
    })
    return {
      check({ after }) {
        for (const row of after.of(owner))
          assert(row.values[name] === null || row.values[name] in NAMES, `${describeRow(row)}: ${name} is no State`)
      },
    }
  },
}
