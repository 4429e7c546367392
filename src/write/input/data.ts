// A `data` argument, sorted into column values, increments and relations.

import { stringifyJson } from '../../db/json.ts'
import type { ApiType, Column, Entity, Field, Navigation, ScalarField } from '../../model/types.ts'
import { entriesOf, type InputObject } from '../../sql/filter/arguments.ts'
import { isCounter } from '../counters.ts'
import { refusal } from '../errors.ts'
import { isA } from '../facts.ts'
import { home } from '../stored.ts'
import type { Work } from '../work.ts'
import { type Destination, inputValue } from './value.ts'

export interface Relation {
  readonly navigation: Navigation
  readonly input: unknown
  readonly place: string
}

export interface Data {
  readonly values: Map<Column, unknown>
  readonly increments: (Destination & { readonly amount: unknown })[]
  readonly relations: Relation[]
  /** Every field that the input names, for their access rules. */
  readonly fields: Set<Field>
  ref?: string
}

export const emptyData = (): Data => ({ values: new Map(), increments: [], relations: [], fields: new Set() })

/** A `create` input, with its type settled. */
export interface Draft {
  readonly leaf: Entity
  readonly input: InputObject
  readonly place: string
}

/** An input for an interface or a union names the type: `{ Car: { … } }`. */
export function draftOf(type: ApiType, input: unknown, place: string): Draft {
  if (type.kind === 'entity' && type.subtypes.length === 0) return { leaf: type, input: input as InputObject, place }
  const named = entriesOf(input, place).filter(([name, value]) => value !== null && name !== '_')
  const leaf = type.leaves.find(({ name }) => name === named[0]?.[0])
  if (leaf && named.length === 1) return { leaf, input: named[0]?.[1] as InputObject, place: `${place}.${leaf.name}` }
  const names = type.leaves.map(({ name }) => name).join(', ')
  throw refusal('BAD_USER_INPUT', { type, place }, `Name exactly one type of ${type.name}: ${names}.`)
}

const unfit = ({ leaf, name, place }: Destination, problem: string): Error =>
  refusal('BAD_USER_INPUT', { type: leaf, field: name, place }, `${leaf.name}.${name} ${problem}`)

export function readData(work: Work, leaf: Entity, input: unknown, place: string, data: Data = emptyData()): Data {
  const assigned = new Set<Column>()
  const assign = (field: ScalarField, name: string, input: unknown): void => {
    const destination = { leaf, field, name, place: `${place}.${name}` }
    // Embeds share an input type, which may have a part that this one keeps to itself.
    if (field.readonly) throw unfit(destination, 'is read-only. Leave it out.')
    const column = home(leaf, field.column)
    const value = inputValue(work, input, destination)
    if (assigned.has(column) && stringifyJson(data.values.get(column)) !== stringifyJson(value))
      throw unfit(destination, 'reads a column that another field gives a different value. Give one of them.')
    assigned.add(column)
    data.values.set(column, value)
  }
  for (const [name, value] of entriesOf(input, place)) {
    const field = leaf.fields.get(name)
    if (field) data.fields.add(field)
    if (field?.kind === 'scalar') assign(field, name, value)
    else if (field?.kind === 'navigation')
      data.relations.push({ navigation: field, input: value, place: `${place}.${name}` })
    else if (field) {
      const cleared = [...field.fields.values()]
        .filter((part) => !part.readonly && !part.hidden)
        .map((part): [string, unknown] => [part.name, null])
      for (const [partName, part] of value === null ? cleared : entriesOf(value, place)) {
        const target = field.fields.get(partName)
        if (target) assign(target, `${name}.${partName}`, part)
      }
    } else if (value === null) continue
    else if (name === '_ref') data.ref = value as string
    else if (name === '_increment') readIncrements(leaf, leaf.fields, value, `${place}._increment`, data)
  }
  const fixed = data.increments.find(({ field }) => !isCounter(work.model, field))
  if (fixed) throw unfit(fixed, 'is read-only, a key or a position, and cannot be added to.')
  // After the shared fields, so that a subtype's own part wins.
  for (const [name, part] of entriesOf((input as InputObject)._as ?? {}, place)) {
    const narrower = work.model.types.get(name)
    if (part !== null && narrower && isA(leaf, narrower)) readData(work, leaf, part, `${place}._as.${name}`, data)
  }
  return data
}

function readIncrements(
  leaf: Entity,
  fields: ReadonlyMap<string, Field>,
  input: unknown,
  place: string,
  data: Data,
  prefix = '',
): void {
  for (const [name, amount] of entriesOf(input, place)) {
    const field = fields.get(name)
    if (!field || amount === null) continue
    data.fields.add(field)
    if (field.kind === 'embedded') readIncrements(leaf, field.fields, amount, `${place}.${name}`, data, `${name}.`)
    else
      data.increments.push({
        leaf,
        field: field as ScalarField,
        name: prefix + name,
        place: `${place}.${name}`,
        amount,
      })
  }
}
