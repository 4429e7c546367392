// The tables, columns and keys that the Prisma schema declares.
import type { Declaration } from '../annotations/attach.ts'
import type { DocComment } from '../annotations/doc-comment.ts'
import { appendTo } from '../collections.ts'
import type { PrismaField, PrismaIndex, PrismaKey, PrismaModel } from '../datamodel.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { isGenerator } from '../generators.ts'
import type { SchemaStatement } from '../source/scan.ts'
import type { Column, Table, UniqueKey } from '../types.ts'
import { builtInScalar } from '../value-types.ts'

export function readTables(draft: ModelDraft): void {
  const { models, indexes } = draft.schema.datamodel
  const indexesOf = new Map<string, PrismaIndex[]>()
  for (const index of indexes) if (index.type !== 'fulltext') appendTo(indexesOf, index.model, index)
  for (const model of models) draft.tables.set(model.name, readTable(draft, model, indexesOf.get(model.name) ?? []))
  for (const [name, { block, doc, members }] of draft.declarations) {
    if (block.keyword === 'enum' || draft.tables.has(name)) continue
    for (const ignored of [doc, ...[...members.values()].map((member) => member.doc)])
      rejectAnnotations(draft, name, ignored)
  }
}

/** What is left out of the API can take no annotation but `hidden`. */
export function rejectAnnotations(draft: ModelDraft, subject: string, doc: DocComment): void {
  for (const annotation of doc.annotations)
    if (annotation.name !== 'hidden')
      draft.reject(annotation, `${subject} is not part of the API, so this has no effect.`, 'Remove the annotation.')
}

export function columnsNamed(table: Table, names: readonly string[]): Column[] | undefined {
  const columns = names.flatMap((name) => table.columns.find((column) => column.name === name) ?? [])
  return columns.length === names.length ? columns : undefined
}

function readTable(draft: ModelDraft, model: PrismaModel, indexes: readonly PrismaIndex[]): Table {
  const declaration = draft.declarationOf(model.name)
  const table: Table = {
    name: model.name,
    dbName: model.dbName ?? model.name,
    schema: model.schema ?? undefined,
    kind: declaration.block.keyword === 'view' ? 'view' : 'table',
    columns: [],
    key: [],
    uniques: [],
    indexes: [],
    uncreatable: hasUnwritableRequiredColumn(model, declaration),
    location: declaration.block.location,
  }
  const stored = model.fields.filter((field) => field.kind === 'scalar' || field.kind === 'enum')
  patch(table, { columns: stored.map((field) => readColumn(draft, table, field)) })

  const uniques = uniqueKeys(model, table)
  const key = uniques.find(({ columns }) => columns.every((column) => !column.nullable))
  patch(table, {
    key: key?.columns ?? [],
    uniques: key ? [key, ...uniques.filter((other) => other !== key)] : uniques,
    indexes: indexes.map((index) => leadingColumns(table, index)).filter((columns) => columns.length > 0),
  })
  return table
}

function readColumn(draft: ModelDraft, table: Table, field: PrismaField): Column {
  const enumType = field.kind === 'enum' ? draft.enums.get(field.type) : undefined
  return {
    table,
    name: field.name,
    dbName: field.dbName ?? field.name,
    type: {
      scalar: builtInScalar(field.type) ?? 'Enum',
      list: field.isList,
      native: field.nativeType ? { name: field.nativeType[0], args: [...field.nativeType[1]] } : undefined,
      enum: enumType,
    },
    nullable: !field.isRequired,
    default: field.hasDefaultValue
      ? readDefault(exactNumbers(draft, table, field) ?? structuredClone(field.default))
      : undefined,
    updatedAt: field.isUpdatedAt,
    location: draft.memberOf(table.name, field.name).location,
  }
}

/** Prisma reports a numeric default rounded to some 16 digits, while its client stores what the schema's text has. */
function exactNumbers(draft: ModelDraft, table: Table, field: PrismaField): unknown {
  const statement = draft.declarationOf(table.name).members.get(field.name)?.statement
  if (!statement || isFunctionCall(field.default) || (field.type !== 'Decimal' && field.type !== 'Float'))
    return undefined
  const written = statement.tokens.map(({ text }) => text).join('')
  const argument = /@default\((?:value:)?(\[[^\]]*|[^,)]*)/.exec(written)?.[1] ?? ''
  const texts = argument.match(/-?\d*\.?\d+(e[+-]?\d+)?/gi) ?? []
  if (texts.length !== [field.default].flat().length) return undefined
  const numbers = field.type === 'Float' ? texts.map(Number) : texts
  return field.isList ? numbers : numbers[0]
}

/** Prisma gives a function such as `now()` as an object, and a constant as itself. */
const isFunctionCall = (value: unknown): value is { name: string; args: unknown[] } =>
  typeof value === 'object' && value !== null && 'name' in value && 'args' in value

const readDefault = (value: unknown): Column['default'] =>
  isFunctionCall(value) ? { kind: 'function', ...value } : { kind: 'value', value }

function uniqueKeys(model: PrismaModel, table: Table): UniqueKey[] {
  const single = (field: PrismaField): PrismaKey => ({ name: null, fields: [field.name] })
  const declared = [
    ...model.fields.filter((field) => field.isId).map(single),
    ...(model.primaryKey ? [model.primaryKey] : []),
    ...model.fields.filter((field) => field.isUnique).map(single),
    ...model.uniqueIndexes,
  ]
  const keys = new Map<string, UniqueKey>()
  for (const { name, fields } of declared) {
    const columns = columnsNamed(table, fields)
    const signature = fields.toSorted().join()
    const clientName = fields.length > 1 && name ? name : fields.join('_')
    if (columns && !keys.has(signature)) keys.set(signature, { name: clientName, columns })
  }
  return [...keys.values()]
}

/** An index still serves the columns before its first ignored one. */
function leadingColumns(table: Table, index: PrismaIndex): Column[] {
  const leading: Column[] = []
  for (const { name } of index.fields) {
    const column = table.columns.find((candidate) => candidate.name === name)
    if (!column) break
    leading.push(column)
  }
  return leading
}

/** Prisma Client runs no generator for a field that it ignores. */
function hasDatabaseDefault({ tokens }: SchemaStatement): boolean {
  const defaultIndex = tokens.findIndex(({ text }) => text === '@default')
  return (
    defaultIndex >= 0 &&
    !tokens.some(({ text }, index) => index > defaultIndex && isGenerator(text) && tokens[index + 1]?.text === '(')
  )
}

/** Whether an insert needs a value for a column that Prisma ignores or does not support. */
function hasUnwritableRequiredColumn(model: PrismaModel, { members }: Declaration): boolean {
  const present = new Set(model.fields.filter((field) => field.kind !== 'unsupported').map((field) => field.name))
  return [...members.values()].some(({ statement, kind }) => {
    if (kind !== 'scalar' || present.has(statement.name) || hasDatabaseDefault(statement)) return false
    const attributes = statement.tokens.findIndex((token) => token.text.startsWith('@'))
    const type = attributes < 0 ? statement.tokens : statement.tokens.slice(0, attributes)
    return !type.some(({ text }) => text === '?' || text === '[')
  })
}
