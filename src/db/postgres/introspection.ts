import type { IntrospectionBackend } from '../introspection.ts'
import { readPostgres } from './catalog.ts'

export const postgresIntrospection: IntrospectionBackend = {
  readCatalog: readPostgres,
}
