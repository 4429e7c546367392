import { objectLabel } from '../../db/catalog.ts'
import { findAttribute, findBlockAttribute } from '../text/document.ts'
import { type DraftModel, type DraftSchema, uniqueKeys } from './types.ts'

function whyNotServed(model: DraftModel): string | undefined {
  const { table, previous } = model
  if (table.kind === 'virtual') return 'it belongs to an SQLite module'
  if (table.kind === 'partition') return 'it is a partition, whose rows its parent table serves'
  if (table.unreadable) return table.unreadable
  if (table.kind === 'view') return model.fields.some((field) => field.type) ? undefined : 'no column has a Prisma type'
  const declaresKey = previous?.members.some((member) =>
    ['@id', '@unique', '@@id', '@@unique'].some((name) => findAttribute(member, name)),
  )
  const keys = uniqueKeys(model)
  if (keys.length === 0 && declaresKey) return undefined
  const hasKey = keys.some((key) => key.every(({ type, column }) => type && !type.list && !column.nullable))
  return hasKey ? undefined : 'it has no key that Prisma can use. Give it a primary key, or read it through a view'
}

/** Marks the models that cannot be served, and reports the columns that cannot. Field types must be final. */
export function markUnserved({ models, notes }: DraftSchema): void {
  for (const model of models) {
    const reason = whyNotServed(model)
    model.ignored = Boolean(reason ?? findBlockAttribute(model.previous, '@@ignore'))
    if (reason) {
      model.remarks.push(`Not served: ${reason}.`)
      notes.push(`${objectLabel(model.table)} is marked @@ignore and not served: ${reason}.`)
    }
    if (model.ignored) continue
    for (const { column } of model.fields.filter((field) => !field.type)) {
      const where = `The column ${JSON.stringify(column.name)} of ${objectLabel(model.table)}`
      notes.push(`${where} is not served: Prisma has no type for ${JSON.stringify(column.declared)}.`)
    }
  }
}
