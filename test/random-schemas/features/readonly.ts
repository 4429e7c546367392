import assert from 'node:assert/strict'
import type { Chance } from '../../fixtures/random/values.ts'
import { type Behaviour, type Blueprint, type Feature, isA } from '../blueprint.ts'
import { pickIfAny, targetOf } from '../relations.ts'
import { describeRow, kept } from '../stored.ts'

function onField(blueprint: Blueprint, chance: Chance): Behaviour {
  const { owner, name } = blueprint.addField(chance.pick(blueprint.visibleTypes), blueprint.newName('fixed'), 'Int', {
    required: true,
    default: '4',
    annotations: ['readonly'],
    // For any input that should offer it.
    draw: () => 5,
  })
  return {
    check({ after }) {
      for (const row of after.of(owner)) assert.equal(row.values[name], 4, `${describeRow(row)}: ${name} was written`)
    },
  }
}

function onRelation(blueprint: Blueprint, chance: Chance): Behaviour {
  const relation = pickIfAny(
    chance,
    blueprint.foreignKeys.filter(({ key, oneOf, onUpdate }) => !key.required && !oneOf && onUpdate !== 'SetNull'),
  )
  if (!relation) return undefined
  relation.forward.annotations.push('readonly')
  return {
    check(step) {
      if (step.kinds.filter((kind) => kind === 'convert').length > 1) return
      for (const [old, row] of kept(step, relation.from)) {
        const was = targetOf(relation, old, step.before)
        const now = was && step.after.find(was)
        // `readonly` does not stop a referential action.
        const expected = now && isA(now.type, relation.to[0]) ? now : undefined
        assert(
          targetOf(relation, row, step.after) === expected,
          `${describeRow(old)}: ${relation.forward.name} has changed`,
        )
      }
    },
  }
}

export const readonly: Feature = {
  annotations: ['readonly'],
  odds: [40],
  draw: (blueprint, chance) => chance.pick([onField, onRelation, onRelation])(blueprint, chance),
}
