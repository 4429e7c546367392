import assert from 'node:assert/strict'
import type { Chance } from '../../fixtures/random/values.ts'
import { type Behaviour, type Blueprint, type Feature, isA } from '../blueprint.ts'
import { addNumber } from '../hierarchies.ts'
import { has, pickIfAny } from '../relations.ts'
import { changedFields, describeRow, kept, live, type Row, type State } from '../stored.ts'

function onField(blueprint: Blueprint, chance: Chance): Behaviour {
  const { owner, name, annotations } = addNumber(blueprint, chance, chance.pick(blueprint.visibleTypes))
  annotations.push('immutable')
  return {
    check({ before, after }) {
      for (const old of before.of(owner)) {
        const row = after.find(old)
        assert(!row || row.values[name] === old.values[name], `${describeRow(old)}: ${name} has changed`)
      }
    },
  }
}

function onRelation(blueprint: Blueprint, chance: Chance): Behaviour {
  const sides = blueprint.foreignKeys.flatMap(({ forward, inverses }) => [forward, ...inverses])
  const side = pickIfAny(
    chance,
    sides.filter((candidate) => !candidate.many && !has(candidate, 'immutable')),
  )
  if (!side) return undefined
  side.annotations.push('immutable')
  const codes = (row: Row, state: State) => {
    const related = side.related(row, state)
    return (side === side.relation.forward ? related : live(related)).map(({ values }) => values.code)
  }
  return {
    check(step) {
      for (const [old, row] of kept(step, side.owner))
        assert.deepEqual(
          codes(row, step.after),
          codes(old, step.before),
          `${describeRow(old)}: ${side.name} has changed`,
        )
    },
  }
}

function onModel(blueprint: Blueprint, chance: Chance): Behaviour {
  const type = chance.pick(blueprint.models)
  if (has(type, 'immutable')) return undefined
  type.annotations.push('immutable')
  return {
    check({ before, after }) {
      for (const old of before.of(type)) {
        const row = after.find(old)
        assert(row?.type === old.type && isA(row.type, type), `${describeRow(old)} is gone`)
        const changed = changedFields(blueprint, old, row).filter(({ role }) => role !== 'rollup')
        assert(changed.length === 0, `${describeRow(old)} is now ${describeRow(row)}`)
      }
    },
  }
}

export const immutable: Feature = {
  annotations: ['immutable'],
  odds: [50, 15],
  draw: (blueprint, chance) => chance.pick([onField, onRelation, onRelation, onModel])(blueprint, chance),
}
