// The fields that the Prisma schema declares, each on the type or the variants that it belongs to.
import type { DocComment } from '../annotations/doc-comment.ts'
import { AnnotationError } from '../annotations/error.ts'
import { addField, fieldBasics } from '../build.ts'
import type { PrismaField, PrismaModel } from '../datamodel.ts'
import type { ModelDraft } from '../draft.ts'
import { basesFirst } from '../lineage.ts'
import { nameMembers, RESERVED_FIELDS } from '../names.ts'
import { fieldsOf, subtypesNamed } from '../resolve.ts'
import type { Column, Entity, Field, Location, ScalarField } from '../types.ts'
import { relationFields } from './relations.ts'
import { rejectAnnotations } from './tables.ts'

/** A Prisma field, with its API name and the types that get it. */
export interface SchemaField {
  readonly model: Entity
  readonly prisma: PrismaField
  readonly name: string
  readonly doc: DocComment
  readonly location: Location
  readonly owners: readonly Entity[]
  /** `only(…, required: true)` */
  readonly required: boolean
}

export function addSchemaFields(draft: ModelDraft): void {
  const schemaFields = new Map(draft.schema.datamodel.models.map((model) => [model.name, schemaFieldsOf(draft, model)]))
  const relations = relationFields(draft, [...schemaFields.values()].flat())

  // Bases first: a subtype's key field is dropped where it repeats the inherited one.
  for (const model of basesFirst(draft.entities)) {
    if (draft.models.get(model.table.name) !== model) continue
    for (const schemaField of schemaFields.get(model.table.name) ?? []) {
      const column = model.table.columns.find((candidate) => candidate.name === schemaField.prisma.name)
      const fields: readonly Field[] = column
        ? scalarFields(draft, schemaField, column)
        : (relations.get(schemaField) ?? [])
      if (!column && fields.length === 0)
        rejectAnnotations(draft, `${model.table.name}.${schemaField.prisma.name}`, schemaField.doc)
      for (const field of fields) {
        draft.docs.set(addField(draft, field), schemaField.doc)
        draft.prismaNames.set(field, schemaField.prisma.name)
        if (schemaField.doc.annotations.length > 0) draft.annotated.push(field)
      }
    }
  }
}

function schemaFieldsOf(draft: ModelDraft, { name: modelName, fields }: PrismaModel): SchemaField[] {
  const model = draft.entityOf(modelName)
  const members = fields
    .filter((field) => !draft.baseRelations.has(`${modelName}.${field.name}`))
    .map((prisma) => ({ prisma, name: prisma.name, ...draft.memberOf(modelName, prisma.name) }))
  const names = nameMembers(draft, modelName, members, RESERVED_FIELDS)
  for (const [name, { doc }] of draft.declarationOf(modelName).members)
    if (!names.has(name)) rejectAnnotations(draft, `${modelName}.${name}`, doc)

  return members.map((member) => {
    const only = member.doc.one('only')
    const variants = only && draft.attempt(only, () => variantsFor(draft, model, member.prisma, only.args.first))
    const name = names.get(member.name) ?? member.name
    const { prisma, doc, location } = member
    return { prisma, doc, location, model, name, owners: variants ?? [model], required: only?.args.required ?? false }
  })
}

function variantsFor(draft: ModelDraft, model: Entity, field: PrismaField, names: readonly string[]): Entity[] {
  if (
    [...model.table.key, model.discriminator].some(
      (column) => column?.table === model.table && column.name === field.name,
    )
  )
    throw new AnnotationError(
      `every ${model.name} needs ${field.name}.`,
      'A key or discriminator belongs to all variants.',
    )
  const variants = subtypesNamed(draft, model, names)
  const inOtherTable = variants.find((variant) => variant.table !== model.table)
  if (inOtherTable)
    throw new AnnotationError(
      `${inOtherTable.name} has a table of its own.`,
      `Move ${field.name} to ${inOtherTable.table.name}.`,
    )
  return variants
}

function scalarFields(draft: ModelDraft, schemaField: SchemaField, column: Column): ScalarField[] {
  const { model, name, doc, location } = schemaField
  const required = !column.nullable || schemaField.required
  const fields = schemaField.owners.map((owner): ScalarField => {
    const basics = fieldBasics(name, owner, location, doc)
    const hidden = basics.hidden || column === model.discriminator
    return { kind: 'scalar', column, type: column.type, required, ...basics, hidden }
  })
  const keyIndex = model.table.key.indexOf(column)
  if (!model.base || keyIndex < 0) return fields

  const inherited = fieldsOf(draft, model.base)
  const original = inherited.find((field) => field.kind === 'scalar' && field.column === model.root.table.key[keyIndex])
  const repeated = inherited.some(
    (field) =>
      field.name === name || (field === original && !doc.has('name') && draft.prismaNames.get(field) === column.name),
  )
  if (!repeated)
    return fields.map((field) => ({ ...field, readonly: true, hidden: field.hidden || !!original?.hidden }))
  for (const annotation of doc.annotations)
    if (annotation.name !== 'name' && !(annotation.name === 'hidden' && original?.hidden))
      draft.reject(
        annotation,
        `${model.name} inherits its key.`,
        `Annotate the key of ${model.root.table.name} instead.`,
      )
  return []
}
