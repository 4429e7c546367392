import type { IntrospectionBackend } from '../introspection.ts'
import { readSqlite } from './catalog.ts'

export const sqliteIntrospection: IntrospectionBackend = {
  readCatalog: readSqlite,
}
