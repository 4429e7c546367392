// What must be true of an operation that was refused.
import assert from 'node:assert/strict'
import type { Result } from '../support/index.ts'
import type { Blueprint, Claims } from './blueprint.ts'
import type { State, Tables } from './stored.ts'

const CODES = [
  'BAD_USER_INPUT',
  'NOT_FOUND',
  'UNIQUE_VIOLATION',
  'FOREIGN_KEY_VIOLATION',
  'VERSION_CONFLICT',
  'RULE_VIOLATION',
  'FORBIDDEN',
]

/** `id` is left out, since a hidden one shares its name with those that are shown. */
function hiddenNames({ types, fields, navigations }: Blueprint) {
  const named = [...types, ...fields, ...navigations]
  const hidden = named.filter((item) => item.hidden || ('owner' in item && item.owner.hidden)).map(({ name }) => name)
  const renamed = [...types, ...fields].filter(({ name, stored }) => name !== stored).map(({ stored }) => stored)
  return [...hidden, ...renamed].filter((name) => name !== 'id' && name !== 'code')
}

/** Texts that only hidden columns hold. Numbers and short texts could be in a message by chance. */
function hiddenValues(blueprint: Blueprint, { rows }: State) {
  const valuesWhere = (hidden: boolean) =>
    rows.flatMap(({ type, values }) =>
      blueprint
        .fieldsOf(type)
        .filter((field) => !!(field.hidden || type.hidden) === hidden)
        .map(({ name }) => values[name]),
    )
  const shown = new Set(valuesWhere(false))
  return valuesWhere(true).filter((value) => typeof value === 'string' && value.length > 5 && !shown.has(value))
}

interface Refusal {
  readonly operation: string
  readonly claims: Claims
  readonly result: Result
  readonly before: State
  readonly after: Tables
}

export function checkRefusal(blueprint: Blueprint, { operation, claims, result, before, after }: Refusal) {
  const secrets = blueprint.behaviours.flatMap((behaviour) => behaviour.secrets?.(before, claims) ?? [])
  assert.deepEqual(after, before.tables, 'a refused operation changed the tables')
  assert(
    Object.values(result.data ?? {}).every((value) => value === null),
    'a refused operation gave data',
  )
  for (const { message, extensions } of result.errors) {
    assert(CODES.includes(extensions.code), `the code is ${extensions.code}`)
    assert.doesNotMatch(message, /undefined|\[object/)
    const told = JSON.stringify([message, extensions])
    for (const name of hiddenNames(blueprint))
      assert(!new RegExp(`\\b${name}\\b`).test(told), `the error names ${name}`)
    for (const value of [...hiddenValues(blueprint, before), ...secrets])
      assert(!told.includes(value) || operation.includes(value), `the error quotes ${value}`)
  }
}
