import type { Feature } from '../blueprint.ts'

/** refusals.ts checks that errors use the API's names. */
export const name: Feature = {
  annotations: ['name'],
  odds: [40, 40],
  draw(blueprint, chance) {
    const fields = blueprint.fields.filter(
      ({ role, path }) => !['id', 'discriminator'].includes(role) && path.length === 1,
    )
    const item = chance.pick(chance.percent(50) ? blueprint.models : fields)
    if (item.stored !== item.name) return undefined
    // A suffix keeps the models' order, which decides the columns of an implicit join table.
    item.stored = `${item.name}Stored`
    item.annotations.push(`name(${item.name})`)
    return {}
  },
}
