// One row's `data`, sorted into column values, increments and relations. `readonly` is checked here, as a rule on input.

import type { Dialect } from '../../db/dialect.ts'
import type { ApiType, Column, Entity, Field, Model, Navigation, ScalarField } from '../../model/types.ts'
import { entriesOf, type InputObject, isInputObject } from '../../sql/filter/arguments.ts'
import { canonicalColumn, sameValue } from '../changes/snapshot.ts'
import { invalidValue, type ValueDestination, validValue } from '../constraints/validation.ts'
import { writeError } from '../errors.ts'
import { isA } from '../plan/columns.ts'
import { isCounter } from '../plan/input-fields.ts'

export interface RelationInput {
  readonly navigation: Navigation
  readonly input: unknown
  readonly path: string
}

export interface RowInput {
  readonly values: Map<Column, unknown>
  readonly increments: (ValueDestination & { readonly amount: unknown })[]
  readonly relations: RelationInput[]
  /** Every field that the input names, for their access rules. */
  readonly fields: Set<Field>
  ref?: string
}

export const emptyRowInput = (): RowInput => ({ values: new Map(), increments: [], relations: [], fields: new Set() })

/** GraphQL has checked the input's shape, so anything else is a null. */
export const asObject = (input: unknown): InputObject => (isInputObject(input) ? input : {})

/** The input for a new row, with its type decided. */
export interface CreateInput {
  readonly leaf: Entity
  readonly input: InputObject
  readonly path: string
}

/** An input for an interface or a union names the type: `{ Car: { … } }`. */
export function createInputOf(type: ApiType, input: unknown, path: string): CreateInput {
  if (type.kind === 'entity' && type.subtypes.length === 0) return { leaf: type, input: asObject(input), path }
  const [named, ...others] = entriesOf(input, path).filter(([name, value]) => value !== null && name !== '_')
  const leaf = type.leaves.find(({ name }) => name === named?.[0])
  if (leaf && others.length === 0) return { leaf, input: asObject(named?.[1]), path: `${path}.${leaf.name}` }
  const names = type.leaves.flatMap(({ name, hidden }) => (hidden ? [] : [name])).join(', ')
  throw writeError('BAD_USER_INPUT', { type, path }, `Name exactly one type of ${type.name}: ${names}.`)
}

interface Target {
  readonly model: Model
  readonly dialect: Dialect
}

export function parseRowInput(
  target: Target,
  leaf: Entity,
  input: unknown,
  path: string,
  parsed: RowInput = emptyRowInput(),
): RowInput {
  const assigned = new Set<Column>()
  const assign = (field: ScalarField, name: string, given: unknown): void => {
    const destination = { leaf, field, name, path: `${path}.${name}` }
    // Embeds share an input type, which may have a part that is read-only in this one.
    if (field.readonly) throw invalidValue(destination, (label) => `${label} is read-only. Leave it out.`)
    const column = canonicalColumn(leaf, field.column)
    const value = validValue(target.dialect, given, destination)
    if (assigned.has(column) && !sameValue(parsed.values.get(column), value))
      throw invalidValue(
        destination,
        (label) => `${label} reads a column that another field gives a different value. Give one of them.`,
      )
    assigned.add(column)
    parsed.values.set(column, value)
  }
  for (const [name, value] of entriesOf(input, path)) {
    const field = leaf.fields.get(name)
    if (field) parsed.fields.add(field)
    if (field?.kind === 'scalar') assign(field, name, value)
    else if (field?.kind === 'navigation')
      parsed.relations.push({ navigation: field, input: value, path: `${path}.${name}` })
    else if (field) {
      const writable = [...field.fields.values()].filter((part) => !part.readonly && !part.hidden)
      const parts =
        value === null ? writable.map((part): [string, unknown] => [part.name, null]) : entriesOf(value, path)
      for (const [partName, given] of parts) {
        const part = field.fields.get(partName)
        if (part) assign(part, `${name}.${partName}`, given)
      }
    } else if (name === '_ref' && typeof value === 'string') parsed.ref = value
    else if (name === '_increment' && value !== null)
      parseIncrements(leaf, leaf.fields, value, `${path}._increment`, parsed)
  }
  const fixed = parsed.increments.find(({ field }) => !isCounter(target.model, field))
  if (fixed) throw invalidValue(fixed, (label) => `${label} is read-only, a key or a position, and cannot be added to.`)
  // After the shared fields, so that a subtype's own part wins.
  const { _as: parts } = asObject(input)
  for (const [name, part] of parts ? entriesOf(parts, path) : []) {
    const narrower = target.model.types.get(name)
    if (part !== null && narrower && isA(leaf, narrower))
      parseRowInput(target, leaf, part, `${path}._as.${name}`, parsed)
  }
  return parsed
}

function parseIncrements(
  leaf: Entity,
  fields: ReadonlyMap<string, Field>,
  input: unknown,
  path: string,
  parsed: RowInput,
  prefix = '',
): void {
  for (const [name, amount] of entriesOf(input, path)) {
    const field = fields.get(name)
    if (!field || amount === null) continue
    parsed.fields.add(field)
    if (field.kind === 'embedded') parseIncrements(leaf, field.fields, amount, `${path}.${name}`, parsed, `${name}.`)
    else if (field.kind === 'scalar')
      parsed.increments.push({ leaf, field, name: prefix + name, path: `${path}.${name}`, amount })
  }
}
