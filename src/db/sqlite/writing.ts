import type { Column } from '../../model/types.ts'
import { stringifyJson } from '../json.ts'
import { EMPTY, identifier, join, raw, sql } from '../sql.ts'
import { scalarType } from '../values.ts'
import type { WriteDialect } from '../writing.ts'
import { sqliteRefusal } from './refusals.ts'
import { readSqliteTraits } from './traits.ts'

/** Only an INTEGER key is filled, and Prisma declares a BigInt one as BIGINT. */
const generates = (column: Column): boolean => column.type.scalar === 'Int'

export const sqliteWriting: WriteDialect = {
  singleWriter: true,
  hasSeveralDateForms: true,
  restrictsRowByRow: true,
  readTraits: readSqliteTraits,
  refusalOf: sqliteRefusal,
  lockClause: () => EMPTY,

  parameter(type) {
    if (type.scalar !== 'DateTime' && type.scalar !== 'Json')
      return { type, encode: (value) => value, toStored: (parameter) => parameter }
    // In the form that Prisma Client writes, so that its own queries find the row.
    const encode =
      type.scalar === 'Json' ? stringifyJson : (value: unknown): string => String(value).replace('Z', '+00:00')
    return { type: scalarType('String'), encode, toStored: (parameter) => parameter }
  },
  valueProblem: () => undefined,
  // An update cannot say DEFAULT, so it repeats the schema's expression.
  defaultOf: ({ default: declared }) => raw(`(${(declared?.kind === 'function' && declared.args[0]) || 'NULL'})`),
  generates,

  defaultRows({ key }, source) {
    if (!source) return raw('DEFAULT VALUES')
    // An insert of several rows must name a column, and a null asks for the next number.
    const [only] = key.length === 1 ? key : []
    const isSerial = only?.default?.kind === 'function' && only.default.name === 'autoincrement' && generates(only)
    return isSerial ? sql`(${identifier(only.dbName)}) SELECT NULL FROM ${source}` : undefined
  },
  update: ({ table, alias, assignments, from, where }) =>
    sql`UPDATE ${table} AS ${alias} SET ${assignments}${from ? sql` FROM ${from}` : EMPTY} WHERE ${where}`,
  returning: (outputs) => sql` RETURNING ${join(outputs)}`,
  returnedColumn: (_, name) => name,
}
