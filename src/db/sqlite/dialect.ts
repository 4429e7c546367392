import type { ValueType } from '../../model/types.ts'
import { cellNames, type Dialect, enumRank, limitClause, standardOrderTerm } from '../dialect.ts'
import { FALSE, identifier, join, NULL, type Operand, raw, render, type Sql, sql } from '../sql.ts'
import { scalarType } from '../values.ts'
import { encodeSqlite, sqliteDecoder } from './codec.ts'
import { sqliteWriting } from './writing.ts'

function fromEncoded(type: ValueType, encoded: Sql): Sql {
  switch (type.scalar) {
    case 'Int':
    case 'BigInt':
    case 'DateTime':
      return sql`CAST(${encoded} AS INTEGER)`
    case 'Decimal':
      return sql`CAST(${encoded} AS NUMERIC)`
    case 'Bytes':
      return sql`unhex(${encoded})`
    default:
      return encoded
  }
}

/** Microseconds since 1970. SQLite's own parser is quick but stops at milliseconds; ours takes the rest. */
const instant = (stored: Sql): Sql =>
  sql`coalesce(CASE WHEN typeof(${stored}) = 'integer' THEN ${stored} * 1000 WHEN ${stored} GLOB '????-*' AND ${stored} NOT GLOB '*.[0-9][0-9][0-9][0-9]*' THEN CAST(round(unixepoch(${stored}, 'subsec') * 1000) AS INTEGER) * 1000 END, heirloom_micros(${stored}))`

/** A double as it is, since JavaScript prints it more briefly than SQLite does; anything else as text. */
const exactNumber = (stored: Sql): Sql =>
  sql`CASE WHEN typeof(${stored}) = 'real' THEN ${stored} ELSE CAST(${stored} AS TEXT) END`

const encodeAll =
  (type: ValueType, values: Operand<readonly unknown[]>): Operand =>
  (bindings) =>
    JSON.stringify(values(bindings).map((value) => encodeSqlite(type, value)))

export const sqliteDialect: Dialect = {
  name: 'sqlite',
  writing: sqliteWriting,
  limits: {
    // SQLite allows 64 tables in a join, 2,000 columns and 32,766 parameters.
    tables: 60,
    preferredTables: 40,
    preferredColumns: 500,
    parameters: 30_000,
    // SQLite limits an expression's depth, and counts a subquery's again at every level.
    subqueryDepth: 6,
  },
  hoistsSubqueries: false,
  render: (query) => render(query, false),
  identifier,
  table: (table) => identifier(table.dbName),
  cancellationCheck: raw('(random() & 511 OR heirloom_alive())'),
  orderTerm: standardOrderTerm,
  limit: (count, offset) => limitClause(sqliteDialect, count, offset),

  output(type, stored) {
    // As numbers, these would be rounded on their way into JavaScript.
    if (type.scalar === 'BigInt' || type.scalar === 'Json') return sql`CAST(${stored} AS TEXT)`
    if (type.scalar === 'Decimal') return exactNumber(stored)
    return type.scalar === 'Bytes' ? sql`CASE WHEN ${stored} IS NOT NULL THEN hex(${stored}) END` : stored
  },
  decoder: sqliteDecoder,
  unionCompatible: (output) => sql`+(${output})`,

  comparable(type, stored) {
    if (type.scalar === 'Json') return sqliteDialect.jsonAt(stored, () => [])
    return type.scalar === 'DateTime' ? instant(stored) : stored
  },
  fromComparable: (type, comparable) =>
    type.scalar === 'DateTime' ? sql`heirloom_instant(${comparable})` : comparable,
  sortable: (type, comparable) => (type.enum ? enumRank(sqliteDialect, type, comparable) : comparable),
  withoutNativeType: (_, stored) => stored,
  coerce(from, comparable, to) {
    if ((from.scalar === 'String') === (to.scalar === 'String')) return comparable
    if (to.scalar === 'String') return sql`CAST(${comparable} AS TEXT)`
    // Left to itself, SQLite would take "01" and "1.0" for the key 1.
    const number = sql`CAST(${comparable} AS INTEGER)`
    return sql`CASE WHEN CAST(${number} AS TEXT) = ${comparable} THEN ${number} END`
  },
  typedNull: () => NULL,

  encode: encodeSqlite,
  canonicalKey: (_, value) => value,
  value: (type, value) => fromEncoded(type, sql`${(bindings) => encodeSqlite(type, value(bindings))}`),
  literal: (value) => raw(typeof value === 'number' ? value : `'${value.replaceAll("'", "''")}'`),
  isIn: (type, comparable, values) =>
    sql`${comparable} IN (SELECT ${fromEncoded(type, raw('value'))} FROM json_each(${encodeAll(type, values)}))`,
  rows(types, rows, alias, hints) {
    const [only] = types.length === 1 ? types : []
    const json: Operand = only
      ? encodeAll(only, (bindings) => rows(bindings).map((row) => row[0]))
      : (bindings) =>
          JSON.stringify(rows(bindings).map((row) => types.map((type, index) => encodeSqlite(type, row[index]))))
    // SQLite takes any json_each for 25 rows, too few to build an automatic index for. Two of them are enough.
    const padding = raw(hints?.scanned ? "json_each('[0]') CROSS JOIN " : '')
    return {
      source: sql`${padding}json_each(${json}) ${alias}`,
      index: sql`${alias}.key`,
      columns: types.map((type, index) =>
        fromEncoded(type, only ? sql`${alias}.value` : sql`(${alias}.value ->> ${raw(index)})`),
      ),
    }
  },
  // With no lateral join, a correlated subquery packs each parent's rows into JSON, and json_each spreads them.
  perParent: (parents, query, width) => ({
    query: sql`SELECT children.value FROM ${parents.source} CROSS JOIN json_each((SELECT json_group_array(json_array(${join(cellNames(width))})) FROM (${query}))) children`,
    unpack: (row) => JSON.parse(String(row[0])),
  }),

  exactText: (_, comparable) => sql`${comparable} COLLATE BINARY`,
  searchableText: (_, stored) => stored,
  foldCase: (text) => sql`heirloom_fold(${text})`,
  matchText(match, text, part) {
    if (match === 'endsWith')
      return sql`substr(${text}, length(${text}) - length(${part}) + 1) = ${part} COLLATE BINARY`
    return sql`instr(${text}, ${part}) ${raw(match === 'contains' ? '> 0' : '= 1')}`
  },
  // Prisma allows no list column on SQLite.
  matchList: () => FALSE,
  isEmptyList: () => FALSE,

  jsonAt: (stored, path) =>
    sql`heirloom_json_at(CAST(${stored} AS TEXT), ${(bindings) => JSON.stringify(path(bindings))})`,
  jsonAs: (kind, json) =>
    sql`CASE WHEN json_type(${json}) IN (${raw(kind === 'String' ? "'text'" : "'integer', 'real'")}) THEN ${json} ->> '$' END`,
  matchJsonList: (match, json, values) =>
    sql`heirloom_json_has(${json}, ${encodeAll(scalarType('Json'), values)}, ${raw(match === 'hasEvery' ? 1 : 0)})`,

  sum(type, stored) {
    if (type.scalar === 'Int' || type.scalar === 'Float') {
      const sum = sql`coalesce(sum(${stored}), 0)`
      return { stored: sum, comparable: sum }
    }
    const sum = sql`heirloom_sum(${exactNumber(stored)})`
    return { stored: sum, comparable: sql`CAST(${sum} AS NUMERIC)` }
  },
}
