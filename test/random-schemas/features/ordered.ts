import assert from 'node:assert/strict'
import type { Feature } from '../blueprint.ts'
import { has, pickIfAny } from '../relations.ts'
import { describeRow, live } from '../stored.ts'

export const ordered: Feature = {
  annotations: ['ordered'],
  odds: [70, 30],
  draw(blueprint, chance) {
    const free = blueprint.relations.filter(
      ({ kind, inverses: [list] }) => kind === 'foreign key' && list.many && !has(list, 'ordered'),
    )
    const relation = pickIfAny(chance, free)
    if (!relation) return undefined
    const {
      from,
      key,
      inverses: [list],
    } = relation
    const position = blueprint.addField(from, blueprint.newName('position'), 'Int', {
      role: 'derived',
      required: true,
      default: '0',
      draw: () => (chance.percent(50) ? chance.between(0, 3) : undefined),
    })
    if (from.storage === 'table' && chance.percent(40))
      from.attributes.push(() => `@@unique([${key.stored}, ${position.stored}])`)
    list.annotations.push(`ordered(${position.name})`)
    return {
      check({ after }) {
        for (const owner of after.of(list.owner)) {
          const positions = live(list.related(owner, after)).map(({ values }) => values[position.name])
          const sorted = positions.toSorted((a, b) => a - b)
          assert.deepEqual(sorted, [...sorted.keys()], `${describeRow(owner)} has ${list.name} at ${sorted}`)
          for (const row of list.related(owner, after))
            assert(row.live || row.values[position.name] >= sorted.length, `${describeRow(row)} is among the live rows`)
        }
      },
    }
  },
}
