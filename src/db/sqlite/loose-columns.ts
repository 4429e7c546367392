// Text columns that SQLite would compare differently from the model: those with no type, and keys with a collation.
import type { Column, Model, ValueType } from '../../model/types.ts'
import type { Dialect } from '../dialect.ts'
import type { Queryable } from '../queryable.ts'
import { identifier, type Sql, sql } from '../sql.ts'

const isText = ({ type }: Column): boolean => type.scalar === 'String'
const isNamed = ({ dbName }: Column, name: unknown): boolean => dbName.toLowerCase() === String(name).toLowerCase()

/** With no declared type, a number stays a number, and so equals no text. */
async function mixedColumns(db: Queryable, dialect: Dialect, model: Model): Promise<Column[]> {
  const found: Column[] = []
  for (const table of model.tables.filter(({ columns }) => columns.some(isText))) {
    const untyped = await db
      .query("SELECT name FROM pragma_table_xinfo(?) WHERE type = '' OR type LIKE '%blob%'", [table.dbName])
      // A view that cannot be read is reported with the rest of the drift.
      .catch(() => [])
    for (const column of table.columns.filter(
      (each) => isText(each) && untyped.some(([name]) => isNamed(each, name)),
    )) {
      // Numbers sort before all text. A cast prevents the use of an index, so a column with only text gets none.
      const probe = dialect.render(
        sql`SELECT 1 FROM ${dialect.table(table)} WHERE ${identifier(column.dbName)} < '' LIMIT 1`,
      )
      if (table.kind === 'view' || (await db.query(probe.text, [])).length > 0) found.push(column)
    }
  }
  return found
}

const pairUp = (columns: readonly Column[], keys: readonly Column[]): (readonly [Column, Column])[] =>
  columns.flatMap((column, index) => (keys[index] ? [[column, keys[index]] as const] : []))

const UNIQUE_COLLATIONS = `SELECT part.name, part.coll
  FROM pragma_index_list(?) list, pragma_index_xinfo(list.name) part
  WHERE list."unique" AND list.origin <> 'c' AND part.key AND part.coll <> 'BINARY' COLLATE NOCASE`

/** SQLite enforces a foreign key in the collation of the key that it points at, but joins in the column's own. */
async function keyCollations(db: Queryable, model: Model): Promise<Map<ValueType, string>> {
  const pairs = [
    ...model.references.flatMap(({ columns, references }) => pairUp(columns, references)),
    ...model.entities.flatMap(({ table, root }) => pairUp(table.key, root.table.key)),
  ].filter(([column, key]) => column !== key && isText(column) && isText(key))
  const found = new Map<ValueType, string>()
  for (const table of new Set(pairs.map(([, key]) => key.table))) {
    for (const [name, collation] of await db.query(UNIQUE_COLLATIONS, [table.dbName]))
      for (const [column, key] of pairs)
        if (key.table === table && isNamed(key, name)) found.set(column.type, String(collation))
  }
  return found
}

/** The dialect, changed to compare those columns of this database as the model does. */
export async function withLooseColumns(db: Queryable, model: Model, dialect: Dialect): Promise<Dialect> {
  const mixed = new Set((await mixedColumns(db, dialect, model)).map(({ type }) => type))
  const collations = await keyCollations(db, model)
  if (mixed.size === 0 && collations.size === 0) return dialect
  const asText = (type: ValueType, stored: Sql): Sql => (mixed.has(type) ? sql`CAST(${stored} AS TEXT)` : stored)
  return {
    ...dialect,
    output: (type, stored) => dialect.output(type, asText(type, stored)),
    comparable(type, stored) {
      const comparable = dialect.comparable(type, asText(type, stored))
      const collation = collations.get(type)
      return collation ? sql`(${comparable} COLLATE ${identifier(collation)})` : comparable
    },
  }
}
