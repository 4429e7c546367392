import assert from 'node:assert/strict'
import type { Feature } from '../blueprint.ts'
import { drawWhere } from '../filters.ts'
import { pickIfAny } from '../relations.ts'
import { describeRow, live } from '../stored.ts'

const MEASURES = {
  sum: (numbers: number[]) => numbers.reduce((sum, number) => sum + number, 0),
  min: (numbers: number[]) => (numbers.length > 0 ? Math.min(...numbers) : null),
  max: (numbers: number[]) => (numbers.length > 0 ? Math.max(...numbers) : null),
  count: (numbers: number[]) => numbers.length,
  any: (numbers: number[]) => numbers.length > 0,
}

export const rollup: Feature = {
  annotations: ['rollup'],
  odds: [80, 50, 30],
  draw(blueprint, chance) {
    const list = pickIfAny(
      chance,
      blueprint.navigations.filter(({ many, values }) => many && !values),
    )
    if (!list) return undefined
    const measure = chance.pick(['sum', 'sum', 'min', 'max', 'count', 'any'])
    const source = chance.pick(blueprint.numbersOf(list.of))
    const { text, matches } = drawWhere(blueprint, chance, list.of)
    const isExtreme = measure === 'min' || measure === 'max'
    const argument = `${measure}: ${measure === 'sum' || isExtreme ? source.name : true}`
    const { name } = blueprint.addField(list.owner, blueprint.newName('total'), measure === 'any' ? 'Boolean' : 'Int', {
      role: 'rollup',
      required: !isExtreme,
      default: isExtreme ? undefined : String(MEASURES[measure]([])),
      annotations: [`rollup(${list.name}, ${argument}${text})`],
    })
    return {
      check({ after }) {
        for (const owner of after.of(list.owner)) {
          const rows = live(list.related(owner, after)).filter((row) => matches(row, after))
          const expected = MEASURES[measure](rows.map(({ values }) => values[source.name]))
          assert.equal(owner.values[name], expected, `${describeRow(owner)}: ${name} should be ${expected}`)
        }
      },
    }
  },
}
