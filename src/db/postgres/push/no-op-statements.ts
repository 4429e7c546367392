// The schema engine sees no installed extension, and does not recognise a default that the server has normalised. So it
// sends those statements at every push, and only the catalog can tell whether they changed anything.
import type { EngineConnection } from '../../schema-engine/connection.ts'

const EXTENSION = /^CREATE EXTENSION IF NOT EXISTS /
const SET_DEFAULT = /^(ALTER TABLE ("[^"]*"\.)?"[^"]*" )?ALTER COLUMN "[^"]*" SET DEFAULT /

const CATALOG_HASH = `SELECT md5(coalesce(string_agg(entry, ',' ORDER BY entry), '')) FROM (
  SELECT extname::text FROM pg_extension
  UNION ALL SELECT concat_ws(' ', adrelid, adnum, pg_get_expr(adbin, adrelid)) FROM pg_attrdef
) AS entries (entry)`

const mayBeNoOp = (statement: string): boolean =>
  EXTENSION.test(statement) || statement.split(',\n').every((clause) => SET_DEFAULT.test(clause))

/** Call it before the push. The function that it gives tells whether the push left the database as it was. */
export async function prepareNoOpCheck({ read, executed }: EngineConnection): Promise<() => Promise<boolean>> {
  const catalogHash = async (): Promise<unknown> => (await read(CATALOG_HASH))[0]?.[0]
  const before = await catalogHash()
  return async () => executed.length > 0 && executed.every(mayBeNoOp) && (await catalogHash()) === before
}
