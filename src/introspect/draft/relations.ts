import { type DbForeignKey, objectKey, objectLabel } from '../../db/catalog.ts'
import { sameItems, zipShortest } from '../../model/collections.ts'
import { typeName } from '../text/document.ts'
import { foreignKeyFields } from '../text/existing.ts'
import { type DraftField, type DraftModel, type DraftRelation, type DraftSchema, uniqueKeys } from './types.ts'

type Ends = Pick<DraftRelation, 'foreignKey' | 'dependent' | 'target' | 'fields' | 'references'>

const fieldsOf = (model: DraftModel, columns: readonly string[]): DraftField[] =>
  columns.flatMap((name) => model.fields.filter((field) => field.column.name === name))

const sameSequence = <Item>(a: readonly Item[], b: readonly Item[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index])

const pairs = ({ fields, references }: Ends): [DraftField, DraftField][] => zipShortest(fields, references)

const typesDiffer = ([field, reference]: [DraftField, DraftField]): boolean =>
  field.type?.scalar !== reference.type?.scalar || field.enum?.name !== reference.enum?.name

export function draftRelations(draft: DraftSchema): void {
  const models = new Map(draft.models.map((model) => [objectKey(model.table), model]))
  const leaveOut = (dependent: DraftModel, { columns, target }: DbForeignKey, reason: string): void => {
    const from = `${objectLabel(dependent.table)} (${columns.map((name) => JSON.stringify(name)).join(', ')})`
    draft.notes.push(`Left out the foreign key from ${from} to ${objectLabel(target)}: ${reason}.`)
  }
  const found: Ends[] = []
  for (const dependent of draft.models) {
    for (const foreignKey of dependent.table.foreignKeys) {
      const target = models.get(objectKey(foreignKey.target))
      const fields = fieldsOf(dependent, foreignKey.columns)
      const references = target ? fieldsOf(target, foreignKey.references) : []
      if (!target) leaveOut(dependent, foreignKey, 'that table is not in the schema')
      else if (fields.length !== references.length || !uniqueKeys(target).some((key) => sameItems(key, references)))
        leaveOut(dependent, foreignKey, 'it does not lead to a unique key')
      else if (found.some((other) => other.target === target && sameSequence(other.fields, fields)))
        leaveOut(dependent, foreignKey, 'it repeats another')
      else found.push({ foreignKey, dependent, target, fields, references })
    }
  }
  alignTypes(draft, found)
  for (const ends of found) {
    if (pairs(ends).some(typesDiffer)) leaveOut(ends.dependent, ends.foreignKey, 'its two ends have different types')
    else addRelation(draft, ends)
  }
}

/** Prisma requires the same type at both ends, while a database lets an `integer` refer to a `bigint`. */
function alignTypes({ backend, notes }: DraftSchema, relations: readonly Ends[]): void {
  const changed = new Set<DraftField>()
  for (let size = -1; size < changed.size; ) {
    size = changed.size
    for (const ends of relations) {
      for (const [field, { type }] of pairs(ends).filter(typesDiffer)) {
        if (!type || type.scalar === 'Enum' || changed.has(field)) continue
        if (backend.typeCompatibility(type, field.column) === 'incompatible') continue
        field.type = type
        changed.add(field)
        const where = `The column ${JSON.stringify(field.column.name)} of ${objectLabel(ends.dependent.table)}`
        if (!field.previous) notes.push(`${where} is ${type.scalar}, like the key that it refers to.`)
      }
    }
  }
}

function addRelation({ backend }: DraftSchema, ends: Ends): void {
  const { dependent, target, fields, references } = ends
  const names = fields.map((field) => field.name)
  const relation: DraftRelation = {
    ...ends,
    unique: uniqueKeys(dependent).some((key) => sameSequence(key, fields)),
    served: !dependent.ignored && !target.ignored && [...fields, ...references].every((field) => field.type),
    previous: dependent.previous?.members.find(
      (member) => typeName(member) === target.name && sameItems(foreignKeyFields(member), names),
    ),
    name: '',
    backName: '',
  }
  // Even where the database would fill in any integer key, one that refers to a row must be given.
  if (backend.autoincrementsEveryIntegerKey) for (const field of fields) field.autoincrement = false
  dependent.outgoing.push(relation)
  target.incoming.push(relation)
}
