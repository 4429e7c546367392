import { groupBy } from '../../model/collections.ts'
import type { Column, ReferentialAction, Table } from '../../model/types.ts'
import type { Cells, Queryable } from '../queryable.ts'
import { identifier, raw } from '../sql.ts'
import {
  type ColumnTraits,
  columnsByName,
  NO_TRAITS,
  type TableTraits,
  type TextEquality,
  type TraitsByTable,
} from '../table-traits.ts'

// Each gives the table's name first. A view is left out of the pragmas, since a broken one would fail them all.
const STORED = `t.schema = 'main' AND t.type = 'table'`
const DEFINITIONS = `SELECT tbl_name, type, sql FROM sqlite_schema WHERE type <> 'index'`
const COLUMNS = `SELECT t.name, c.name, c.dflt_value, c.hidden, t.wr
  FROM pragma_table_list t, pragma_table_xinfo(t.name) c WHERE ${STORED}`
const FOREIGN_KEYS = `SELECT t.name, k.id, k."from", k."table", k.on_delete, k.on_update
  FROM pragma_table_list t, pragma_foreign_key_list(t.name) k WHERE ${STORED} ORDER BY k.seq`
const UNIQUE_PARTS = `SELECT t.name, i.name, c.name, c.coll
  FROM pragma_table_list t, pragma_index_list(t.name) i, pragma_index_xinfo(i.name) c
  WHERE ${STORED} AND i."unique" AND i.origin <> 'c' AND c.key`

const ACTIONS: Record<string, ReferentialAction> = {
  CASCADE: 'Cascade',
  RESTRICT: 'Restrict',
  'SET NULL': 'SetNull',
  'SET DEFAULT': 'SetDefault',
}

const EQUALITIES: Record<string, TextEquality> = {
  NOCASE: { kind: 'ignoresAsciiCase' },
  RTRIM: { kind: 'ignoresTrailingSpaces' },
}

const fold = (name: unknown): string => String(name).replace(/[A-Z]/g, (letter) => letter.toLowerCase())

type RowsOf = (table: Table) => readonly Cells[]

export async function readSqliteTraits(db: Queryable, tables: readonly Table[]): Promise<TraitsByTable> {
  const read = async (query: string): Promise<RowsOf> => {
    const byName = groupBy(await db.query(query, []), ([name]) => fold(name))
    return (table) => byName.get(fold(table.dbName)) ?? []
  }
  const [definitions, columns] = [await read(DEFINITIONS), await read(COLUMNS)]
  const [foreignKeys, uniqueParts] = [await read(FOREIGN_KEYS), await read(UNIQUE_PARTS)]
  const byName = new Map(tables.map((table) => [fold(table.dbName), table]))

  function traitsOf(table: Table): TableTraits {
    // No pragma tells of conflict clauses or deferral, so the table's own SQL has to.
    const text = String(definitions(table).find(([, type]) => type === 'table')?.[2])
    const deferred = /\bINITIALLY\s+DEFERRED\b/i.test(text)
    const hasRowId = columns(table)[0]?.[4] === 0 && !columns(table).some(([, name]) => fold(name) === '_rowid_')
    const isView = definitions(table).some(([, type]) => type === 'view')
    return {
      ...NO_TRAITS,
      // On a view, RETURNING repeats what was sent, whatever the triggers did, and an alias is not recognised.
      returnsRows: !isView,
      returnsInsertedRows: !isView,
      requiredAlias: isView ? identifier(table.dbName) : undefined,
      hasTriggers: definitions(table).some(([, type]) => type !== 'table') || /\bON\s+CONFLICT\b/i.test(text),
      rowId: hasRowId ? raw('_rowid_') : undefined,
      columns: new Map(table.columns.map((column) => [column, columnTraits(column, columns, uniqueParts)])),
      foreignKeys: [...groupBy(foreignKeys(table), ([, id]) => id).values()].flatMap((parts) => {
        const [, , , targetName, onDelete, onUpdate] = parts[0] ?? []
        const target = byName.get(fold(targetName))
        const names = parts.map(([, , name]) => String(name))
        const columns = columnsByName(table, names, fold)
        const action = (name: unknown): ReferentialAction => ACTIONS[String(name)] ?? 'NoAction'
        return columns && target
          ? [{ columns, target, onDelete: action(onDelete), onUpdate: action(onUpdate), deferred }]
          : []
      }),
    }
  }
  return new Map(tables.map((table) => [table, traitsOf(table)]))
}

function columnTraits({ table, dbName }: Column, columns: RowsOf, uniqueParts: RowsOf): ColumnTraits {
  const [, , expression = null, hidden] = columns(table).find(([, name]) => fold(name) === fold(dbName)) ?? []
  const collation = uniqueParts(table).find(([, , name]) => fold(name) === fold(dbName))?.[3]
  const isGenerated = Number(hidden) > 1
  return {
    hasDefault: isGenerated || (expression !== null && fold(expression) !== 'null'),
    constantDefault: expression === null ? undefined : constantIn(String(expression)),
    deniesInsert: isGenerated,
    equality: EQUALITIES[String(collation).toUpperCase()],
  }
}

/** Of `12`, `false` or `'it''s'`. */
function constantIn(expression: string): string | undefined {
  if (/^(-?\d+(\.\d+)?|true|false)$/i.test(expression)) return expression.toLowerCase()
  return /^'((?:[^']|'')*)'$/.exec(expression)?.[1]?.replaceAll("''", "'")
}
