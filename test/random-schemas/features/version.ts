import assert from 'node:assert/strict'
import type { Feature } from '../blueprint.ts'
import { changedFields, describeRow, kept } from '../stored.ts'

export const version: Feature = {
  annotations: ['version'],
  odds: [55, 25],
  draw(blueprint, chance) {
    const owner = chance.pick(blueprint.visibleTypes)
    if (blueprint.anyHas(owner, 'version')) return undefined
    const { name } = blueprint.addField(owner, blueprint.newName('version'), 'Int', {
      role: 'version',
      required: true,
      default: '0',
      annotations: ['version'],
    })
    return {
      check(step) {
        // A row that leaves the type and comes back starts again.
        if (owner.parent && step.kinds.filter((kind) => kind === 'convert').length > 1) return
        for (const [old, row] of kept(step, owner)) {
          const changed = changedFields(blueprint, old, row).filter(
            ({ role }) => role !== 'rollup' && role !== 'version',
          )
          const least = Number(changed.length > 0 || old.type !== row.type)
          const rise = row.values[name] - old.values[name]
          assert(rise >= least && rise <= step.kinds.length, `${describeRow(row)}: ${name} rose by ${rise}`)
        }
      },
    }
  },
}
