// The search path that Heirloom's sessions need: the database's own, with more schemas where it lacks them.
import pg from 'pg'

/** Off the path, citext's `=` is not found, and its values would silently compare as text. */
const CURRENT_PATH = `SELECT current_setting('search_path') AS path, current_schemas(false)::text[] AS schemas,
  (SELECT nspname FROM pg_extension JOIN pg_namespace n ON n.oid = extnamespace
    WHERE extname = 'citext' AND has_schema_privilege(n.oid, 'USAGE')) AS citext`

interface CurrentPath {
  readonly path: string
  /** Those of the path that exist. */
  readonly schemas: readonly string[]
  readonly citext: string | null
}

/** `schema`, from the URL, goes first. Undefined where the session's own path will do. */
export async function neededSearchPath(client: pg.ClientBase, schema: string | undefined): Promise<string | undefined> {
  const [current] = (await client.query<CurrentPath>(CURRENT_PATH)).rows
  if (!current) return undefined
  const { path, schemas, citext } = current
  const first = schema && schemas[0] !== schema ? [schema] : []
  const last = [schema && 'public', citext].flatMap((name) => (name && !schemas.includes(name) ? [name] : []))
  if (first.length === 0 && last.length === 0) return undefined
  return [...first.map(pg.escapeIdentifier), path, ...last.map(pg.escapeIdentifier)].filter(Boolean).join(', ')
}

export const setSearchPath = (path: string, scope: 'session' | 'transaction'): string =>
  `SELECT set_config('search_path', ${pg.escapeLiteral(path)}, ${scope === 'transaction'})`
