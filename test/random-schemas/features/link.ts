import { type Feature, keySpaceOf, tableOf } from '../blueprint.ts'
import { addRelation, drawAction, linkTag, mayRequire } from '../relations.ts'

/** `addRelation` checks that it never dangles. */
export const link: Feature = {
  annotations: ['link'],
  odds: [55],
  draw(blueprint, chance) {
    const from = chance.pick(blueprint.storedTypes)
    const drawn = chance.some(blueprint.storedTypes, chance.between(1, 3))
    const to = drawn.filter((type) => type === drawn.find((other) => keySpaceOf(other) === keySpaceOf(type)))
    const name = blueprint.newName('link')
    const required = to.every((type) => mayRequire(blueprint, from, type)) && chance.percent(40)
    const scalar = to.every((type) => blueprint.fieldOf(type, 'id').scalar === 'Int') ? 'Int' : 'String'
    const key = blueprint.addField(from, `${name}Id`, scalar, { role: 'foreign key', required })
    const typeKey =
      to.length > 1 ? blueprint.addField(from, `${name}Type`, 'String', { role: 'foreign key', required }) : undefined
    const onDelete = drawAction(chance, required)
    const { inverses } = addRelation(blueprint, { kind: 'link', from, to, key, typeKey, onDelete }, to)
    const names = to.map((type) => type.name)
    const parts = [
      `to: ${typeKey ? `[${names}]` : names}, fields: [${key.name}], inverse: ${inverses[0].name}, onDelete: ${onDelete}`,
      typeKey && `type: ${typeKey.name}, values: { ${to.map((type) => `${type.name}: "${linkTag(type)}"`)} }`,
      from.storage === 'variant' && `only: ${from.name}`,
    ]
    tableOf(from).annotations.push(`link(${name}, ${parts.filter(Boolean).join(', ')})`)
    return {}
  },
}
