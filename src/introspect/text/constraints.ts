// Keys, indexes and foreign keys as Prisma attributes, under the names that the database has for them.
import { maxNameLength } from '../../model/providers.ts'
import { hasArgument } from '../../model/source/attributes.ts'
import type { DraftField, DraftIndex, DraftModel, DraftRelation, DraftSchema } from '../draft/types.ts'
import { call, literal } from './syntax.ts'

const ATTRIBUTES = { primary: 'id', unique: 'unique', index: 'index' }
const SUFFIXES = { primary: 'pkey', unique: 'key', index: 'idx' }

/** The `map:` argument, or false where Prisma would generate the same name. */
function mapArgument(
  draft: DraftSchema,
  name: string | undefined,
  model: DraftModel,
  fields: readonly DraftField[],
  suffix: string,
): string | false {
  const stem = [model.table.name, ...fields.map((field) => field.column.name)].join('_')
  const maxBytes = maxNameLength(draft.provider) - `_${suffix}`.length
  const prismaDefault = `${Buffer.from(stem).subarray(0, maxBytes).toString()}_${suffix}`
  return name !== undefined && name !== prismaDefault && `map: ${literal(name)}`
}

const indexName = (draft: DraftSchema, model: DraftModel, { index, fields }: DraftIndex): string | false =>
  mapArgument(draft, index.name, model, index.kind === 'primary' ? [] : fields, SUFFIXES[index.kind])

/** A key of one column is written on its field, which can take only one of each kind. */
const isOnField = (model: DraftModel, key: DraftIndex): boolean =>
  key.index.kind !== 'index' && key.fields.length === 1 && model.indexes.includes(key)

export function fieldKeys(draft: DraftSchema, model: DraftModel, field: DraftField): string[] {
  return model.indexes
    .filter((key) => isOnField(model, key) && key.fields[0] === field)
    .map((key) =>
      call(
        `@${ATTRIBUTES[key.index.kind]}`,
        indexName(draft, model, key),
        key.index.parts[0]?.descending && 'sort: Desc',
      ),
    )
}

export function blockKeys(draft: DraftSchema, model: DraftModel): string[] {
  return model.indexes
    .filter((key) => !isOnField(model, key))
    .map((key) => {
      const { kind, parts, method } = key.index
      const type = draft.backend.indexTypes.get(method)
      const fields = key.fields.map((field, index) => {
        const { descending, operators } = parts[index] ?? {}
        const ops = operators && (draft.backend.operatorClasses.get(operators) ?? `raw(${literal(operators)})`)
        return call(field.name, type && ops && `ops: ${ops}`, descending && 'sort: Desc')
      })
      const list = `[${fields.join(', ')}]`
      return call(`@@${ATTRIBUTES[kind]}`, list, indexName(draft, model, key), type && `type: ${type}`)
    })
}

export function relationAttribute(draft: DraftSchema, relation: DraftRelation): string {
  const { foreignKey, fields, references } = relation
  const names = (list: readonly DraftField[]): string => `[${list.map((field) => field.name).join(', ')}]`
  const optional = fields.every((field) => field.column.nullable)
  const action = (event: 'onDelete' | 'onUpdate', prismaDefault: string): string | false => {
    // Setting a required column to null can only fail, and for some databases Prisma rejects it.
    const isRejected = !draft.backend.allowsSetNullOnRequired && foreignKey[event] === 'SetNull' && !optional
    const value = isRejected ? 'NoAction' : foreignKey[event]
    const wasExplicit = relation.previous?.attributes.some((attribute) => hasArgument(attribute, event)) === true
    return (value !== prismaDefault || wasExplicit) && `${event}: ${value}`
  }
  return call(
    '@relation',
    relation.label !== undefined && literal(relation.label),
    `fields: ${names(fields)}`,
    `references: ${names(references)}`,
    action('onDelete', optional ? 'SetNull' : 'Restrict'),
    action('onUpdate', 'Cascade'),
    mapArgument(draft, foreignKey.name, relation.dependent, fields, 'fkey'),
  )
}
