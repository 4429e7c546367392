import type { Backend } from '../backend.ts'
import { postgresIntrospection } from './introspection.ts'

export const postgresBackend: Backend = {
  provider: 'postgresql',
  introspection: postgresIntrospection,
}
