import { groupBy } from '../../model/collections.ts'
import type { ReferentialAction } from '../../model/types.ts'
import type { Catalog, CatalogScope, DbColumn, DbEnum, DbForeignKey, DbIndex, DbTable } from '../catalog.ts'
import type { Queryable } from '../queryable.ts'

/** `$1` is a JSON array of schema names, or null for all but the system's own. */
const IN_SCOPE = `n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
  AND ($1::jsonb IS NULL OR $1::jsonb ? n.nspname::text)`

const columnNames = (table: string, numbers: string): string => `ARRAY(
  SELECT attname FROM unnest(${numbers}) WITH ORDINALITY u(number, ordinal)
  JOIN pg_attribute ON attrelid = ${table} AND attnum = number ORDER BY ordinal)`

const TABLES = `
  SELECT c.oid AS id, n.nspname AS schema, c.relname AS name, obj_description(c.oid, 'pg_class') AS comment,
    CASE WHEN c.relispartition THEN 'partition' WHEN c.relkind IN ('r', 'p') THEN 'table' ELSE 'view' END AS kind,
    c.relkind = 'p' AS partitioned,
    EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
      AS "fromExtension",
    CASE WHEN NOT (has_schema_privilege(n.oid, 'USAGE') AND has_any_column_privilege(c.oid, 'SELECT'))
      THEN 'this database user may not read it'
      WHEN NOT c.relispopulated THEN 'it has not been refreshed yet' END AS unreadable,
    ARRAY(SELECT json_build_object('name', attname, 'declared', format_type(atttypid, atttypmod), 'typeId', atttypid,
        'modifier', atttypmod, 'required', attnotnull, 'default', pg_get_expr(adbin, adrelid),
        'identity', attidentity, 'computed', attgenerated <> '', 'comment', col_description(c.oid, attnum))
      FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
      WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum) AS columns
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND ${IN_SCOPE} ORDER BY n.nspname, c.relname`

// Prisma takes the INCLUDE columns of an index for part of it, and would rebuild one declared without them.
const INDEXES = `
  SELECT i.indrelid AS "tableId", c.relname AS name, am.amname AS method, i.indpred IS NOT NULL AS partial,
    CASE WHEN i.indisprimary THEN 'primary' WHEN i.indisunique THEN 'unique' ELSE 'index' END AS kind,
    ARRAY(SELECT json_build_object('name', attname, 'descending', i.indoption[ordinal] & 1 = 1,
        'operators', CASE WHEN NOT opcdefault THEN opcname END)
      FROM generate_series(0, CASE WHEN i.indisunique THEN i.indnkeyatts ELSE i.indnatts END - 1) ordinal
      LEFT JOIN pg_attribute ON attrelid = i.indrelid AND attnum = i.indkey[ordinal]
      LEFT JOIN pg_opclass o ON o.oid = i.indclass[ordinal] ORDER BY ordinal) AS parts
  FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid JOIN pg_am am ON am.oid = c.relam
  JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE i.indisvalid AND NOT i.indisexclusion AND ${IN_SCOPE} ORDER BY c.relname`

const FOREIGN_KEYS = `
  SELECT k.conrelid AS "tableId", k.conname AS name, k.confdeltype AS "onDelete", k.confupdtype AS "onUpdate",
    json_build_object('schema', tn.nspname, 'name', t.relname) AS target,
    ${columnNames('k.conrelid', 'k.conkey')} AS columns, ${columnNames('k.confrelid', 'k.confkey')} AS "references"
  FROM pg_constraint k JOIN pg_namespace n ON n.oid = k.connamespace
  JOIN pg_class t ON t.oid = k.confrelid JOIN pg_namespace tn ON tn.oid = t.relnamespace
  WHERE k.contype = 'f' AND ${IN_SCOPE}
    AND NOT EXISTS (SELECT FROM pg_constraint whole WHERE whole.oid = k.conparentid AND whole.conrelid = k.conrelid)
  ORDER BY k.conkey, k.conname`

