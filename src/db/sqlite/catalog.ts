import { groupBy } from '../../model/collections.ts'
import type { ReferentialAction } from '../../model/types.ts'
import {
  type Catalog,
  type CatalogScope,
  type DbColumn,
  type DbForeignKey,
  type DbIndex,
  type DbTable,
  foldName,
} from '../catalog.ts'
import type { Cells, Queryable } from '../queryable.ts'

const IS_USER_TABLE = `t.schema = 'main' AND t.name NOT LIKE 'sqlite!_%' ESCAPE '!'`
const IS_STORED = `${IS_USER_TABLE} AND t.type IN ('table', 'shadow')`
const COLUMN = 'c.name, c.type, c."notnull", c.dflt_value, c.pk, c.hidden'

const TABLES = `SELECT t.name, t.type, t.wr FROM pragma_table_list t WHERE ${IS_USER_TABLE} ORDER BY t.name`
const COLUMNS = `SELECT t.name, ${COLUMN} FROM pragma_table_list t, pragma_table_xinfo(t.name) c
  WHERE ${IS_STORED} ORDER BY c.cid`
const COLUMNS_OF_ONE = `SELECT NULL, ${COLUMN} FROM pragma_table_xinfo(?) c WHERE c.hidden <> 1 ORDER BY c.cid`
const INDEXES = `SELECT t.name, i.name, i."unique", i.partial, c.name, c."desc"
  FROM pragma_table_list t, pragma_index_list(t.name) i, pragma_index_xinfo(i.name) c
  WHERE ${IS_STORED} AND i.origin <> 'pk' AND c.key ORDER BY i.name, c.seqno`
const FOREIGN_KEYS = `SELECT t.name, k.id, k."table", k."from", k."to", k.on_delete, k.on_update
  FROM pragma_table_list t, pragma_foreign_key_list(t.name) k WHERE ${IS_STORED} ORDER BY k.id DESC, k.seq`

type TableRow = [name: string, type: string, withoutRowid: number]
/** `keyPosition` counts from 1, and is 0 outside the primary key. `hidden` is 2 or 3 for a generated column. */
type ColumnRow = [
  table: string,
  name: string,
  type: string,
  notNull: number,
  defaultSql: string | null,
  keyPosition: number,
  hidden: number,
]
type IndexRow = [
  table: string,
  name: string,
  unique: number,
  partial: number,
  column: string | null,
  descending: number,
]
type KeyRow = [
  table: string,
  id: number,
  target: string,
  from: string,
  to: string | null,
  onDelete: string,
  onUpdate: string,
]

const ACTIONS: Record<string, ReferentialAction> = {
  CASCADE: 'Cascade',
  RESTRICT: 'Restrict',
  'SET NULL': 'SetNull',
  'SET DEFAULT': 'SetDefault',
}

const primaryKeyOf = (columns: readonly ColumnRow[]): string[] =>
  columns
    .filter((row) => row[5] > 0)
    .sort((a, b) => a[5] - b[5])
    .map((row) => row[1])

function toColumn([, name, declared, notNull, defaultSql, key, hidden]: ColumnRow, rowid: boolean): DbColumn {
  const type = declared.toLowerCase()
  return {
    name,
    declared,
    type,
    modifier: -1,
    list: false,
    // SQLite lets most primary keys hold null, but only because of an old bug that it keeps for compatibility.
    nullable: !notNull && !key,
    default: defaultSql ?? undefined,
    autoincrement: rowid && key > 0 && type === 'integer',
    generated: hidden > 1,
  }
}

function toIndexes(key: readonly string[], rows: readonly IndexRow[]): DbIndex[] {
  const indexes = [...groupBy(rows, (row) => row[1])].map(
    ([name, parts]): DbIndex => ({
      name,
      kind: parts[0]?.[2] ? 'unique' : 'index',
      method: 'btree',
      partial: parts[0]?.[3] === 1,
      parts: parts.map((part) => ({ name: part[4] ?? undefined, descending: part[5] === 1 })),
    }),
  )
  if (key.length === 0) return indexes
  return [{ kind: 'primary', method: 'btree', partial: false, parts: key.map((name) => ({ name })) }, ...indexes]
}

/** A foreign key may write its target in any case, and may leave out the columns. */
function toForeignKeys(rows: readonly KeyRow[], columns: ReadonlyMap<string, ColumnRow[]>): DbForeignKey[] {
  return [...groupBy(rows, (row) => row[1]).values()].map((parts) => {
    const [, , target, , to, onDelete, onUpdate] = parts[0]
    const targetColumns = columns.get(foldName(target)) ?? []
    const declaredName = (name: string): string =>
      targetColumns.find((column) => foldName(column[1]) === foldName(name))?.[1] ?? name
    return {
      columns: parts.map((part) => part[3]),
      target: { name: targetColumns[0]?.[0] ?? target },
      references: to === null ? primaryKeyOf(targetColumns) : parts.map((part) => declaredName(part[4] ?? '')),
      onDelete: ACTIONS[onDelete] ?? 'NoAction',
      onUpdate: ACTIONS[onUpdate] ?? 'NoAction',
    }
  })
}

export async function readSqliteCatalog(db: Queryable, scope: CatalogScope): Promise<Catalog> {
  const read = async <Row extends Cells>(query: string, ...params: unknown[]): Promise<Row[]> =>
    (await db.query(query, params)) as Row[]
  const byTable = async <Row extends [string, ...unknown[]]>(query: string): Promise<Map<string, Row[]>> =>
    groupBy(await read<Row>(query), (row) => foldName(row[0]))

  const wanted = scope.names && new Set(scope.names.map(foldName))
  const columns = await byTable<ColumnRow>(COLUMNS)
  const indexes = await byTable<IndexRow>(INDEXES)
  const foreignKeys = await byTable<KeyRow>(FOREIGN_KEYS)
  const tables: DbTable[] = []
  for (const [name, type, withoutRowid] of await read<TableRow>(TABLES)) {
    const folded = foldName(name)
    if (wanted && !wanted.has(folded)) continue
    let unreadable: string | undefined
    // Each view gets its own query, because one broken view would fail a shared one.
    const rows =
      columns.get(folded) ??
      (await read<ColumnRow>(COLUMNS_OF_ONE, name).catch((error: Error) => {
        unreadable = error.message
        return []
      }))
    const key = primaryKeyOf(rows)
    tables.push({
      name,
      kind: type === 'table' || type === 'view' ? type : 'virtual',
      unreadable,
      columns: rows.map((row) => toColumn(row, key.length === 1 && !withoutRowid)),
      indexes: toIndexes(key, indexes.get(folded) ?? []),
      foreignKeys: toForeignKeys(foreignKeys.get(folded) ?? [], columns),
    })
  }
  return { tables, enums: [] }
}
