// The keys by which other subgraphs may name a row.
import { formatValue, parseValue } from '../../db/values.ts'
import { badInput } from '../../model/errors.ts'
import type { Entity, ScalarField } from '../../model/types.ts'
import type { KeyArgument } from '../../read/key.ts'
import { type InputObject, isInputObject } from '../../sql/filter/arguments.ts'

type Fields = readonly ScalarField[]

/** The identity comes first. A nullable key is left out: it cannot name every row, yet a router might choose it. */
function fieldKeys(entity: Entity): Fields[] {
  const byNames = new Map<string, Fields>()
  for (const fields of [entity.identity, ...entity.lookups]) {
    const names = String(fields.map(({ name }) => name).sort())
    const isUsable = fields.every((field) => !field.nullable && entity.fields.get(field.name) === field)
    if (isUsable && !byNames.has(names)) byNames.set(names, fields)
  }
  return [...byNames.values()]
}

export const keySelections = (entity: Entity): string[] => [
  ...fieldKeys(entity).map((fields) => fields.map(({ name }) => name).join(' ')),
  'nodeId',
]

/** Makes the parser of one item of `_entities(representations:)`. `entities` is keyed by GraphQL name. */
export function representationParser(
  entities: ReadonlyMap<string, Entity>,
): (given: unknown, index: number) => KeyArgument {
  const keys = new Map([...entities.values()].map((entity) => [entity, fieldKeys(entity)]))
  return (representation, index) => {
    const given: InputObject = isInputObject(representation) ? representation : {}
    const type = typeof given.__typename === 'string' ? entities.get(given.__typename) : undefined
    const path = `_entities(representations[${index}])`
    if (!type) throw badInput(`${path} must have the "__typename" of an entity, not ${formatValue(given.__typename)}.`)
    const has = (name: string): boolean => Object.hasOwn(given, name) && given[name] !== null
    const fields = keys.get(type)?.find((key) => key.every(({ name }) => has(name)))
    if (fields)
      return { kind: 'fields', type, fields, values: fields.map((field) => parseValue(field.type, given[field.name])) }
    if (has('nodeId')) return { kind: 'nodeId', type, nodeId: given.nodeId }
    throw badInput(`${path} must give a key of ${given.__typename}. Its keys are: ${keySelections(type).join('; ')}.`)
  }
}
