// Table per type: a subtype's key is a foreign key to its base's.
// Finds that relation, which the API does not show, and puts the key's columns in the order of the base's.

import { AnnotationError } from '../annotations/error.ts'
import type { PrismaField } from '../datamodel.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { basesFirst } from '../lineage.ts'
import type { Column, Table } from '../types.ts'

export function findBaseRelations(draft: ModelDraft): void {
  const fieldsOf = new Map(draft.schema.datamodel.models.map((model) => [model.name, model.fields]))
  // From the root down, so that each key lines up with one that is already in the root's order.
  for (const entity of basesFirst(draft.entities)) {
    const annotation = draft.subtypeAnnotations.get(entity)
    const { table, base } = entity
    if (annotation?.name !== 'base' || !base) continue
    draft.attempt(annotation, () => {
      for (const field of fieldsOf.get(table.name) ?? []) {
        const key = keyAlong(field, table, base.table)
        if (!key) continue
        patch(table, { key })
        draft.baseRelations.add(`${table.name}.${field.name}`)
        for (const back of fieldsOf.get(base.table.name) ?? [])
          if (back.relationName === field.relationName && back.type === table.name)
            draft.baseRelations.add(`${base.table.name}.${back.name}`)
        return
      }
      const list = ({ key }: Table): string => key.map((column) => column.name).join(', ')
      throw new AnnotationError(
        `the primary key of ${table.name} is not a foreign key to that of ${base.table.name}.`,
        `Add to ${table.name}: base ${base.table.name} @relation(fields: [${list(table)}], references: [${list(base.table)}], onDelete: Cascade)`,
      )
    })
  }
}

/** The table's key in the order of the base's, if this relation leads from one to the other. */
function keyAlong(field: PrismaField, table: Table, base: Table): Column[] | undefined {
  const { relationFromFields: from = [], relationToFields: to = [] } = field
  if (field.type !== base.name || from.length === 0 || from.length !== table.key.length) return undefined
  const key = base.key.flatMap(({ name }) => table.key.find((column) => column.name === from[to.indexOf(name)]) ?? [])
  return key.length === from.length && key.length === base.key.length ? key : undefined
}
