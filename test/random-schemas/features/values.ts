import assert from 'node:assert/strict'
import type { Feature } from '../blueprint.ts'
import { addBareModel } from '../hierarchies.ts'
import { drawForeignKey } from '../relations.ts'

export const values: Feature = {
  annotations: ['values'],
  odds: [30],
  draw(blueprint, chance) {
    const owner = chance.pick(blueprint.storedTypes)
    const entry = addBareModel(blueprint, 'Entry')
    entry.hidden = true
    entry.annotations.push('hidden')
    const field = blueprint.addField(entry, blueprint.newName('word'), 'String', {
      required: true,
      annotations: ['validate(maxLength: 3)'],
      draw: ({ slips }) => (slips() ? 'long' : chance.pick(['a', 'b', 'c', 'd', 'e', 'f'])),
    })
    const { key, inverses } = drawForeignKey(blueprint, chance, entry, owner, { required: true })
    if (chance.percent(40)) entry.attributes.push(() => `@@unique([${key.stored}, ${field.stored}])`)
    inverses[0].values = field
    inverses[0].annotations.push(`values(${field.name})`)
    return {
      check({ after }) {
        for (const row of after.of(entry)) assert(row.values[field.name].length <= 3, `${field.name} is too long`)
      },
    }
  },
}
