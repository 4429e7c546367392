// One description of a hierarchy, as a schema under each inheritance strategy.
import { beforeEach } from 'vitest'
import { quote } from '../fixtures/rows.ts'
import { dialects, type RequestOptions, type Setup, useGateway } from '../support/index.ts'
import { mutate } from './support.ts'

const STRATEGIES = ['one table', 'table per type', 'tagged tables', 'table per concrete type'] as const
export type Strategy = (typeof STRATEGIES)[number]

export const everyStrategy = dialects.flatMap((dialect) => STRATEGIES.map((strategy) => ({ dialect, strategy })))

/** A row can be converted, and a foreign key can point at the base, only where there is a base table. */
export const withBaseTable = everyStrategy.filter(({ strategy }) => strategy !== 'table per concrete type')

interface Hierarchy {
  name: string
  annotations?: string
  /** Besides `id`. */
  fields?: string
  /** Each subtype's own fields. A type that ends in `!` is required in that subtype. */
  subtypes: Record<string, string[]>
}

const model = (annotations: string, name: string, fields: string[]) =>
  `${annotations}\nmodel ${name} {\n${fields.join('\n')}\n}\n`.replace(/\n\s*\n/g, '\n')

const asVariantField = (variant: string, field: string) =>
  `/// @api.only(${variant}${field.includes('!') ? ', required: true' : ''})\n${field.replace('!', '?')}`

export function hierarchy(strategy: Strategy, { name, annotations = '', fields = '', subtypes }: Hierarchy): string {
  const entries = Object.entries(subtypes)
  const ownFields = (own: string[]) => own.map((field) => field.replace('!', ''))
  if (strategy === 'table per concrete type')
    return entries
      .map(([subtype, own]) =>
        model(`${annotations}\n/// @api.implements(${name})`, subtype, ['id Int @id', fields, ...ownFields(own)]),
      )
      .join('')

  const isTagged = strategy !== 'table per type'
  const head = `${annotations}\n/// @api.abstract${isTagged ? '\n/// @api.discriminator(kind)' : ''}`
  const shared = ['id Int @id', isTagged ? 'kind String' : '', fields]
  if (strategy === 'one table')
    return model([head, ...entries.map(([subtype]) => `/// @api.variant(${subtype})`)].join('\n'), name, [
      ...shared,
      ...entries.flatMap(([subtype, own]) => own.map((field) => asVariantField(subtype, field))),
    ])

  const toBase = `base ${name} @relation("Base", fields: [id], references: [id], onDelete: Cascade)`
  return [
    model(head, name, [...shared, ...entries.map(([subtype]) => `as${subtype} ${subtype}? @relation("Base")`)]),
    ...entries.map(([subtype, own]) =>
      model(`/// @api.base(${name})`, subtype, ['id Int @id', toBase, ...ownFields(own)]),
    ),
  ].join('')
}

/** The Prisma model that holds a subtype's own fields. */
export const modelOf = (strategy: Strategy, base: string, subtype: string) =>
  strategy === 'one table' ? base : subtype

/** One gateway for the enclosing `describe`. Each test starts with just the rows that these mutation fields create. */
export function useRows(setup: Setup, fields: string, options: RequestOptions = {}) {
  const api = useGateway(setup)
  beforeEach(async () => {
    const tables = api.model.tables.filter((table) => table !== api.model.changeLog?.table)
    const names = tables.map(({ dbName }) => quote(dbName))
    // PostgreSQL checks foreign keys at the end of a statement, so one statement can empty the tables in any order.
    await api.exec(
      api.dialect === 'sqlite'
        ? `PRAGMA foreign_keys = OFF; BEGIN; ${names.map((name) => `DELETE FROM ${name};`).join('')} COMMIT`
        : `WITH ${names.map((name, index) => `d${index} AS (DELETE FROM ${name})`)} SELECT`,
    )
    await mutate(api, fields, options)
  })
  return api
}
