import assert from 'node:assert/strict'
import { type Feature, overlaps } from '../blueprint.ts'
import { changedFields, describeRow, kept } from '../stored.ts'

/** The other annotations' checks, and the reads, leave marked rows out. */
export const softDelete: Feature = {
  annotations: ['softDelete'],
  odds: [70, 35],
  draw(blueprint, chance) {
    const owner = chance.pick(blueprint.types.filter(({ parent }) => !parent || chance.percent(30)))
    if (blueprint.anyHas(owner, 'mark')) return undefined
    const isFlag = chance.percent(40)
    blueprint.addField(owner, blueprint.newName('gone'), isFlag ? 'Boolean' : 'DateTime', {
      role: 'mark',
      required: isFlag,
      default: isFlag ? 'false' : undefined,
      annotations: ['softDelete'],
    })
    return {
      check(step) {
        const { before, after, kinds } = step
        const mayCascade = blueprint.relations.some(
          ({ from, onDelete, owned }) => overlaps(from, owner) && (onDelete === 'Cascade' || owned === 'dependent'),
        )
        if (!mayCascade && !kinds.includes('convert') && !owner.hidden)
          for (const old of before.of(owner)) assert(after.find(old), `${describeRow(old)} was removed, not marked`)
        if (kinds.length > 1) return
        for (const [old, row] of kept(step, owner)) {
          const wasWritten = changedFields(blueprint, old, row).some(({ role }) => role === 'data')
          assert(old.live || row.live || !wasWritten, `${describeRow(old)} was written while marked`)
        }
      },
    }
  },
}
