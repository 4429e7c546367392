// What a column gets when an insert leaves it out: the same as from Prisma Client.

import { randomUUID } from 'node:crypto'
import { createRequire } from 'node:module'
import { parseJson } from '../../db/json.ts'
import { fromPrisma } from '../../db/prisma-values.ts'
import { parseDecimal, parseValue } from '../../db/values.ts'
import { cached } from '../../model/collections.ts'
import { type Generator, isGenerator } from '../../model/generators.ts'
import type { Column } from '../../model/types.ts'
import type { WriteSchema } from '../plan/write-schema.ts'

export type ColumnDefault =
  /** Null, for an optional column that has none. */
  | { readonly kind: 'constant'; readonly value: unknown; readonly isAlsoInDatabase: boolean }
  | { readonly kind: 'now' }
  | { readonly kind: 'generated'; readonly load: () => Promise<() => string> }
  /** Only the database can make it. */
  | { readonly kind: 'database' }

/** For the one package whose types an import does not find. */
const require = createRequire(import.meta.url)

/** The libraries that Prisma Client itself uses, each loaded when a schema first needs it. */
const GENERATORS: Record<Generator, (argument: number | undefined) => Promise<() => string>> = {
  uuid: async (version) => (version === 7 ? (await import('uuid')).v7 : randomUUID),
  cuid: async (version) => (version === 2 ? (await import('@paralleldrive/cuid2')).createId : require('@bugsnag/cuid')),
  ulid: async () => (await import('ulid')).ulid,
  async nanoid(length) {
    const { nanoid } = await import('nanoid')
    return () => nanoid(length)
  },
}

/** JSON's own null, which is written as a value. A plain null would be SQL's. */
export const JSON_NULL = Object.freeze({ toJSON: () => null })

function declaredConstant({ type }: Column, declared: unknown): unknown {
  if (type.scalar !== 'Json') return fromPrisma(type, declared)
  if (Array.isArray(declared)) return declared.map((item) => parseJson(String(item)))
  return parseJson(String(declared)) ?? JSON_NULL
}

/** `text` is the database's own constant. A kind of value whose text may mislead is never taken for the same. */
function isSameConstant({ type }: Column, value: unknown, text: string | undefined): boolean {
  if (text === undefined || type.list) return false
  if (type.enum) return type.enum.values.some(({ name, stored }) => name === value && stored === text)
  switch (type.scalar) {
    case 'String':
      return value === text
    case 'Boolean':
      return text === String(value) || text === String(Number(value))
    case 'Int':
    case 'BigInt':
    case 'Float':
    case 'Decimal':
      return parseDecimal(text) === parseDecimal(String(value))
    default:
      return false
  }
}

function columnDefault(schema: WriteSchema, column: Column): ColumnDefault {
  const declared = column.default
  const { hasDefault, constantDefault, deniesInsert, deniesNull } = schema.column(column)
  if (hasDefault && deniesInsert) return { kind: 'database' }
  if (declared?.kind === 'value') {
    const value = declaredConstant(column, declared.value)
    return { kind: 'constant', value, isAlsoInDatabase: isSameConstant(column, value, constantDefault) }
  }
  if (column.updatedAt || declared?.name === 'now') return { kind: 'now' }
  if (declared && isGenerator(declared.name)) {
    const [{ name, args }, library] = [declared, GENERATORS[declared.name]]
    let loading: Promise<() => string> | undefined
    const argument = name === 'ulid' || args[0] === undefined ? undefined : Number(args[0])
    return { kind: 'generated', load: () => (loading ??= library(argument)) }
  }
  // A null list reads as an empty one, and is what Prisma Client leaves.
  if (column.type.list && !declared && !hasDefault)
    return { kind: 'constant', value: [], isAlsoInDatabase: !deniesNull }
  if (declared || hasDefault || !column.nullable) return { kind: 'database' }
  return { kind: 'constant', value: null, isAlsoInDatabase: true }
}

const bySchema = cached((schema: WriteSchema) => cached((column: Column) => columnDefault(schema, column)))

export const defaultOf = (schema: WriteSchema, column: Column): ColumnDefault => bySchema(schema)(column)

/** An instant as the column can hold it. */
export const timestampFor = (column: Column, now: string): unknown => parseValue(column.type, now)

/** Gives the function that makes the default, or undefined where only the database can. */
export async function defaultMaker(
  schema: WriteSchema,
  column: Column,
  now: string,
): Promise<(() => unknown) | undefined> {
  const found = defaultOf(schema, column)
  switch (found.kind) {
    case 'constant':
      return () => found.value
    case 'now':
      return () => timestampFor(column, now)
    case 'generated':
      return found.load()
    case 'database':
      return undefined
  }
}

/** In an update's values: the database is to make the column's default anew. */
export const DATABASE_DEFAULT = Symbol('default')

/** The value with which an update sets the column to its default. */
export async function resetValue(schema: WriteSchema, column: Column, now: string): Promise<unknown> {
  const make = await defaultMaker(schema, column, now)
  return make ? make() : column.default || schema.column(column).hasDefault ? DATABASE_DEFAULT : null
}
