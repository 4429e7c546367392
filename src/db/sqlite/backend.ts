import type { Backend } from '../backend.ts'
import { sqliteIntrospection } from './introspection.ts'

export const sqliteBackend: Backend = {
  provider: 'sqlite',
  introspection: sqliteIntrospection,
}
