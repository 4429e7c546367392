import assert from 'node:assert/strict'
import { type Feature, isA } from '../blueprint.ts'
import { drawList } from '../relations.ts'
import { describeRow, live } from '../stored.ts'

const day = (number: number) => new Date(Date.UTC(2020, 0, number)).toISOString()

export const temporal: Feature = {
  annotations: ['temporal'],
  odds: [35],
  draw(blueprint, chance) {
    const list = drawList(blueprint, chance, ({ from }) => from.name !== 'Join')
    if (!list) return undefined
    let today = 0
    const from = blueprint.addField(list.of, blueprint.newName('since'), 'DateTime', {
      required: true,
      draw: ({ slips }) => day(slips() ? chance.between(0, today) : ++today),
    })
    const to =
      chance.percent(70) && blueprint.addField(list.of, blueprint.newName('until'), 'DateTime', { role: 'derived' })
    list.annotations.push(
      `temporal(from: ${from.name}${to ? `, to: ${to.name}` : ''}, as: ${blueprint.newName('current')})`,
    )
    return {
      input({ type, input }) {
        if (to && isA(type, list.of) && chance.percent(20)) input[to.name] = chance.percent(75) ? day(++today) : null
      },
      check({ after }) {
        for (const owner of after.of(list.owner)) {
          const periods = live(list.related(owner, after))
            .map(({ values }) => ({ start: values[from.name], end: to ? values[to.name] : undefined }))
            .sort((a, b) => a.start.localeCompare(b.start))
          for (const [index, { start, end }] of periods.entries()) {
            const next = periods[index + 1]?.start
            const isSound = (!end || end > start) && (!next || (to ? end && end <= next : start < next))
            assert(isSound, `${describeRow(owner)} has the periods ${JSON.stringify(periods)}`)
          }
        }
      },
    }
  },
}
