import assert from 'node:assert/strict'
import { type Feature, isA } from '../blueprint.ts'
import { drawWhere } from '../filters.ts'
import { drawList, mayRequire } from '../relations.ts'
import { describeRow, live } from '../stored.ts'

export const count: Feature = {
  annotations: ['count'],
  odds: [55, 20],
  draw(blueprint, chance) {
    const list = drawList(blueprint, chance)
    if (!list) return undefined
    const { text, matches } = drawWhere(blueprint, chance, list.of)
    const mayNeedOne = !text && list.owner === list.relation.to[0] && mayRequire(blueprint, list.of, list.owner)
    const [min, max] = [Number(mayNeedOne && chance.percent(60)), chance.between(2, 3)]
    list.annotations.push(`count(min: ${min}, max: ${max}${text})`)
    return {
      input({ type, mode, row, via, slips, fill }) {
        const isNew = mode === 'create' || (mode === 'convert' && !isA(row.type, list.owner))
        if (min > 0 && isNew && isA(type, list.owner) && via !== list.relation && !slips()) fill(list)
      },
      check({ after }) {
        for (const owner of live(after.of(list.owner))) {
          const { length } = live(list.related(owner, after)).filter((row) => matches(row, after))
          assert(length >= min && length <= max, `${describeRow(owner)} has ${length} in ${list.name}`)
        }
      },
    }
  },
}
