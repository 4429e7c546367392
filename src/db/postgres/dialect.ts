import type { Scalar, ValueType } from '../../model/types.ts'
import { cellNames, type Dialect, enumRank, limitClause, standardOrderTerm } from '../dialect.ts'
import { identifier, join, type Operand, raw, render, type Sql, sql, TableName, TRUE } from '../sql.ts'
import { itemType, scalarType } from '../values.ts'
import { encodePostgres, postgresDecoder } from './codec.ts'
import { type ColumnTypes, ORDINARY_COLUMN_TYPES } from './column-types.ts'
import { postgresWriting } from './writing.ts'

const SCALAR_TYPES: Record<Scalar, string> = {
  String: 'text',
  Int: 'int4',
  BigInt: 'int8',
  Float: 'float8',
  Decimal: 'numeric',
  Boolean: 'bool',
  DateTime: 'timestamp',
  Bytes: 'bytea',
  Json: 'jsonb',
  // For an enum that has no type of its own in the database.
  Enum: 'text',
}

/** Native types whose parameters need a type of their own to compare rightly, or to use an index. */
const NATIVE_TYPES: Record<string, string> = {
  Uuid: 'uuid',
  Char: 'bpchar',
  Citext: 'citext',
  Real: 'float4',
  Timestamptz: 'timestamptz',
  Time: 'time',
  Timetz: 'timetz',
}

/** Native types that lack the operators of their scalar, and so are compared as it. */
const COMPARED_AS_PLAIN = new Set(['Money', 'Xml', 'Inet', 'Bit', 'VarBit', 'Json', 'Oid'])

const inUtc = (stored: Sql): Sql => sql`(${stored} AT TIME ZONE 'UTC')`

function withoutNativeType(type: ValueType, stored: Sql): Sql {
  if (type.list) return stored
  switch (type.native?.name) {
    case 'Char':
      // A cast drops the padding, which is right only for a name.
      return type.enum || type.holdsTags ? sql`(${stored})::text` : sql`textin(bpcharout(${stored}))`
    case 'Inet':
      return sql`abbrev(${stored})`
    case 'Uuid':
    case 'Citext':
    case 'Xml':
    case 'Bit':
    case 'VarBit':
      return sql`(${stored})::text`
    case 'Money':
      return sql`(${stored})::numeric`
    case 'Oid':
      return sql`(${stored})::int8`
    case 'Json':
      return sql`(${stored})::jsonb`
    case 'Real':
      return sql`(${stored})::text::float8`
    case 'Date':
      return sql`(${stored})::timestamp`
    case 'Timestamptz':
      return inUtc(stored)
    case 'Time':
      return sql`(date '1970-01-01' + ${stored})`
    case 'Timetz':
      return sql`(date '1970-01-01' + ${inUtc(stored)}::time)`
    default:
      return stored
  }
}

function canonicalKey({ native }: ValueType, value: unknown): unknown {
  if (typeof value !== 'string') return value
  if (native?.name === 'Char') return value.padEnd(value.length - [...value].length + Number(native.args[0] ?? 1))
  if (native?.name !== 'Uuid') return value
  return value
    .toLowerCase()
    .replaceAll('-', '')
    .replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
}

