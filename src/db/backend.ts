import type { IntrospectionBackend } from './introspection.ts'

export type Provider = 'postgresql' | 'sqlite'

/** Everything that Heirloom knows about one kind of database. */
export interface Backend {
  readonly provider: Provider
  readonly introspection: IntrospectionBackend
}
