import type { Model, Table } from '../model/types.ts'
import { BACKENDS } from './backends.ts'
import { type Catalog, type CatalogScope, type DbTable, foldName, objectKey } from './catalog.ts'
import type { Queryable } from './queryable.ts'

export const readCatalog = (db: Queryable, scope: CatalogScope = {}): Promise<Catalog> =>
  BACKENDS[db.dialect.name].introspection.readCatalog(db, scope)

/** The form in which this database compares two names. */
export const comparableName = (db: Queryable, name: string): string =>
  db.dialect.name === 'sqlite' ? foldName(name) : name

const SCHEMA_OF_EACH = `
  SELECT (SELECT nspname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE c.oid = to_regclass(name))
  FROM json_array_elements_text($1::json) WITH ORDINALITY names(name, place) ORDER BY place`

/** What the gateway's own SQL would find under each table's name. */
export async function locateTables(model: Model, db: Queryable): Promise<Map<Table, DbTable | undefined>> {
  const { dialect } = db
  const spelled = model.tables.map((table) => dialect.render(dialect.table(table)).text)
  const rows = dialect.name === 'postgresql' ? await db.query(SCHEMA_OF_EACH, [JSON.stringify(spelled)]) : []
  const schemas = rows.map(([schema]) => (schema ?? undefined) as string | undefined)
  const catalog = await readCatalog(db, {
    schemas: [...new Set(schemas)].filter((schema) => schema !== undefined),
    names: model.tables.map((table) => table.dbName),
  })
  const key = (schema: string | undefined, name: string): string =>
    objectKey({ schema, name: comparableName(db, name) })
  const found = new Map(catalog.tables.map((table) => [key(table.schema, table.name), table]))
  return new Map(model.tables.map((table, index) => [table, found.get(key(schemas[index], table.dbName))]))
}
