// The keys by which the API identifies a row.
import { type ModelDraft, patch } from '../draft.ts'
import { fieldLabel } from '../resolve.ts'
import type { Column, Entity, ScalarField } from '../types.ts'
import { hasReadRule } from './access.ts'

export function findKeys(draft: ModelDraft): void {
  for (const entity of draft.entities) patch(entity, { lookups: lookupsOf(entity) })
  for (const root of draft.entities) {
    if (root.base) continue
    patch(root, { identity: root.lookups.find((key) => key.every((field) => !field.column.nullable)) ?? [] })
    if (!root.hidden && root.identity.length === 0 && root.table.key.length > 0)
      draft.warnings.push({
        location: root.location,
        message: `${root.name} has no visible unique key with only required fields, so it has no nodeId and no connection.`,
        hint: 'Show its key, or add a required @unique field.',
      })
  }
  for (const entity of draft.entities) {
    patch(entity, { identity: entity.root.identity })
    for (const field of draft.ownFields(entity)) if (field.kind === 'scalar') rejectReadRuleOnKey(draft, entity, field)
  }
}

function lookupsOf(entity: Entity): ScalarField[][] {
  const visible = new Map<Column, ScalarField>()
  for (const field of entity.fields.values()) {
    const isUsable = field.kind === 'scalar' && !field.hidden && !field.type.list && field.type.scalar !== 'Json'
    if (isUsable && !visible.has(field.column)) visible.set(field.column, field)
  }
  // A subtype's key column that has no visible field of its own is looked up by the root's.
  const fieldFor = (column: Column): ScalarField | undefined =>
    visible.get(column) ?? visible.get(entity.root.table.key[column.table.key.indexOf(column)] ?? column)

  const lookups = new Map<string, ScalarField[]>()
  for (const { columns } of entity.tables.flatMap((table) => table.uniques)) {
    const fields = columns.flatMap((column) => fieldFor(column) ?? [])
    const names = fields.map((field) => field.name)
    const signature = names.sort().join()
    if (fields.length === columns.length && !lookups.has(signature)) lookups.set(signature, fields)
  }
  return [...lookups.values()]
}

function rejectReadRuleOnKey(draft: ModelDraft, entity: Entity, field: ScalarField): void {
  if (!hasReadRule(field) || !(entity.identity.includes(field) || entity.table.key.includes(field.column))) return
  for (const { actions, location } of field.access)
    if (actions.includes('read'))
      draft.reject(
        { name: 'allow', location },
        `${fieldLabel(field)} identifies the row, and node ids and cursors reveal it.`,
        'Put the read rule on the model, or hide the field with @api.hidden.',
      )
}