const TYPES = `
  WITH RECURSIVE used(id) AS (
    SELECT atttypid FROM pg_attribute JOIN pg_class c ON c.oid = attrelid
    JOIN pg_namespace n ON n.oid = c.relnamespace WHERE ${IN_SCOPE}
    UNION SELECT t.oid FROM pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace WHERE typtype = 'e' AND ${IN_SCOPE}
    UNION SELECT greatest(typbasetype, typelem) FROM pg_type t JOIN used ON t.oid = used.id)
  SELECT t.oid AS id, n.nspname AS schema, typname AS name, typtypmod AS modifier, typnotnull AS required,
    typdefaultbin IS NOT NULL AS "hasDefault",
    nullif(typbasetype, 0) AS "baseId", CASE WHEN typcategory = 'A' THEN nullif(typelem, 0) END AS "itemId",
    CASE WHEN typtype = 'e' THEN obj_description(t.oid, 'pg_type') END AS comment,
    CASE WHEN typtype = 'e' THEN ARRAY(SELECT enumlabel FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder)
      END AS "values"
  FROM used JOIN pg_type t ON t.oid = used.id JOIN pg_namespace n ON n.oid = t.typnamespace
  ORDER BY n.nspname, typname`

interface TypeRow extends Omit<DbEnum, 'values'> {
  id: string
  modifier: number
  required: boolean
  hasDefault: boolean
  baseId?: string
  itemId?: string
  values?: string[]
}

interface ColumnRow extends Pick<DbColumn, 'name' | 'declared' | 'modifier' | 'default' | 'comment'> {
  typeId: string
  required: boolean
  identity: '' | 'a' | 'd'
  computed: boolean
}

type TableRow = Omit<DbTable, 'columns'> & { id: string; columns: ColumnRow[] }
type ActionCode = keyof typeof ACTIONS
type ForeignKeyRow = Omit<DbForeignKey, 'onDelete' | 'onUpdate'> & { onDelete: ActionCode; onUpdate: ActionCode }

const ACTIONS = { a: 'NoAction', r: 'Restrict', c: 'Cascade', n: 'SetNull', d: 'SetDefault' } satisfies Record<
  string,
  ReferentialAction
>

const isEnum = (type: TypeRow): type is TypeRow & DbEnum => type.values !== undefined

/** Unwraps domains and arrays down to the base type, and takes NOT NULL and the length from a domain. */
function toColumn(row: ColumnRow, types: ReadonlyMap<string | undefined, TypeRow>): DbColumn {
  let { modifier, required } = row
  let list = false
  let type = types.get(row.typeId)
  while (type?.baseId ?? type?.itemId) {
    if (type?.itemId) list = true
    else if (!list) required ||= type?.required === true
    if (modifier < 0) modifier = type?.modifier ?? -1
    type = types.get(type?.baseId ?? type?.itemId)
  }
  return {
    name: row.name,
    declared: row.declared,
    type: type?.name ?? row.declared,
    modifier,
    list,
    enum: type && isEnum(type) ? type : undefined,
    nullable: !required,
    default: row.default,
    hasTypeDefault: types.get(row.typeId)?.hasDefault,
    autoincrement: row.identity !== '' || /^nextval\('[^()]*'::regclass\)$/.test(row.default ?? ''),
    generated: row.computed || row.identity === 'a',
    comment: row.comment,
  }
}

export async function readPostgresCatalog(db: Queryable, scope: CatalogScope): Promise<Catalog> {
  async function read<Row>(query: string): Promise<Row[]> {
    const schemas = scope.schemas ? JSON.stringify(scope.schemas) : null
    const rows = await db.query(`SELECT json_strip_nulls(to_json(found)) FROM (${query}) found`, [schemas])
    return rows.map(([json]): Row => JSON.parse(String(json)))
  }
  const tables = await read<TableRow>(TABLES)
  const types = await read<TypeRow>(TYPES)
  const indexes = groupBy(await read<DbIndex & { tableId: string }>(INDEXES), (row) => row.tableId)
  const foreignKeys = groupBy(await read<ForeignKeyRow & { tableId: string }>(FOREIGN_KEYS), (row) => row.tableId)
  const typesById = new Map(types.map((type) => [type.id, type]))
  return {
    enums: types.filter(isEnum),
    tables: tables.map((table) => ({
      ...table,
      columns: table.columns.map((column) => toColumn(column, typesById)),
      indexes: indexes.get(table.id) ?? [],
      foreignKeys: (foreignKeys.get(table.id) ?? []).map((key) => ({
        ...key,
        onDelete: ACTIONS[key.onDelete],
        onUpdate: ACTIONS[key.onUpdate],
      })),
    })),
  }
}
