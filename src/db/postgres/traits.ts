import type { Column, ReferentialAction, Table } from '../../model/types.ts'
import type { Queryable } from '../queryable.ts'
import { raw } from '../sql.ts'
import {
  type ColumnTraits,
  columnsByName,
  type TableTraits,
  type TextEquality,
  type TraitsByTable,
} from '../table-traits.ts'
import { truncatedName } from './names.ts'

const namesOf = (table: string, numbers: string): string => `ARRAY(
  SELECT attname FROM unnest(${numbers}) WITH ORDINALITY u(number, position)
  LEFT JOIN pg_attribute ON attrelid = ${table} AND attnum = number ORDER BY position)`

// A row goes through the triggers of the partition or child table that it is in.
const HAS_TRIGGERS = `c.relkind NOT IN ('r', 'p') OR c.relhasrules OR EXISTS (
  WITH RECURSIVE family(id) AS (SELECT c.oid UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = id)
  SELECT FROM family JOIN pg_trigger ON tgrelid = id WHERE NOT tgisinternal AND tgenabled <> 'D')`

const SHARES_ROWS = `c.relkind <> 'r' OR c.relhassubclass OR EXISTS (SELECT FROM pg_inherits WHERE inhrelid = c.oid)`

// Built-in functions leave no dependency, and those written in C are taken to read no table.
const CALLS_FUNCTIONS = `EXISTS (
  SELECT FROM (
    SELECT tableoid, oid FROM pg_attrdef WHERE adrelid = c.oid
    UNION ALL SELECT tableoid, oid FROM pg_constraint WHERE conrelid = c.oid
    UNION ALL SELECT k.tableoid, k.oid FROM pg_attribute JOIN pg_constraint k ON contypid = atttypid WHERE attrelid = c.oid
  ) part(catalog, id)
  JOIN pg_depend ON classid = part.catalog AND objid = part.id AND refclassid = 'pg_proc'::regclass
  JOIN pg_proc p ON p.oid = refobjid JOIN pg_language l ON l.oid = p.prolang
  WHERE l.lanname NOT IN ('c', 'internal'))`

// A domain may be over another. Its default is inherited when it is made, so only the type's name needs the chain.
const BASE_TYPE = `(WITH RECURSIVE chain AS (
    SELECT t.typname, t.typbasetype UNION ALL SELECT b.typname, b.typbasetype FROM pg_type b JOIN chain ON b.oid = chain.typbasetype)
  SELECT typname FROM chain WHERE typbasetype = 0)`

// The catalog's column for an ICU locale has had three names, so the collation's row is read whole.
const COLUMNS = `ARRAY(SELECT json_build_object(
    'name', attname,
    'type', CASE WHEN t.typbasetype = 0 THEN t.typname ELSE ${BASE_TYPE} END,
    'default', CASE WHEN attgenerated = '' THEN coalesce(pg_get_expr(adbin, adrelid), pg_get_expr(t.typdefaultbin, 0)) END,
    'isGenerated', attgenerated <> '' OR attidentity = 'a',
    'identitySequence', CASE WHEN attidentity = 'd' THEN (
      SELECT CASE WHEN has_sequence_privilege(s, 'USAGE') THEN quote_literal(s) ELSE '' END
      FROM pg_get_serial_sequence(c.oid::regclass::text, attname) s) END,
    'deniesNull', t.typcategory = 'A' AND (attnotnull OR t.typnotnull),
    'canInsert', has_column_privilege(c.oid, attnum, 'INSERT'),
    'canSelect', has_column_privilege(c.oid, attnum, 'SELECT'),
    'collation', (SELECT to_json(l) FROM pg_collation l WHERE l.oid = attcollation AND NOT l.collisdeterministic))
  FROM pg_attribute JOIN pg_type t ON t.oid = atttypid LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
  WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped)`

const TRAITS = `
  SELECT json_strip_nulls(json_build_object(
    'position', given.position - 1,
    'id', c.oid,
    'hasTriggers', ${HAS_TRIGGERS},
    'hasRowSecurity', row_security_active(c.oid),
    'sharesRows', ${SHARES_ROWS},
    'callsFunctions', ${CALLS_FUNCTIONS},
    'hasInsteadRule', EXISTS (SELECT FROM pg_rewrite WHERE ev_class = c.oid AND is_instead AND ev_type <> '1'),
    'hidesInsertedRows', (SELECT NOT bool_or(ev_action::text LIKE '%:returningList (%') FROM pg_rewrite
      WHERE ev_class = c.oid AND is_instead AND ev_type = '3'),
    'canLock', has_any_column_privilege(c.oid, 'UPDATE') AND (c.relkind <> 'v' OR pg_relation_is_updatable(c.oid, false) & 4 > 0),
    'columns', ${COLUMNS},
    'foreignKeys', ARRAY(SELECT json_build_object('columns', ${namesOf('conrelid', 'conkey')}, 'targetId', confrelid,
        'onDelete', confdeltype, 'onUpdate', confupdtype, 'deferred', condeferred)
      FROM pg_constraint WHERE conrelid = c.oid AND contype = 'f'),
    'uniqueKeys', ARRAY(SELECT json_build_object('name', x.relname, 'nullsAreEqual', to_json(i) -> 'indnullsnotdistinct',
        'columns', ${namesOf('i.indrelid', '(i.indkey::int2[])[0:i.indnkeyatts - 1]')})
      FROM pg_index i JOIN pg_class x ON x.oid = i.indexrelid WHERE i.indrelid = c.oid AND i.indisunique)))
  FROM json_array_elements_text($1::json) WITH ORDINALITY given(name, position)
  JOIN pg_class c ON c.oid = to_regclass(given.name)`

