import type { Model, Table } from '../model/types.ts'
import { BACKENDS } from './backends.ts'
import { type Catalog, type CatalogScope, type DbTable, objectKey } from './catalog.ts'
import type { IntrospectionBackend } from './introspection.ts'
import type { Queryable } from './queryable.ts'

export const introspectionOf = (db: Queryable): IntrospectionBackend => BACKENDS[db.dialect.name].introspection

export const readCatalog = (db: Queryable, scope: CatalogScope = {}): Promise<Catalog> =>
  introspectionOf(db).readCatalog(db, scope)

/** The form in which this database compares two names. */
export const comparableName = (db: Queryable, name: string): string => introspectionOf(db).comparableName(name)

/** For each of the model's tables, the one that the gateway's own SQL would find under its name. */
export async function locateTables(model: Model, db: Queryable): Promise<Map<Table, DbTable | undefined>> {
  const schemas = (await introspectionOf(db).schemas?.resolve(db, model.tables)) ?? []
  const catalog = await readCatalog(db, {
    schemas: [...new Set(schemas)].filter((schema) => schema !== undefined),
    names: model.tables.map((table) => table.dbName),
  })
  const key = (schema: string | undefined, name: string): string =>
    objectKey({ schema, name: comparableName(db, name) })
  const found = new Map(catalog.tables.map((table) => [key(table.schema, table.name), table]))
  return new Map(model.tables.map((table, index) => [table, found.get(key(schemas[index], table.dbName))]))
}
