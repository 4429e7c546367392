import { objectLabel } from '../../db/catalog.ts'
import type { Queryable } from '../../db/queryable.ts'
import type { DraftSchema } from './types.ts'

/** Where the database does not enforce column types, corrects the type of each new field by the stored values. */
export async function sampleTypes({ backend, models, notes }: DraftSchema, db: Queryable): Promise<void> {
  if (!backend.sampleColumnTypes) return
  for (const { table, fields } of models) {
    if (table.kind === 'virtual' || table.unreadable) continue
    const columns = fields
      .filter((field) => !field.previous)
      .map(({ column, type }) => ({ column, scalar: type?.scalar }))
    const corrections = await backend.sampleColumnTypes(db, table, columns)
    for (const field of fields) {
      const correction = corrections.find(({ column }) => column === field.column)
      if (!correction) continue
      const declared = field.type?.scalar
      const { scalar } = correction
      field.type = scalar && { scalar, list: false }
      if (!declared || !scalar) continue
      const where = `The column ${JSON.stringify(field.column.name)} of ${objectLabel(table)}`
      notes.push(`${where} is ${scalar}: it holds values that are no ${declared}.`)
    }
  }
}
