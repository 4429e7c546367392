// The table that Prisma keeps for an implicit many-to-many relation.
import { addEntity, addField, fieldBasics } from '../build.ts'
import { zipShortest } from '../collections.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { toGraphqlName } from '../name-forms.ts'
import { implicitTableName } from '../providers.ts'
import type { Column, Reference, Table } from '../types.ts'
import type { SchemaField } from './fields.ts'

/** For each side, the reference from the join row to the row that has that side's field. */
export function addJoinTable(draft: ModelDraft, one: SchemaField, other: SchemaField): Map<SchemaField, Reference> {
  const sides = comesFirst(one, other) ? [one, other] : [other, one]
  const [{ model, prisma, location } = one] = sides
  const { relationName = '' } = prisma
  const name = `_${relationName}`
  const ends = new Map<SchemaField, Reference>()
  if (sides.some((side) => side.model.table.key.length !== 1)) return ends
  const keyColumns = sides.flatMap((side) => side.model.table.key)

  const table: Table = {
    name,
    dbName: implicitTableName(draft.schema.provider, relationName),
    schema: model.table.schema,
    kind: 'implicit',
    columns: [],
    key: [],
    uniques: [],
    indexes: [],
    uncreatable: false,
    location,
  }
  const dependent = addEntity(draft, toGraphqlName(name), table, location)
  patch(dependent, { hidden: true })
  draft.generated.push(dependent)
  draft.tables.set(`${name} ${model.table.name}`, table)

  const columns = zipShortest(sides, keyColumns).map(([side, { type }], index): Column => {
    const { key } = side.model.table
    const letter = index === 0 ? 'A' : 'B'
    const column = { table, name: letter, dbName: letter, type, nullable: false, updatedAt: false, location }
    addField(draft, { ...fieldBasics(letter, dependent, location), kind: 'scalar', column, type, required: true })
    const actions = { enforced: true, onDelete: 'Cascade', onUpdate: 'Cascade' } as const
    ends.set(side, { dependent, columns: [column], target: side.model, references: key, ...actions })
    return column
  })
  patch(table, { columns, key: columns, uniques: [{ name: 'A_B', columns }], indexes: [columns, columns.slice(1)] })
  draft.references.push(...ends.values())
  return ends
}

/** Column A holds the model whose name sorts first; in a self relation, the row whose field's name does. */
function comesFirst(one: SchemaField, other: SchemaField): boolean {
  const name = ({ model, prisma }: SchemaField): Buffer =>
    Buffer.from(one.model === other.model ? prisma.name : model.table.name)
  return Buffer.compare(name(one), name(other)) < 0
}
