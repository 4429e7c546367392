import type { Chance } from '../fixtures/random/values.ts'
import { Blueprint, type Strategy } from './blueprint.ts'
import { FEATURES } from './features/index.ts'
import { drawHierarchy, STRATEGIES } from './hierarchies.ts'
import { drawForeignKey, drawManyToMany } from './relations.ts'

/** One of the schema's hierarchies has the given strategy. */
export function drawSchema(chance: Chance, strategy: Strategy): Blueprint {
  const blueprint = new Blueprint()
  const strategies = chance.some<Strategy>([strategy, 'no subtypes', chance.pick([...STRATEGIES, 'no subtypes'])], 3)
  for (const [index, name] of ['Ant', 'Bee', 'Cow'].entries()) drawHierarchy(blueprint, chance, name, strategies[index])

  for (let left = chance.between(2, 4); left > 0; left--) {
    const [from, to] = [chance.pick(blueprint.storedTypes), chance.pick(blueprint.storedTypes)]
    drawForeignKey(blueprint, chance, from, to, { unique: chance.percent(25) })
  }
  if (chance.percent(25)) drawManyToMany(blueprint, chance)

  // A schema with few annotations takes the engine's shorter ways.
  const density = chance.pick([0.25, 1, 1, 1, 1.3])
  for (const feature of FEATURES)
    for (const odds of feature.odds) {
      const behaviour = chance.percent(odds * density) && feature.draw(blueprint, chance)
      if (behaviour) blueprint.behaviours.push(behaviour)
    }
  blueprint.lacksConstraints = chance.percent(25)
  return blueprint
}
