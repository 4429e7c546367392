import { type DbForeignKey, objectKey, objectLabel, sameItems } from '../../db/catalog.ts'
import { judgeFit } from '../column-types.ts'
import { foreignKeyFields } from '../text/existing.ts'
import { typeName } from '../text/syntax.ts'
import { type DraftField, type DraftModel, type DraftRelation, type DraftSchema, uniqueKeys } from './types.ts'

type Ends = Pick<DraftRelation, 'foreignKey' | 'holder' | 'target' | 'fields' | 'references'>

const fieldsOf = (model: DraftModel, columns: readonly string[]): DraftField[] =>
  columns.flatMap((name) => model.fields.filter((field) => field.column.name === name))

const inOrder = <Item>(a: readonly Item[], b: readonly Item[]): boolean =>
  a.length === b.length && a.every((item, place) => item === b[place])

const pairs = ({ fields, references }: Ends): [DraftField, DraftField][] =>
  fields.map((field, place) => [field, references[place] as DraftField])

const differ = ([field, reference]: [DraftField, DraftField]): boolean =>
  field.type?.scalar !== reference.type?.scalar || field.enum?.name !== reference.enum?.name

export function draftRelations(draft: DraftSchema): void {
  const models = new Map(draft.models.map((model) => [objectKey(model.table), model]))
  const leaveOut = (holder: DraftModel, { columns, target }: DbForeignKey, reason: string): void => {
    const from = `${objectLabel(holder.table)} (${columns.map((name) => JSON.stringify(name)).join(', ')})`
    draft.notes.push(`Left out the foreign key from ${from} to ${objectLabel(target)}: ${reason}.`)
  }
  const found: Ends[] = []
  for (const holder of draft.models) {
    for (const foreignKey of holder.table.foreignKeys) {
      const target = models.get(objectKey(foreignKey.target))
      const fields = fieldsOf(holder, foreignKey.columns)
      const references = target ? fieldsOf(target, foreignKey.references) : []
      if (!target) leaveOut(holder, foreignKey, 'that table is not in the schema')
      else if (fields.length !== references.length || !uniqueKeys(target).some((key) => sameItems(key, references)))
        leaveOut(holder, foreignKey, 'it does not lead to a unique key')
      else if (found.some((other) => other.target === target && inOrder(other.fields, fields)))
        leaveOut(holder, foreignKey, 'it repeats another')
      else found.push({ foreignKey, holder, target, fields, references })
    }
  }
  alignTypes(draft, found)
  for (const ends of found) {
    if (pairs(ends).some(differ)) leaveOut(ends.holder, ends.foreignKey, 'its two ends have different types')
    else addRelation(draft, ends)
  }
}

/** Prisma wants one type at both ends, where a database lets an `integer` refer to a `bigint`. */
function alignTypes({ provider, notes }: DraftSchema, relations: readonly Ends[]): void {
  const changed = new Set<DraftField>()
  for (let size = -1; size < changed.size; ) {
    size = changed.size
    for (const ends of relations) {
      for (const [field, { type }] of pairs(ends).filter(differ)) {
        if (!type || type.scalar === 'Enum' || changed.has(field)) continue
        if (judgeFit(provider, type, field.column) === 'wrong') continue
        field.type = type
        changed.add(field)
        const where = `The column ${JSON.stringify(field.column.name)} of ${objectLabel(ends.holder.table)}`
        if (!field.kept) notes.push(`${where} is ${type.scalar}, like the key that it refers to.`)
      }
    }
  }
}

function addRelation({ provider }: DraftSchema, ends: Ends): void {
  const { holder, target, fields, references } = ends
  const names = fields.map((field) => field.name)
  const relation: DraftRelation = {
    ...ends,
    unique: uniqueKeys(holder).some((key) => inOrder(key, fields)),
    served: !holder.ignored && !target.ignored && [...fields, ...references].every((field) => field.type),
    kept: holder.kept?.members.find(
      (member) => typeName(member) === target.name && sameItems(foreignKeyFields(member), names),
    ),
    name: '',
    backName: '',
  }
  // SQLite would fill in any INTEGER key, but one that refers to a row must be given.
  if (provider === 'sqlite') for (const field of fields) field.autoincrement = false
  holder.outgoing.push(relation)
  target.incoming.push(relation)
}
