// Prisma's relations, lowered to references and routes.
import { fieldBasics, navigation } from '../build.ts'
import { append, type ModelDraft } from '../draft.ts'
import { commonBase, descendsFrom } from '../lineage.ts'
import { subtypeNamed } from '../resolve.ts'
import type { Entity, Navigation, Reference, Route } from '../types.ts'
import type { FieldSlot } from './fields.ts'
import { addJoinTable } from './join-tables.ts'
import { columnsNamed } from './tables.ts'

/** A relation over an ignored field gives no navigation, on either side. */
export function relationFields(draft: ModelDraft, slots: readonly FieldSlot[]): Map<FieldSlot, Navigation[]> {
  const relations = new Map<string, FieldSlot[]>()
  for (const slot of slots) {
    const { relationName, type } = slot.prisma
    if (relationName !== undefined && draft.models.has(type))
      append(relations, JSON.stringify([relationName, [slot.model.table.name, type].sort()]), slot)
  }

  const fields = new Map<FieldSlot, Navigation[]>()
  const add = (slot: FieldSlot, hops: Route['hops']): void => {
    fields.set(slot, navigations(draft, slot, hops))
  }
  for (const sides of relations.values()) {
    const holding = sides.find((side) => side.prisma.relationFromFields?.length)
    const back = sides.find((side) => side !== holding)
    const reference = holding && addReference(draft, holding)
    if (holding && reference) {
      add(holding, [{ reference, forward: true, target: targetOf(draft, holding, back) }])
      if (back) add(back, [{ reference, forward: false, target: targetOf(draft, back, holding) }])
    }
    const [one, other] = sides
    if (holding || !one || !other) continue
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

function addReference(draft: ModelDraft, { model, prisma, owners }: FieldSlot): Reference | undefined {
  const target = draft.models.get(prisma.type) as Entity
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
function targetOf(draft: ModelDraft, { notes, prisma }: FieldSlot, opposite?: FieldSlot): Entity {
  const model = draft.models.get(prisma.type) as Entity
  const widest = commonBase(opposite?.owners ?? []) ?? model
  const annotation = notes.one('target')
  const named = annotation && draft.attempt(annotation, () => subtypeNamed(draft, model, annotation.args.first))
  if (!annotation || !named || descendsFrom(widest, named)) return widest
  if (descendsFrom(named, widest)) return named
  const hint = `Name ${widest.name} here, or change the other side's @api.only.`
  draft.reject(annotation, `the other side of this relation belongs only to ${widest.name}.`, hint)
  return widest
}

function navigations(draft: ModelDraft, slot: FieldSlot, hops: Route['hops']): Navigation[] {
  const { prisma, notes } = slot
  const [first, last = first] = hops
  const only = notes.one('only')
  if (only && slot.required && !first.forward)
    draft.reject(only, `${prisma.name} holds no foreign key, so it cannot be required.`, 'Drop "required".')
  return slot.owners.map((owner) =>
    navigation(fieldBasics(slot.name, owner, slot.location, notes), {
      origin: hops.length === 2 ? 'manyToMany' : 'relation',
      prismaName: prisma.name,
      list: prisma.isList,
      target: last.target,
      routes: [{ hops }],
      required: first.forward && (prisma.isRequired || slot.required),
    }),
  )
}
