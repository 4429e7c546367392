// The fields that the Prisma schema declares, each on the type or the variants that it belongs to.
import type { Notes } from '../annotations/notes.ts'
import { addField, fieldBasics } from '../build.ts'
import type { PrismaField, PrismaModel } from '../datamodel.ts'
import type { ModelDraft } from '../draft.ts'
import { family } from '../lineage.ts'
import { AnnotationError } from '../misfit.ts'
import { nameMembers, RESERVED_FIELDS } from '../names.ts'
import { fieldsOf, subtypesNamed } from '../resolve.ts'
import type { Column, Entity, Field, Location, ScalarField } from '../types.ts'
import { relationFields } from './relations.ts'
import { refuseNotes } from './tables.ts'

/** A Prisma field, with its API name and the types that get it. */
export interface FieldSlot {
  readonly model: Entity
  readonly prisma: PrismaField
  readonly name: string
  readonly notes: Notes
  readonly location: Location
  readonly owners: readonly Entity[]
  /** `only(…, required: true)` */
  readonly required: boolean
}

export function addSchemaFields(draft: ModelDraft): void {
  const slots = new Map(draft.schema.datamodel.models.map((model) => [model.name, slotsOf(draft, model)]))
  const relations = relationFields(draft, [...slots.values()].flat())

  // Bases first: a subtype's key gives way to the one that it inherits.
  for (const model of draft.entities.filter((root) => !root.base).flatMap(family)) {
    if (draft.models.get(model.table.name) !== model) continue
    for (const slot of slots.get(model.table.name) ?? []) {
      const column = model.table.columns.find((candidate) => candidate.name === slot.prisma.name)
      const fields: readonly Field[] = column ? scalarFields(draft, slot, column) : (relations.get(slot) ?? [])
      if (!column && fields.length === 0) refuseNotes(draft, `${model.table.name}.${slot.prisma.name}`, slot.notes)
      for (const field of fields) {
        draft.notes.set(addField(draft, field), slot.notes)
        draft.prismaNames.set(field, slot.prisma.name)
        if (slot.notes.annotations.length > 0) draft.annotated.push(field)
      }
    }
  }
}

function slotsOf(draft: ModelDraft, { name: modelName, fields }: PrismaModel): FieldSlot[] {
  const model = draft.models.get(modelName) as Entity
  const shown = fields
    .filter((field) => !draft.ties.has(`${modelName}.${field.name}`))
    .map((prisma) => ({ prisma, name: prisma.name, ...draft.memberOf(modelName, prisma.name) }))
  const names = nameMembers(draft, modelName, shown, RESERVED_FIELDS)
  for (const [name, { notes }] of draft.declarationOf(modelName).members)
    if (!names.has(name)) refuseNotes(draft, `${modelName}.${name}`, notes)

  return shown.map((member) => {
    const only = member.notes.one('only')
    const variants = only && draft.attempt(only, () => variantsFor(draft, model, member.prisma, only.args.first))
    const name = names.get(member.name) ?? member.name
    const { prisma, notes, location } = member
    return { prisma, notes, location, model, name, owners: variants ?? [model], required: only?.args.required ?? false }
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
  const apart = variants.find((variant) => variant.table !== model.table)
  if (apart)
    throw new AnnotationError(`${apart.name} has a table of its own.`, `Move ${field.name} to ${apart.table.name}.`)
  return variants
}

function scalarFields(draft: ModelDraft, slot: FieldSlot, column: Column): ScalarField[] {
  const { model, name, notes, location } = slot
  const required = !column.nullable || slot.required
  const fields = slot.owners.map((owner): ScalarField => {
    const basics = fieldBasics(name, owner, location, notes)
    const hidden = basics.hidden || column === model.discriminator
    return { kind: 'scalar', column, type: column.type, required, ...basics, hidden }
  })
  const place = model.table.key.indexOf(column)
  if (!model.base || place < 0) return fields

  const inherited = fieldsOf(draft, model.base)
  const original = inherited.find((field) => field.kind === 'scalar' && field.column === model.root.table.key[place])
  const repeated = inherited.some(
    (field) =>
      field.name === name || (field === original && !notes.has('name') && draft.prismaNames.get(field) === column.name),
  )
  if (!repeated)
    return fields.map((field) => ({ ...field, readonly: true, hidden: field.hidden || !!original?.hidden }))
  for (const annotation of notes.annotations)
    if (annotation.name !== 'name' && !(annotation.name === 'hidden' && original?.hidden))
      draft.reject(
        annotation,
        `${model.name} inherits its key.`,
        `Annotate the key of ${model.root.table.name} instead.`,
      )
  return []
}
