// The schema engine changes a table by rebuilding it, and so silently drops whatever a Prisma schema cannot declare.
import type { ReadRows } from '../../schema-engine/connection.ts'

/** For each table, a description of each trigger, index and clause that the schema cannot declare. */
export type UndeclaredObjects = ReadonlyMap<string, readonly string[]>

const QUOTED = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[\s\S]*?\*\//g
const CLAUSES = [
  [/\bCHECK\s*\(/i, 'its CHECK constraints'],
  [/\bCOLLATE\b/i, 'its collations'],
  [/\bAS\s*\(/i, 'its generated columns'],
  [/\)[\w\s,]*\bSTRICT\b[\w\s,]*$/i, 'its STRICT typing'],
] as const

function describe(type: string, name: string, sql: string): string[] {
  const bare = sql.replace(QUOTED, ' ')
  if (type === 'table') return CLAUSES.filter(([pattern]) => pattern.test(bare)).map(([, words]) => words)
  const isPlainIndex = type === 'index' && !/\bWHERE\b|\(.*\(/is.test(bare)
  return isPlainIndex ? [] : [`the ${type} \`${name}\``]
}

export async function readUndeclaredObjects(read: ReadRows): Promise<UndeclaredObjects> {
  const objects = new Map<string, string[]>()
  const rows = await read(`SELECT tbl_name, type, name, sql FROM sqlite_schema WHERE sql NOT NULL AND type <> 'view'`)
  for (const [table = '', type = '', name = '', sql = ''] of rows.map((cells) => cells.map(String)))
    objects.set(table, [...(objects.get(table) ?? []), ...describe(type, name, sql)])
  return objects
}

/** What the tables that are still there have lost. */
export const droppedObjects = (before: UndeclaredObjects, after: UndeclaredObjects): string[] =>
  [...after].flatMap(([table, kept]) =>
    (before.get(table) ?? [])
      .filter((object) => !kept.includes(object))
      .map((object) => `Changing the \`${table}\` table drops ${object}, which the schema does not declare.`),
  )
