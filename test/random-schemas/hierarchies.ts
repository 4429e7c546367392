// The types of a schema, under each strategy. stored.ts checks that rows keep to them.
import type { Chance } from '../fixtures/random/values.ts'
import { type Blueprint, descendants, type Strategy, type Type, tableOf } from './blueprint.ts'

export const HIERARCHY_ANNOTATIONS = ['variant', 'only', 'discriminator', 'base', 'implements', 'abstract']
export const STRATEGIES: Strategy[] = ['one table', 'table per type', 'mixed tables', 'table per concrete type']

export function addNumber(blueprint: Blueprint, chance: Chance, owner: Type, required = true) {
  return blueprint.addField(owner, blueprint.newName('num'), 'Int', {
    required,
    default: required && chance.percent(60) ? '1' : undefined,
    draw: () => chance.between(0, 9),
  })
}

/** A model whose rows can be made with no input of their own, as a join row's must be. */
export function addBareModel(blueprint: Blueprint, name: string) {
  const type = blueprint.addType(name, 'table')
  blueprint.addField(type, 'id', 'Int', { role: 'id', required: true, default: 'autoincrement()' })
  blueprint.addField(type, 'code', 'String', { role: 'code', required: true, unique: true, default: 'uuid()' })
  return type
}

function addSubtypes(blueprint: Blueprint, chance: Chance, root: Type, strategy: Strategy) {
  const storage = () => {
    if (strategy === 'mixed tables') return chance.pick(['variant', 'table'] as const)
    return strategy === 'one table' ? 'variant' : 'table'
  }
  const [first] = ['Red', 'Tan'].map((prefix) => blueprint.addType(prefix + root.name, storage(), root))
  if (strategy !== 'table per concrete type' && chance.percent(40)) {
    blueprint.addType(`Big${root.name}`, storage(), first)
    first.abstract = chance.percent(30)
  }
  root.abstract = strategy === 'table per concrete type' || chance.percent(50)
}

function annotate(blueprint: Blueprint, chance: Chance, root: Type, strategy: Strategy) {
  const family = descendants(root)
  const given = (parts: Record<string, unknown>) =>
    Object.entries(parts)
      .flatMap(([name, value]) => (value ? [`, ${name}: ${value}`] : []))
      .join('')
  const value = ({ tag }: Type) => JSON.stringify(tag)
  if (strategy !== 'table per type' || chance.percent(50)) {
    const scalar = chance.pick(['String', 'Int'] as const)
    const { name } = blueprint.addField(root, blueprint.newName('kind'), scalar, {
      role: 'discriminator',
      required: true,
      hidden: true,
    })
    for (const [index, type] of family.entries())
      if (!type.abstract) type.tag = scalar === 'Int' ? index + 1 : `t${index}`
    root.annotations.push(`discriminator(${name}${given({ value: value(root) })})`)
  }
  for (const type of family) {
    const { name, parent, abstract } = type
    if (type.storage === 'variant') {
      const base = parent.storage === 'variant' && parent.name
      tableOf(type).annotations.push(`variant(${name}${given({ value: value(type), base, abstract })})`)
      continue
    }
    if (parent) type.annotations.push(`base(${parent.name}${given({ value: value(type) })})`)
    if (abstract) type.annotations.push('abstract')
  }
}

export function drawHierarchy(blueprint: Blueprint, chance: Chance, name: string, strategy: Strategy) {
  const root = blueprint.addType(name, strategy === 'table per concrete type' ? 'interface' : 'table')
  const [scalar, generated] = chance.percent(75)
    ? (['Int', 'autoincrement()'] as const)
    : (['String', 'uuid()'] as const)
  blueprint.addField(root, 'id', scalar, { role: 'id', required: true, default: generated })
  blueprint.addField(root, 'code', 'String', { role: 'code', required: true, unique: true })
  if (strategy !== 'no subtypes') addSubtypes(blueprint, chance, root, strategy)
  if (root.storage === 'interface') for (const type of root.subtypes) type.annotations.push(`implements(${name})`)
  else if (strategy !== 'no subtypes') annotate(blueprint, chance, root, strategy)

  for (const type of descendants(root)) addNumber(blueprint, chance, type, type === root || chance.percent(60))
  if (chance.percent(40))
    blueprint.addField(chance.pick(descendants(root)), blueprint.newName('slot'), 'Int', {
      unique: true,
      draw: () => chance.between(0, 20),
    })
}