const ACTIONS = {
  a: 'NoAction',
  r: 'Restrict',
  c: 'Cascade',
  n: 'SetNull',
  d: 'SetDefault',
} satisfies Record<string, ReferentialAction>

interface ColumnRow {
  readonly name: string
  readonly type: string
  readonly default?: string
  readonly isGenerated: boolean
  /** As a literal. Empty where this user may not draw from it. */
  readonly identitySequence?: string
  readonly deniesNull: boolean
  readonly canInsert: boolean
  readonly canSelect: boolean
  readonly collation?: { readonly colllocale?: string; readonly colliculocale?: string; readonly collcollate?: string }
}

interface TableRow {
  readonly position: number
  readonly id: string
  readonly hasTriggers: boolean
  readonly hasRowSecurity: boolean
  readonly sharesRows: boolean
  readonly callsFunctions: boolean
  readonly hasInsteadRule: boolean
  /** A rule takes the place of inserts, and has no `RETURNING`. */
  readonly hidesInsertedRows?: boolean
  readonly canLock: boolean
  readonly columns: readonly ColumnRow[]
  readonly foreignKeys: readonly {
    readonly columns: readonly string[]
    readonly targetId: string
    readonly onDelete: keyof typeof ACTIONS
    readonly onUpdate: keyof typeof ACTIONS
    readonly deferred: boolean
  }[]
  readonly uniqueKeys: readonly {
    readonly name: string
    /** Null for an expression. */
    readonly columns: readonly (string | null)[]
    readonly nullsAreEqual?: boolean
  }[]
}

export async function readPostgresTraits(db: Queryable, tables: readonly Table[]): Promise<TraitsByTable> {
  const names = tables.map((table) => db.dialect.render(db.dialect.table(table)).text)
  const found = await db.query(TRAITS, [JSON.stringify(names)])
  const rows = new Map<Table, TableRow>()
  for (const [json] of found) {
    const row: TableRow = JSON.parse(String(json))
    const table = tables[row.position]
    if (table) rows.set(table, row)
  }
  const byId = new Map([...rows].map(([table, { id }]) => [id, table]))
  return new Map([...rows].map(([table, row]) => [table, tableTraits(table, row, byId)]))
}

function tableTraits(table: Table, row: TableRow, byId: ReadonlyMap<string, Table>): TableTraits {
  const columns = new Map<Column, ColumnTraits>()
  for (const column of table.columns) {
    const found = row.columns.find(({ name }) => name === truncatedName(column.dbName))
    if (found) columns.set(column, columnTraits(found))
  }
  return {
    hasTriggers: row.hasTriggers,
    hasRowSecurity: row.hasRowSecurity,
    sharesRows: row.sharesRows,
    callsFunctions: row.callsFunctions,
    returnsRows: !row.hasInsteadRule,
    returnsInsertedRows: !row.hidesInsertedRows,
    lockableRows: !row.canLock ? 'none' : row.hasRowSecurity ? 'some' : 'all',
    columns,
    foreignKeys: row.foreignKeys.flatMap(({ columns: names, targetId, onDelete, onUpdate, deferred }) => {
      const [columns, target] = [columnsByName(table, names, truncatedName), byId.get(targetId)]
      if (!columns || !target) return []
      return [{ columns, target, onDelete: ACTIONS[onDelete], onUpdate: ACTIONS[onUpdate], deferred }]
    }),
    uniqueKeys: row.uniqueKeys.flatMap(({ name, columns: names, nullsAreEqual = false }) => {
      const columns = columnsByName(table, names, truncatedName)
      return columns ? [{ name, columns, nullsAreEqual }] : []
    }),
  }
}

function columnTraits(row: ColumnRow): ColumnTraits {
  const deniesInsert = !row.canInsert || row.isGenerated
  const next = row.identitySequence ? `nextval(${row.identitySequence})` : row.default
  return {
    hasDefault: row.default !== undefined || row.isGenerated || row.identitySequence !== undefined,
    constantDefault: row.default === undefined ? undefined : constantIn(row.default),
    nextDefault: next === undefined || deniesInsert ? undefined : raw(next),
    deniesInsert,
    deniesNull: row.deniesNull,
    deniesSelect: !row.canSelect,
    equality: equalityOf(row),
  }
}

/** Of `12`, `false` or `'it''s'::text`. */
function constantIn(expression: string): string | undefined {
  if (/^(-?\d+(\.\d+)?|true|false)$/.test(expression)) return expression
  return /^'((?:[^']|'')*)'::[\w ."]+$/.exec(expression)?.[1]?.replaceAll("''", "'")
}

function equalityOf({ type, collation }: ColumnRow): TextEquality | undefined {
  if (type === 'citext') return { kind: 'ignoresCase' }
  if (type === 'bpchar') return { kind: 'ignoresTrailingSpaces' }
  if (!collation) return undefined
  // A locale is written as `und-u-ks-level2`, or in the older form `@colStrength=secondary`.
  const locale = collation.colllocale ?? collation.colliculocale ?? collation.collcollate ?? ''
  const isPrimary = /level1|primary/i.test(locale)
  const withCase = /kc-true|colCaseLevel=yes/i.test(locale)
  const isSecondary = /level2|secondary/i.test(locale)
  return {
    kind: 'collator',
    locale: /^(?!und)[a-z]{2,3}(?![a-z])/.exec(locale)?.[0] ?? 'en',
    options: {
      sensitivity: isPrimary ? (withCase ? 'case' : 'base') : isSecondary && !withCase ? 'accent' : 'variant',
      ignorePunctuation: /ka-shifted|colAlternate=shifted/i.test(locale),
      numeric: /-kn(?!-false)|colNumeric=yes/i.test(locale),
    },
  }
}
