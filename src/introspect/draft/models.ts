// Tables to models and types to enums: their names, columns and indexes.

import { type DbColumn, type DbEnum, type DbObject, type DbTable, objectLabel } from '../../db/catalog.ts'
import { RESERVED_TYPES } from '../../model/names.ts'
import type { ValueType } from '../../model/types.ts'
import { builtInScalar } from '../../model/value-types.ts'
import { type DocumentBlock, type DocumentMember, findAttribute, typeName } from '../text/document.ts'
import { databaseName } from '../text/existing.ts'
import type { DraftEnum, DraftField, DraftModel, DraftSchema } from './types.ts'
import { pascal, reserveName, singular, splitWords, startingWithLetter } from './words.ts'

const RESERVED = new Set([...RESERVED_TYPES, 'Unsupported', 'Prisma', 'PrismaClient'])

export function draftModels(draft: DraftSchema, tables: DbTable[], enums: DbEnum[], defaultSchema?: string): void {
  const { existing } = draft
  const taken = new Set(existing.document.blocks.map((block) => block.name))
  const names = new Map<DbObject, string>()
  // Where two objects would get the same name, the one in the default schema gets it.
  const inOtherSchema = (object: DbObject): number => Number(object.schema !== defaultSchema)
  for (const object of [...tables, ...enums].sort((a, b) => inOtherSchema(a) - inOtherSchema(b))) {
    const noun = 'values' in object ? 'enum' : 'model'
    const words = startingWithLetter(splitWords(object.name), noun)
    const singularWords = singular(words)
    const inSchema = inOtherSchema(object)
      ? [startingWithLetter([...splitWords(object.schema ?? ''), ...singularWords], noun)]
      : []
    const candidates = [singularWords, ...inSchema, noun === 'enum' ? [...singularWords, noun] : words]
      .map(pascal)
      .map((name) => (RESERVED.has(name) ? name + pascal([noun]) : name))
    names.set(object, existing.blockFor(object)?.name ?? reserveName(taken, candidates))
  }
  const nameOf = (object: DbObject): string => names.get(object) ?? object.name
  for (const source of enums) draft.enums.push(draftEnum(draft, source, nameOf(source)))
  for (const table of tables) draft.models.push(draftModel(draft, table, nameOf(table)))
}

function draftEnum({ existing }: DraftSchema, source: DbEnum, name: string): DraftEnum {
  const previous = existing.blockFor(source)
  const isName = (value: string): boolean => /^[a-z]\w*$/i.test(value) && !/^(true|false|null)$/.test(value)
  const taken = new Set([...source.values.filter(isName), ...(previous?.members ?? []).map((member) => member.name)])
  const valueName = (value: string): string => {
    if (isName(value) && !previous?.members.some((member) => member.name === value)) return value
    const snakeCase = startingWithLetter(splitWords(value), 'value').join('_')
    return reserveName(taken, [
      isName(snakeCase) && value !== value.toUpperCase() ? snakeCase : snakeCase.toUpperCase(),
    ])
  }
  const values = source.values.map(
    (value) => [value, existing.memberFor(previous, value)?.name ?? valueName(value)] as const,
  )
  return { source, name, values: new Map(values) }
}

function draftModel(draft: DraftSchema, table: DbTable, name: string): DraftModel {
  const previous = draft.existing.blockFor(table)
  const fields: DraftField[] = []
  for (const column of table.columns) {
    const member = draft.existing.memberFor(previous, column.name)
    const reason = member ? undefined : draft.backend.reasonToOmitColumn?.(column)
    if (reason) {
      draft.notes.push(`Left out the column ${JSON.stringify(column.name)} of ${objectLabel(table)}: ${reason}.`)
    } else fields.push(draftField(draft, column, member))
  }
  const stem = name.replace(/Model$/, '')
  const noun = startingWithLetter(splitWords(RESERVED.has(stem) ? stem : name), 'model')
  const model: DraftModel = {
    table,
    name,
    noun,
    previous,
    fields,
    indexes: [],
    outgoing: [],
    incoming: [],
    remarks: [],
  }
  if (table.kind !== 'view') addIndexes(draft, model)
  return model
}

function draftField(draft: DraftSchema, column: DbColumn, previous: DocumentMember | undefined): DraftField {
  const { backend } = draft
  const values = draft.enums.find(({ source }) => source === column.enum)
  const type = column.enum && !values ? undefined : backend.columnType(column)
  // Where the database fills in any integer key, the existing schema says whether that is meant.
  const isDeclaredWithoutDefault =
    backend.autoincrementsEveryIntegerKey && previous && !findAttribute(previous, '@default')
  const autoincrement = column.autoincrement && !isDeclaredWithoutDefault
  const field = { column, previous, name: previous?.name ?? '', type, enum: values, autoincrement }
  if (!previous || (backend.enforcesColumnTypes && type)) return field

  // The database does not dictate a type, so the user's is kept if it can read the column.
  const userEnum = draft.existing.document.blocks.find(
    (block) => block.keyword === 'enum' && block.name === typeName(previous),
  )
  const scalar = userEnum ? 'Enum' : builtInScalar(typeName(previous))
  const chosen: ValueType | undefined = scalar && { scalar, list: column.list }
  if (!chosen || backend.typeCompatibility(chosen, column) === 'incompatible') return field
  return { ...field, type: chosen, enum: userEnum && enumOfBlock(userEnum) }
}

const enumOfBlock = ({ name, members }: DocumentBlock): DraftField['enum'] => ({
  name,
  values: new Map(members.map((member) => [databaseName(member), member.name])),
})

function addIndexes({ notes }: DraftSchema, model: DraftModel): void {
  const seen = new Set<string>()
  for (const index of model.table.indexes) {
    const fields = index.parts.flatMap((part) => model.fields.filter((field) => field.column.name === part.name))
    const signature = JSON.stringify([
      index.kind,
      index.kind === 'index' && index.name,
      index.parts.map((part) => part.name),
    ])
    const reason =
      (index.partial && 'it is partial') ||
      (fields.length < index.parts.length && 'it is on an expression') ||
      ((seen.has(signature) || new Set(fields).size < fields.length) && 'it repeats another, or a column')
    if (reason)
      notes.push(`Left out the index ${JSON.stringify(index.name)} of ${objectLabel(model.table)}: ${reason}.`)
    else {
      seen.add(signature)
      model.indexes.push({ index, fields })
    }
  }
}
