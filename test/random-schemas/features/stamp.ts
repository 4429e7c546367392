import assert from 'node:assert/strict'
import type { Feature } from '../blueprint.ts'
import { changedFields, created, describeRow, kept } from '../stored.ts'

export const stamp: Feature = {
  annotations: ['stamp'],
  odds: [40],
  draw(blueprint, chance) {
    const owner = chance.pick(blueprint.visibleTypes)
    const onUpdate = chance.percent(60)
    const { name } = blueprint.addField(owner, blueprint.newName('author'), 'String', {
      role: 'derived',
      required: chance.percent(50),
      annotations: [`stamp($sub${onUpdate ? ', on: [create, update]' : ''})`],
    })
    return {
      check(step) {
        const { sub } = step.claims
        for (const row of created(step, owner))
          assert.equal(row.values[name], sub, `${describeRow(row)} is not stamped`)
        if (step.kinds.filter((kind) => kind === 'convert').length > 1) return
        for (const [old, row] of kept(step, owner)) {
          const wasWritten = changedFields(blueprint, old, row).some(({ role }) => role === 'data')
          const allowed = onUpdate ? [sub, ...(wasWritten ? [] : [old.values[name]])] : [old.values[name]]
          assert(allowed.includes(row.values[name]), `${describeRow(row)}: ${name} should be ${allowed.join(' or ')}`)
        }
      },
    }
  },
}
