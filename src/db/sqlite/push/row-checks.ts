// SQLite does not protect these during a push, so Heirloom does: foreign keys, enum values and autoincrement counters.
import type { Table } from '../../../model/types.ts'
import type { EngineConnection, ReadRows } from '../../schema-engine/connection.ts'
import { identifier, join, type Sql, sql } from '../../sql.ts'
import { sqliteDialect } from '../dialect.ts'

const { literal } = sqliteDialect
const textOf = (query: Sql): string => sqliteDialect.render(query).text

/** Call it before the push. The function that it gives restores the counters, and describes each new violation. */
export async function prepareRowChecks(
  { read, write }: EngineConnection,
  tables: readonly Table[],
): Promise<() => Promise<string[]>> {
  const orphansBefore = await orphans(read)
  const countersBefore = await counters(read)
  return async () => {
    // A rebuilt table counts on from its greatest id, which would give a deleted row's id to a new one.
    for (const [name, seq] of await counters(read)) {
      const earlier = countersBefore.get(name) ?? 0n
      if (earlier > seq)
        await write(
          textOf(
            sql`UPDATE sqlite_sequence SET seq = CAST(${literal(String(earlier))} AS INTEGER) WHERE name = ${literal(name)}`,
          ),
        )
    }
    const broken = [...(await orphans(read))].filter(([problem, rows]) => rows > (orphansBefore.get(problem) ?? 0))
    return [...broken.map(([problem]) => problem), ...(await invalidEnumValues(read, tables))]
  }
}

async function counters(read: ReadRows): Promise<Map<string, bigint>> {
  const [exists] = await read("SELECT 1 FROM sqlite_schema WHERE name = 'sqlite_sequence'")
  // With a letter in front, the adapter cannot take it for a number and round it.
  const rows = exists ? await read("SELECT name, 'n' || seq FROM sqlite_sequence") : []
  return new Map(rows.map(([name, seq]) => [String(name), BigInt(String(seq).slice(1))]))
}

async function orphans(read: ReadRows): Promise<Map<string, number>> {
  const found = new Map<string, number>()
  for (const [table] of await read("SELECT name FROM sqlite_schema WHERE type = 'table'")) {
    const query = sql`SELECT parent, count(*) FROM pragma_foreign_key_check(${literal(String(table))}) GROUP BY parent`
    // SQLite cannot check a foreign key that points at no unique key.
    for (const [parent, rows] of await read(textOf(query)).catch(() => []))
      found.set(`Rows of \`${table}\` point at rows of \`${parent}\` that do not exist.`, Number(rows))
  }
  return found
}

async function invalidEnumValues(read: ReadRows, tables: readonly Table[]): Promise<string[]> {
  const found: string[] = []
  for (const { table, dbName, type } of tables.flatMap(({ kind, columns }) => (kind === 'table' ? columns : []))) {
    if (!type.enum) continue
    const column = identifier(dbName)
    const known = join(type.enum.values.map(({ stored }) => literal(stored)))
    const [invalid] = await read(
      textOf(sql`SELECT quote(${column}) FROM ${identifier(table.dbName)} WHERE ${column} NOT IN (${known}) LIMIT 1`),
    )
    if (invalid)
      found.push(`\`${table.dbName}\`.\`${dbName}\` holds ${invalid[0]}, which is no value of ${type.enum.name}.`)
  }
  return found
}
