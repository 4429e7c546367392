import type { Backend, DataSource, Provider } from './backend.ts'
import { postgresBackend } from './postgres/backend.ts'
import { sqliteBackend } from './sqlite/backend.ts'

/** A new provider does not compile until it has a whole backend here. */
export const BACKENDS: { readonly [Name in Provider]: Backend & { readonly provider: Name } } = {
  postgresql: postgresBackend,
  sqlite: sqliteBackend,
}

/** For a project that names no database. It needs no server. */
export const DEFAULT_PROVIDER: Provider = 'sqlite'

export const backendOf = ({ provider }: DataSource): Backend => BACKENDS[provider]

/** The backend for a schema's `provider`, if Heirloom serves that database. */
export const findBackend = (provider: string): Backend | undefined =>
  Object.values(BACKENDS).find((backend) => backend.provider === provider)
