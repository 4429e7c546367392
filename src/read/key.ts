// Parses a `by` argument, which names one row by a unique key or by its node id.

import { badInput } from '../model/errors.ts'
import type { ApiType, Entity, Model, ScalarField } from '../model/types.ts'
import { entriesOf } from '../sql/filter/arguments.ts'

/** Its values are as they were given, so in a plan they may be slots. */
export type KeyArgument =
  | { readonly kind: 'nodeId'; readonly type: ApiType; readonly nodeId: unknown }
  | {
      readonly kind: 'fields'
      readonly type: Entity
      readonly fields: readonly ScalarField[]
      readonly values: readonly unknown[]
    }

export function parseKey(model: Model, type: ApiType, input: unknown, path: string): KeyArgument {
  const entries = entriesOf(input, path).filter(([, value]) => value !== null)
  const given = new Map(entries)
  const [only] = entries.length === 1 ? entries : []
  if (only?.[0] === 'nodeId') return { kind: 'nodeId', type, nodeId: only[1] }

  if (type.kind !== 'entity') {
    const member = only && model.types.get(only[0])
    if (only && member) return parseKey(model, member, only[1], `${path}.${only[0]}`)
    const names = type.members.map((known) => known.name).join(', ')
    throw badInput(`${path} must give nodeId, or the key of exactly one type of ${type.name}: ${names}.`)
  }
  const fields = type.lookups.find((key) => key.length === given.size && key.every((field) => given.has(field.name)))
  if (fields) return { kind: 'fields', type, fields, values: fields.map((field) => given.get(field.name)) }
  const keys = type.lookups.map((key) => key.map((field) => field.name).join(' and '))
  const got = entries.map(([name]) => name).join(' and ') || 'no value'
  throw badInput(
    `${path} must give exactly one key of ${type.name}, not ${got}. Its keys are: ${[...keys, 'nodeId'].join('; ')}.`,
  )
}
