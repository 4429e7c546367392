import assert from 'node:assert/strict'
import { type Feature, isA } from '../blueprint.ts'
import { drawForeignKey } from '../relations.ts'
import { describeRow, live } from '../stored.ts'

export const oneOf: Feature = {
  annotations: ['oneOf'],
  odds: [40],
  draw(blueprint, chance) {
    const owner = chance.pick(blueprint.models)
    const targets = chance.some(
      blueprint.storedTypes.filter((type) => !isA(type, owner)),
      2,
    )
    if (targets.length < 2 || isA(targets[0], targets[1]) || isA(targets[1], targets[0])) return undefined
    const parts = targets.map((target) => drawForeignKey(blueprint, chance, owner, target, { required: false }))
    for (const part of parts) part.oneOf = parts
    const optional = chance.percent(50)
    const union = blueprint.addNavigation({
      name: blueprint.newName('either'),
      owner,
      many: false,
      related: (row, state) => parts.flatMap(({ forward }) => forward.related(row, state)),
    })
    owner.annotations.push(
      `oneOf(${union.name}, of: [${parts.map(({ forward }) => forward.name)}], optional: ${optional})`,
    )
    return {
      input({ type, mode, row, via, input, slips, fill }) {
        const isNew = mode === 'create' || (mode === 'convert' && !isA(row.type, owner))
        if (!isA(type, owner) || !isNew || slips()) return
        for (const { name } of [union, ...parts.flatMap(({ forward, key }) => [forward, key])]) delete input[name]
        if (!parts.includes(via) && (!optional || chance.percent(60)))
          fill(chance.pick([union, ...parts.map(({ forward }) => forward)]))
      },
      check({ after }) {
        for (const row of live(after.of(owner))) {
          const { length } = parts.filter(({ key }) => row.values[key.name] !== null)
          assert(length === 1 || (optional && length === 0), `${describeRow(row)} has ${length} of ${union.name}`)
        }
      },
    }
  },
}
