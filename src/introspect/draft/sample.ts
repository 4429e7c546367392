// SQLite holds any value in any column, so the rows have a say in its type.

import { objectLabel, quoted, sqlName } from '../../db/catalog.ts'
import type { Queryable } from '../../db/queryable.ts'
import type { Scalar } from '../../model/types.ts'
import type { DraftField, DraftSchema } from './types.ts'

const SAMPLE_ROWS = 10_000

const kindsOf = (column: string): string => `group_concat(DISTINCT CASE WHEN typeof(${column}) = 'integer'
  AND ${column} NOT BETWEEN -2147483648 AND 2147483647 THEN 'big' ELSE nullif(typeof(${column}), 'null') END)`

/** The narrowest type that reads values of all these kinds. */
function typeFor(kinds: readonly string[]): Scalar | undefined {
  if (kinds.includes('blob')) return kinds.length === 1 ? 'Bytes' : undefined
  if (kinds.includes('text') || kinds.length === 0) return 'String'
  if (kinds.includes('real')) return kinds.includes('big') ? 'Decimal' : 'Float'
  return kinds.includes('big') ? 'BigInt' : 'Int'
}

const isText = (column: string): string => `typeof(${column}) = 'text'`
const isReal = (column: string): string => `typeof(${column}) = 'real'`

/** The test for a value that the declared type would not read, or would misread. */
const MISFITS: Partial<Record<Scalar, (column: string) => string>> = {
  Int: (column) => `${isReal(column)} OR ${column} NOT BETWEEN -2147483648 AND 2147483647`,
  BigInt: (column) => `${isReal(column)} OR ${isText(column)}`,
  Float: isText,
  Decimal: isText,
  Boolean: (column) => `${column} NOT IN (0, 1)`,
  Json: (column) => `${isText(column)} AND NOT json_valid(${column})`,
  DateTime: (column) => `${isText(column)} AND ${column} NOT GLOB '[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]*'`,
}

/** Whether the column, as a whole, is not of its declared type. */
function misfit(scalar: Scalar | undefined, column: string): string {
  const test = scalar && MISFITS[scalar]
  if (!test) return 'count(*)'
  // A date's number is read as milliseconds: Unix times in seconds, and Julian days, would all fall in early 1970.
  const largest = `max(CASE WHEN NOT ${isText(column)} THEN abs(${column} * 1.0) END)`
  return `max(${test(column)})${scalar === 'DateTime' ? ` OR ${largest} BETWEEN 1 AND 1e10` : ''}`
}

const isInDoubt = ({ kept, type }: DraftField): boolean => !kept && (!type || type.scalar in MISFITS)

export async function sampleTypes(draft: DraftSchema, db: Queryable): Promise<void> {
  for (const { table, fields } of draft.models) {
    const doubtful = fields.filter(isInDoubt)
    if (doubtful.length === 0 || table.kind === 'virtual' || table.unreadable) continue
    const columns = doubtful.map((field) => quoted(field.column.name))
    const rows = `SELECT ${columns} FROM ${sqlName(table)} LIMIT ${SAMPLE_ROWS}`
    const misfits = doubtful.map((field) => misfit(field.type?.scalar, quoted(field.column.name)))
    const [outgrown = []] = await db.query(`SELECT ${misfits} FROM (${rows})`, [])
    const [found = []] = await db.query(`SELECT ${columns.map(kindsOf)} FROM (${rows})`, [])
    doubtful.forEach((field, place) => {
      const kinds = (found[place] as string | null)?.split(',') ?? []
      const declared = field.type?.scalar
      const scalar = typeFor(kinds)
      if (declared && !outgrown[place]) return
      field.type = scalar && { scalar, list: false }
      if (!declared || !scalar) return
      const where = `The column ${JSON.stringify(field.column.name)} of ${objectLabel(table)}`
      draft.notes.push(`${where} is ${scalar}: it holds values that are no ${declared}.`)
    })
  }
}
