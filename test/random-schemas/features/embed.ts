import { type Feature, isA } from '../blueprint.ts'

/** Its parts are checked as any field is: where they are required, read and fed. */
export const embed: Feature = {
  annotations: ['embed'],
  odds: [30],
  draw(blueprint, chance) {
    const owner = chance.pick(blueprint.models.filter(({ name }) => name !== 'Join'))
    const name = `${blueprint.newName('place')}at`
    for (const part of ['x', 'y'])
      blueprint.addField(owner, name + part.toUpperCase(), 'Int', {
        path: [name, part],
        required: part === 'x' && chance.percent(30),
        draw: () => chance.between(0, 9),
      })
    owner.annotations.push(`embed(${name})`)
    return {
      input({ type, mode, input }) {
        if (isA(type, owner) && mode === 'update' && chance.percent(5)) input[name] = null
      },
    }
  },
}
