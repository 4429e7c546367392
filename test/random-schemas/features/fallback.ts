import { type Feature, isA } from '../blueprint.ts'
import { addNumber } from '../hierarchies.ts'
import { has, targetOf } from '../relations.ts'

/** A query shows the inherited value, while writes and the feed must keep to the row's own. */
export const fallback: Feature = {
  annotations: ['fallback'],
  odds: [50],
  draw(blueprint, chance) {
    const relation = blueprint.foreignKeys.find(({ forward }) => has(forward, 'tree'))
    if (!relation) return undefined
    const field = addNumber(blueprint, chance, relation.from, false)
    field.annotations.push(`fallback(${relation.forward.name})`)
    field.read = (row, state) => {
      const parent = targetOf(relation, row, state)
      return (
        row.values[field.name] ?? (parent?.live && isA(parent.type, field.owner) ? field.read(parent, state) : null)
      )
    }
    return {}
  },
}
