import type { ValueType } from '../../model/types.ts'
import { and, EMPTY, isNull, join, or, raw, type Sql, sql, TRUE } from '../sql.ts'
import { scalarType } from '../values.ts'
import type { SingleStatementDialect, WriteDialect } from '../writing.ts'
import { encodePostgres, isTime } from './codec.ts'
import { postgresRefusal } from './refusals.ts'
import { readPostgresTraits } from './traits.ts'
import { postgresValueProblem } from './value-limits.ts'

const LOCKS = { share: 'KEY SHARE', update: 'NO KEY UPDATE', delete: 'UPDATE' }

/** Native types that a value of their scalar is not turned into on assignment, or not without loss. */
const PARSED_FROM_TEXT: Record<string, string> = {
  Xml: 'xml',
  Inet: 'inet',
  Bit: 'varbit',
  VarBit: 'varbit',
  Json: 'json',
}

const arrayLiteral = (items: unknown): string =>
  `{${[items]
    .flat()
    .map((item) => `"${String(item).replace(/["\\]/g, '\\$&')}"`)
    .join(',')}}`

export function postgresWriting(sqlType: (type: ValueType) => Sql): WriteDialect {
  return {
    singleWriter: false,
    hasSeveralDateForms: false,
    restrictsRowByRow: false,
    readTraits: readPostgresTraits,
    refusalOf: postgresRefusal,

    lockClause: (lock, alias, wait) => sql` FOR ${raw(LOCKS[lock])} OF ${alias}${raw(wait ? '' : ' NOWAIT')}`,
    lockNames: (names) =>
      sql`SELECT pg_advisory_xact_lock(hashtextextended(name, 0)) FROM unnest(${names}::text[]) name`,
    lockAndNotify: (name, channel) =>
      sql`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0)), pg_notify(${channel}, '')`,

    parameter(type) {
      const parsed = PARSED_FROM_TEXT[type.native?.name ?? '']
      if (!type.list && !parsed) return { type, encode: (value) => value, toStored: (parameter) => parameter }
      const target = parsed ? raw(type.list ? `${parsed}[]` : parsed) : sqlType(type)
      return {
        type: scalarType('String'),
        // As text, since `unnest` would flatten an array of arrays.
        encode: (value) => (type.list ? arrayLiteral(encodePostgres(type, value)) : encodePostgres(type, value)),
        toStored: (parameter) => sql`(${parameter})::${target}`,
      }
    },
    valueProblem: postgresValueProblem,
    defaultOf: () => raw('DEFAULT'),
    generates: () => true,

    defaultRows: (_, source) => (source ? sql`SELECT FROM ${source}` : raw('DEFAULT VALUES')),
    update: ({ table, alias, assignments, from, where }) =>
      sql`UPDATE ${table} AS ${alias} SET ${assignments}${from ? sql` FROM ${from}` : EMPTY} WHERE ${where}`,
    returning: (outputs) => sql` RETURNING ${join(outputs)}`,
    returnedColumn: (alias, name) => sql`${alias}.${name}`,
    singleStatement,
  }
}

const singleStatement: SingleStatementDialect = {
  // SQL has no way to raise an error, but a failed cast does, and shows the text in the server's log. As a subquery
  // that names no row, it is evaluated once, before any row is read.
  assert: (condition) =>
    sql`(SELECT (CASE WHEN ${condition} THEN 'true' ELSE 'Heirloom undid this write, to check it step by step' END)::boolean)`,
  isUnsupported: (error) => Object(error).code === '0A000',
  packRows: (outputs, source) =>
    sql`(SELECT json_agg(ARRAY[${join(outputs.map((output) => sql`(${output})::text`))}]) FROM ${source})`,
  unpackRows: (cell) => JSON.parse(String(cell)) ?? [],
  // `OFFSET 0` keeps the second half a subquery. Without it, a join to the whole could use none of the table's indexes.
  withInserted: (table, columns, inserted) =>
    sql`(SELECT ${columns} FROM ${table} UNION ALL (SELECT ${columns} FROM ${inserted} OFFSET 0))`,
  isDecodable(type, stored, maxBytes) {
    const condition = readableValue(type, stored, maxBytes)
    return condition === TRUE ? TRUE : or([isNull(stored), condition])
  },
}

function readableValue(type: ValueType, stored: Sql, maxBytes: Sql): Sql {
  const text = sql`(${stored})::text`
  const isShort = sql`octet_length(${text}) <= ${maxBytes}`
  if (type.enum) {
    const labels = type.enum.values.map(({ stored: label }) => label)
    return sql`${text} = ANY(${() => labels}::text[])`
  }
  switch (type.scalar) {
    case 'Int':
      return sql`(${stored})::int8 BETWEEN -2147483648 AND 2147483647`
    case 'Float':
    case 'Decimal':
      return and([isShort, sql`${text} NOT IN ('NaN', 'Infinity', '-Infinity')`])
    case 'DateTime':
      return isTime(type) ? sql`${text} < '24'` : sql`(${stored} >= '0001-01-02' AND ${stored} < '9999-12-31')`
    case 'BigInt':
    case 'Boolean':
      return TRUE
    default:
      return isShort
  }
}
