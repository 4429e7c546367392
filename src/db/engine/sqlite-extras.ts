// The engine changes a SQLite table by rebuilding it, and so drops in silence whatever a Prisma schema cannot say.

export type ReadRows = (sql: string) => Promise<readonly (readonly unknown[])[]>

/** For each table, its extras in words. */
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

export async function readExtras(read: ReadRows): Promise<UndeclaredObjects> {
  const extras = new Map<string, string[]>()
  const rows = await read(`SELECT tbl_name, type, name, sql FROM sqlite_schema WHERE sql NOT NULL AND type <> 'view'`)
  for (const [table, type, name, sql] of rows as [string, string, string, string][])
    extras.set(table, [...(extras.get(table) ?? []), ...describe(type, name, sql)])
  return extras
}

/** What the tables that are still there have lost. */
export const lostExtras = (before: UndeclaredObjects, after: UndeclaredObjects): string[] =>
  [...after].flatMap(([table, kept]) =>
    (before.get(table) ?? [])
      .filter((extra) => !kept.includes(extra))
      .map((extra) => `Changing the \`${table}\` table drops ${extra}, which the schema does not declare.`),
  )
