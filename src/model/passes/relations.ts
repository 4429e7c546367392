// Prisma's relations, turned into references and routes.
import { createNavigation, fieldBasics } from '../build.ts'
import { appendTo } from '../collections.ts'
import type { ModelDraft } from '../draft.ts'
import { commonBase, descendsFrom } from '../lineage.ts'
import { subtypeNamed } from '../resolve.ts'
import type { Entity, Navigation, Reference, Route } from '../types.ts'
import type { SchemaField } from './fields.ts'
import { addJoinTable } from './join-tables.ts'
import { columnsNamed } from './tables.ts'

/** A relation over an ignored field gives no navigation, on either side. */
export function relationFields(
  draft: ModelDraft,
  schemaFields: readonly SchemaField[],
): Map<SchemaField, Navigation[]> {
  const relations = new Map<string, SchemaField[]>()
  for (const schemaField of schemaFields) {
    const { relationName, type } = schemaField.prisma
    if (relationName !== undefined && draft.models.has(type))
      appendTo(relations, JSON.stringify([relationName, [schemaField.model.table.name, type].sort()]), schemaField)
  }

  const fields = new Map<SchemaField, Navigation[]>()
  const add = (schemaField: SchemaField, hops: Route['hops']): void => {
    fields.set(schemaField, navigations(draft, schemaField, hops))
  }
  for (const sides of relations.values()) {
    const dependentSide = sides.find((side) => side.prisma.relationFromFields?.length)
    const back = sides.find((side) => side !== dependentSide)
    const reference = dependentSide && addReference(draft, dependentSide)
    if (dependentSide && reference) {
      add(dependentSide, [{ reference, forward: true, target: targetOf(draft, dependentSide, back) }])
      if (back) add(back, [{ reference, forward: false, target: targetOf(draft, back, dependentSide) }])
    }
    const [one, other] = sides
    if (dependentSide || !one || !other) continue
    const ends = addJoinTable(draft, one, other)
    for (const [near, far] of [
      [one, other],
      [other, one],
    ] as const) {
      const [from, to] = [ends.get(near), ends.get(far)]
      if (!from || !to) continue
      add(near, [
        { reference: from, forward: false, target: from.dependent },
        { reference: to, forward: true, target: targetOf(draft, near, far) },
      ])
    }
  }
  return fields
}

function addReference(draft: ModelDraft, { model, prisma, owners }: SchemaField): Reference | undefined {
  const target = draft.entityOf(prisma.type)
  const columns = columnsNamed(model.table, prisma.relationFromFields ?? [])
  const references = columnsNamed(target.table, prisma.relationToFields ?? [])
  if (!columns || !references) return undefined
  const reference: Reference = {
    dependent: commonBase(owners) ?? model,
    columns,
    target,
    references,
    enforced: true,
    onDelete: prisma.relationOnDelete ?? (columns.every((column) => column.nullable) ? 'SetNull' : 'Restrict'),
    onUpdate: prisma.relationOnUpdate ?? 'Cascade',
  }
  draft.references.push(reference)
  return reference
}

/** The type that has the opposite field, or the narrower one that `target` names. */
function targetOf(draft: ModelDraft, { doc, prisma }: SchemaField, opposite?: SchemaField): Entity {
  const model = draft.entityOf(prisma.type)
  const widest = commonBase(opposite?.owners ?? []) ?? model
  const annotation = doc.one('target')
  const named = annotation && draft.attempt(annotation, () => subtypeNamed(draft, model, annotation.args.first))
  if (!annotation || !named || descendsFrom(widest, named)) return widest
  if (descendsFrom(named, widest)) return named
  const hint = `Name ${widest.name} here, or change the other side's @api.only.`
  draft.reject(annotation, `the other side of this relation belongs only to ${widest.name}.`, hint)
  return widest
}

function navigations(draft: ModelDraft, schemaField: SchemaField, hops: Route['hops']): Navigation[] {
  const { prisma, doc } = schemaField
  const [first, last = first] = hops
  const only = doc.one('only')
  if (only && schemaField.required && !first.forward)
    draft.reject(only, `${prisma.name} holds no foreign key, so it cannot be required.`, 'Drop "required".')
  return schemaField.owners.map((owner) =>
    createNavigation(fieldBasics(schemaField.name, owner, schemaField.location, doc), {
      origin: hops.length === 2 ? 'manyToMany' : 'relation',
      prismaName: prisma.name,
      list: prisma.isList,
      target: last.target,
      routes: [{ hops }],
      required: first.forward && (prisma.isRequired || schemaField.required),
    }),
  )
}
