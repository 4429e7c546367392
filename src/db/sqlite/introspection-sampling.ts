// SQLite stores any value in any column, so a sample of the rows decides a column's Prisma type.
import type { Scalar } from '../../model/types.ts'
import { type DbTable, quoteName } from '../catalog.ts'
import type { TypedColumn } from '../introspection.ts'
import type { Queryable } from '../queryable.ts'

const SAMPLE_ROWS = 10_000

/** An aggregate: the column's storage classes, joined by commas, with `big` for an integer beyond 32 bits. */
const storageClassesOf = (column: string): string => `group_concat(DISTINCT CASE WHEN typeof(${column}) = 'integer'
  AND ${column} NOT BETWEEN -2147483648 AND 2147483647 THEN 'big' ELSE nullif(typeof(${column}), 'null') END)`

/** The narrowest type that reads values of all these storage classes. */
function narrowestScalar(classes: readonly string[]): Scalar | undefined {
  if (classes.includes('blob')) return classes.length === 1 ? 'Bytes' : undefined
  if (classes.includes('text') || classes.length === 0) return 'String'
  if (classes.includes('real')) return classes.includes('big') ? 'Decimal' : 'Float'
  return classes.includes('big') ? 'BigInt' : 'Int'
}

const isText = (column: string): string => `typeof(${column}) = 'text'`
const isReal = (column: string): string => `typeof(${column}) = 'real'`

/** SQL that is true of a value that the declared type would not read, or would misread. */
const VALUE_MISMATCH: Partial<Record<Scalar, (column: string) => string>> = {
  Int: (column) => `${isReal(column)} OR ${column} NOT BETWEEN -2147483648 AND 2147483647`,
  BigInt: (column) => `${isReal(column)} OR ${isText(column)}`,
  Float: isText,
  Decimal: isText,
  Boolean: (column) => `${column} NOT IN (0, 1)`,
  Json: (column) => `${isText(column)} AND NOT json_valid(${column})`,
  DateTime: (column) => `${isText(column)} AND ${column} NOT GLOB '[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]*'`,
}

/** An aggregate: whether the column, as a whole, is not of its declared type. */
function columnMismatch(scalar: Scalar | undefined, column: string): string {
  const test = scalar && VALUE_MISMATCH[scalar]
  if (!test) return 'count(*)'
  // A date's number is read as milliseconds: Unix times in seconds, and Julian days, would all fall in early 1970.
  const largest = `max(CASE WHEN NOT ${isText(column)} THEN abs(${column} * 1.0) END)`
  return `max(${test(column)})${scalar === 'DateTime' ? ` OR ${largest} BETWEEN 1 AND 1e10` : ''}`
}

export async function sampleColumnTypes(
  db: Queryable,
  table: DbTable,
  columns: readonly TypedColumn[],
): Promise<TypedColumn[]> {
  const uncertain = columns.filter(({ scalar }) => !scalar || scalar in VALUE_MISMATCH)
  if (uncertain.length === 0) return []
  const names = uncertain.map(({ column }) => quoteName(db, column.name))
  const rows = `SELECT ${names} FROM ${quoteName(db, table.name)} LIMIT ${SAMPLE_ROWS}`
  const tests = uncertain.map(({ column, scalar }) => columnMismatch(scalar, quoteName(db, column.name)))
  const [mismatches = []] = await db.query(`SELECT ${tests} FROM (${rows})`, [])
  const [classes = []] = await db.query(`SELECT ${names.map(storageClassesOf)} FROM (${rows})`, [])
  return uncertain.flatMap(({ column, scalar }, index) => {
    if (scalar && !mismatches[index]) return []
    const found = classes[index]
    return { column, scalar: narrowestScalar(typeof found === 'string' ? found.split(',') : []) }
  })
}
