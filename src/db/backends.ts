import type { Backend, Provider } from './backend.ts'
import { postgresBackend } from './postgres/backend.ts'
import { sqliteBackend } from './sqlite/backend.ts'

/** A new provider does not compile until it has a whole backend here. */
export const BACKENDS: Readonly<Record<Provider, Backend>> = {
  postgresql: postgresBackend,
  sqlite: sqliteBackend,
}
