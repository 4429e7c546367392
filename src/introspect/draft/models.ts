// Tables to models and types to enums: their names, columns and indexes.

import { type DbColumn, type DbEnum, type DbObject, type DbTable, objectLabel } from '../../db/catalog.ts'
import { RESERVED_TYPES } from '../../model/names.ts'
import type { Scalar } from '../../model/types.ts'
import { judgeFit, typeOfColumn } from '../column-types.ts'
import { databaseName } from '../text/existing.ts'
import { type Block, findAttribute, type Member, typeName } from '../text/syntax.ts'
import type { DraftEnum, DraftField, DraftModel, DraftSchema } from './types.ts'
import { pascal, reserveName, singular, spellable, splitWords } from './words.ts'

const SCALARS = ['String', 'Int', 'BigInt', 'Float', 'Decimal', 'Boolean', 'DateTime', 'Bytes', 'Json']
const RESERVED = new Set([...RESERVED_TYPES, 'Unsupported', 'Prisma', 'PrismaClient'])

export function draftModels(draft: DraftSchema, tables: DbTable[], enums: DbEnum[], defaultSchema?: string): void {
  const { existing } = draft
  const taken = new Set(existing.document.blocks.map((block) => block.name))
  const names = new Map<DbObject, string>()
  // Where two want one name, the default schema's has the first choice.
  const isAway = (object: DbObject): number => Number(object.schema !== defaultSchema)
  for (const object of [...tables, ...enums].sort((a, b) => isAway(a) - isAway(b))) {
    const noun = 'values' in object ? 'enum' : 'model'
    const whole = spellable(splitWords(object.name), noun)
    const one = singular(whole)
    const inSchema = isAway(object) ? [spellable([...splitWords(object.schema ?? ''), ...one], noun)] : []
    const candidates = [one, ...inSchema, noun === 'enum' ? [...one, noun] : whole]
      .map(pascal)
      .map((name) => (RESERVED.has(name) ? name + pascal([noun]) : name))
    names.set(object, existing.blockFor(object)?.name ?? reserveName(taken, candidates))
  }
  for (const source of enums) draft.enums.push(draftEnum(draft, source, names.get(source) as string))
  for (const table of tables) draft.models.push(draftModel(draft, table, names.get(table) as string))
}

function draftEnum({ existing }: DraftSchema, source: DbEnum, name: string): DraftEnum {
  const kept = existing.blockFor(source)
  const isName = (value: string): boolean => /^[a-z]\w*$/i.test(value) && !/^(true|false|null)$/.test(value)
  const taken = new Set([...source.values.filter(isName), ...(kept?.members ?? []).map((member) => member.name)])
  const spell = (value: string): string => {
    if (isName(value) && !kept?.members.some((member) => member.name === value)) return value
    const spelled = spellable(splitWords(value), 'value').join('_')
    return reserveName(taken, [isName(spelled) && value !== value.toUpperCase() ? spelled : spelled.toUpperCase()])
  }
  const values = source.values.map((value) => [value, existing.memberFor(kept, value)?.name ?? spell(value)] as const)
  return { source, name, values: new Map(values) }
}

function draftModel(draft: DraftSchema, table: DbTable, name: string): DraftModel {
  const kept = draft.existing.blockFor(table)
  const fields: DraftField[] = []
  for (const column of table.columns) {
    const member = draft.existing.memberFor(kept, column.name)
    if (draft.provider === 'sqlite' && column.generated && !member) {
      const reason = "Prisma's migrations cannot see a generated column on SQLite, and would try to add it"
      draft.notes.push(`Left out the column ${JSON.stringify(column.name)} of ${objectLabel(table)}: ${reason}.`)
    } else fields.push(draftField(draft, column, member))
  }
  const stem = name.replace(/Model$/, '')
  const noun = spellable(splitWords(RESERVED.has(stem) ? stem : name), 'model')
  const model: DraftModel = { table, name, noun, kept, fields, indexes: [], outgoing: [], incoming: [], remarks: [] }
  if (table.kind !== 'view') addIndexes(draft, model)
  return model
}

function draftField(draft: DraftSchema, column: DbColumn, kept: Member | undefined): DraftField {
  const values = draft.enums.find(({ source }) => source === column.enum)
  const type = column.enum && !values ? undefined : typeOfColumn(draft.provider, column)
  // SQLite would fill in any INTEGER key, so there the schema says whether it is meant to.
  const declined = draft.provider === 'sqlite' && kept && !findAttribute(kept, '@default')
  const autoincrement = column.autoincrement && !declined
  const field = { column, kept, name: kept?.name ?? '', type, enum: values, autoincrement }
  if (!kept || (draft.provider === 'postgresql' && type)) return field

  // Where the database leaves room, the user's choice of type stands.
  const ownEnum = draft.existing.document.blocks.find(
    (block) => block.keyword === 'enum' && block.name === typeName(kept),
  )
  const scalar = ownEnum ? 'Enum' : (SCALARS.find((name) => name === typeName(kept)) as Scalar | undefined)
  const chosen = scalar && { scalar, list: column.list }
  if (!chosen || judgeFit(draft.provider, chosen, column) === 'wrong') return field
  return { ...field, type: chosen, enum: ownEnum && enumOfBlock(ownEnum) }
}

const enumOfBlock = ({ name, members }: Block): DraftField['enum'] => ({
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