/** `defaultSchema` is for tables and enums that name none; without it the search path decides. */
export function postgresDialect(defaultSchema?: string, columns: ColumnTypes = ORDINARY_COLUMN_TYPES): Dialect {
  const qualified = (name: string, schema = defaultSchema): Sql =>
    schema ? sql`${identifier(schema)}.${identifier(name)}` : identifier(name)

  function sqlType(type: ValueType): Sql {
    if (type.list) return sql`${sqlType(itemType(type))}[]`
    if (type.enum?.database && type.scalar === 'Enum')
      return qualified(type.enum.database.name, type.enum.database.schema)
    if (type.native?.name === 'Citext' && !columns.hasCitext) return raw('text')
    return raw(NATIVE_TYPES[type.native?.name ?? ''] ?? SCALAR_TYPES[type.scalar])
  }

  const value = (type: ValueType, operand: Operand): Sql =>
    sql`${(bindings) => encodePostgres(type, operand(bindings))}::${sqlType(type)}`
  const values = (type: ValueType, operand: Operand): Sql => value({ ...type, list: true }, operand)

  // A database's default collation is always deterministic.
  const deterministic = (type: ValueType, text: Sql): Sql =>
    columns.nondeterministic.has(type) ? sql`(${text} COLLATE "default")` : text

  const dialect: Dialect = {
    name: 'postgresql',
    writing: postgresWriting(sqlType),
    limits: {
      // The planner's time grows steeply with the number of joins.
      tables: 60,
      preferredTables: 40,
      // A select list may have 1,664 columns, and a statement 65,535 parameters.
      preferredColumns: 500,
      parameters: 30_000,
      // PostgreSQL plans each negated subquery twice, which doubles with every level.
      subqueryDepth: 6,
    },
    hoistsSubqueries: true,
    render: (query) => render(query, true),
    identifier,
    table: (table) => new TableName(table, qualified(table.dbName, table.schema)),
    cancellationCheck: TRUE,
    orderTerm: standardOrderTerm,
    limit: (count, offset) => limitClause(dialect, count, offset),

    output(type, stored) {
      const native = type.native?.name ?? ''
      if (type.list)
        return sql`coalesce(to_json((${stored})${raw(native === 'Money' ? '::numeric[]' : '')}::text[]), '[]')`
      if (native === 'Timetz') return inUtc(stored)
      return native === 'Money' || native === 'Char' || native === 'Inet' ? withoutNativeType(type, stored) : stored
    },
    decoder: postgresDecoder,
    unionCompatible: (output) => sql`(${output})::text`,

    comparable(type, stored) {
      if (type.list) return sql`coalesce((${stored})::${sqlType(type)}, '{}')`
      if (type.enum && columns.enumsInDomains.has(type.enum)) return sql`(${stored})::${sqlType(type)}`
      // Two timetz values are equal only in the same zone.
      if (type.native?.name === 'Timetz') return inUtc(stored)
      return COMPARED_AS_PLAIN.has(type.native?.name ?? '') ? withoutNativeType(type, stored) : stored
    },
    fromComparable: (_, comparable) => comparable,
    // The database's own order will not do: a migration adds a value at the end, wherever the schema declares it.
    sortable: (type, comparable) => (type.enum ? enumRank(dialect, type, comparable) : comparable),
    withoutNativeType,
    coerce(from, comparable, to) {
      const [source, target] = [from, to].map((type) => (type.native?.name === 'Uuid' ? 'Uuid' : type.scalar))
      if (source === target) return comparable
      if (target === 'String') return sql`(${comparable})::text`
      if (source !== 'String') return comparable
      // Text that is no key of that type finds nothing, where a bare cast would fail the statement.
      const [pattern, cast] =
        target === 'Uuid'
          ? ['^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$', 'uuid']
          : ['^(0|-?[1-9][0-9]{0,17})$', 'int8']
      return sql`CASE WHEN ${deterministic(from, comparable)} ~ ${dialect.literal(pattern)} THEN (${comparable})::${raw(cast)} END`
    },
    typedNull: (type) =>
      sql`NULL::${COMPARED_AS_PLAIN.has(type.native?.name ?? '') ? raw(type.native?.name.toLowerCase() ?? '') : sqlType(type)}`,

    encode: encodePostgres,
    canonicalKey,
    value,
    literal(constant) {
      if (typeof constant === 'number') return raw(constant)
      const quoted = `'${constant.replaceAll("'", "''")}'`
      return raw(constant.includes('\\') ? `E${quoted.replaceAll('\\', '\\\\')}` : quoted)
    },
    isIn: (type, comparable, operand) => sql`${comparable} = ANY(${values(type, operand)})`,
    isInQuery: (comparable, query) => sql`${comparable} = ANY(ARRAY(${query}))`,
    rows(types, rows, alias, hints) {
      const index = sql`(${alias}.ordinal - 1)`
      if (types.length === 0) {
        const count = value(scalarType('BigInt'), (bindings) => rows(bindings).length)
        return { source: sql`generate_series(1, ${count}) ${alias}(ordinal)`, index, columns: [] }
      }
      const names = types.map((_, index) => raw(`k${index}`))
      const arrays = types.map((type, index) => {
        const array = values(type, (bindings) => rows(bindings).map((row) => row[index]))
        // Seeing that a list is short, PostgreSQL would think it worth planning the statement anew for every run.
        return hints?.few ? sql`(SELECT ${array})` : array
      })
      return {
        source: sql`${types.length > 1 ? sql`ROWS FROM (${join(arrays.map((array) => sql`unnest(${array})`))})` : sql`unnest(${join(arrays)})`} WITH ORDINALITY ${alias}(${join(names)}, ordinal)`,
        index,
        columns: names.map((name) => sql`${alias}.${name}`),
      }
    },
    perParent: (parents, query, width) => ({
      query: sql`SELECT ${join(cellNames(width))} FROM ${parents.source} CROSS JOIN LATERAL (${query}) children`,
    }),

    exactText: (type, comparable) =>
      deterministic(type, type.native?.name === 'Citext' ? withoutNativeType(type, comparable) : comparable),
    hasInexactIndex: (type) => type.native?.name === 'Citext' || columns.nondeterministic.has(type),
    searchableText: (type, stored) => deterministic(type, withoutNativeType(type, stored)),
    // ICU folds every script, whatever the database's locale. Both sigmas are one letter, wherever they stand.
    foldCase: (text) => sql`replace(lower(${text} COLLATE "und-x-icu"), 'ς', 'σ') COLLATE "C"`,
    matchText(match, text, part) {
      // LIKE, unlike strpos, can use a prefix or trigram index.
      const escaped = sql`replace(replace(replace(${part}, '!', '!!'), '%', '!%'), '_', '!_')`
      const before = raw(match === 'startsWith' ? '' : "'%' || ")
      const after = raw(match === 'endsWith' ? '' : " || '%'")
      return sql`${text} LIKE (${before}${escaped}${after}) ESCAPE '!'`
    },
    matchList: (match, type, stored, operand) =>
      sql`${dialect.comparable(type, stored)} ${raw(match === 'hasSome' ? '&&' : '@>')} ${value(type, operand)}`,
    isEmptyList: (stored) => sql`coalesce(cardinality(${stored}), 0) = 0`,

    jsonAt: (stored, path) => sql`nullif((${stored})::jsonb #> ${values(scalarType('String'), path)}, 'null')`,
    jsonAs: (kind, json) =>
      kind === 'String'
        ? sql`CASE WHEN jsonb_typeof(${json}) = 'string' THEN ${json} #>> '{}' END`
        : sql`CASE WHEN jsonb_typeof(${json}) = 'number' THEN (${json})::numeric END`,
    matchJsonList(match, json, operand) {
      const items = sql`ARRAY(SELECT jsonb_array_elements(${json}))`
      const operator = raw(match === 'hasSome' ? '&&' : '@>')
      return sql`CASE WHEN jsonb_typeof(${json}) = 'array' THEN ${items} ${operator} ${values(scalarType('Json'), operand)} END`
    },

    sum(_, stored) {
      const sum = sql`coalesce(sum(${stored}), 0)`
      return { stored: sum, comparable: sum }
    },
  }
  return dialect
}
