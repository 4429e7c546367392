import { randomUUID } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import Sqlite from 'better-sqlite3'
import pg from 'pg'
import { inject } from 'vitest'

export type Dialect = 'sqlite' | 'postgresql'

/** The databases to repeat a test on. `npm run test:fast` has only SQLite here. */
export const dialects: readonly Dialect[] = inject('dialects')

export interface TestDatabase {
  readonly url: string
  /** The rows of one statement, as arrays. */
  sql(text: string, params?: unknown[]): Promise<unknown[][]>
  /** The rows of each of these queries, read in one go. */
  batch(queries: string[]): Promise<unknown[][][]>
  /** Runs a script, then moves PostgreSQL's sequences past the ids that it gave. */
  exec(script: string): Promise<void>
  drop(): Promise<void>
}

/** A new folder that holds these files, removed when the run ends. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = fs.mkdtempSync(path.join(inject('scratch'), 'case-'))
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true })
    fs.writeFileSync(path.join(folder, name), content)
  }
  return folder
}

/** `server` is the URL of a PostgreSQL server other than the shared one. */
export async function createDatabase(dialect: Dialect, server?: string): Promise<TestDatabase> {
  return dialect === 'sqlite' ? createSqlite() : createPostgres(server ?? inject('postgres'))
}

function createSqlite(): TestDatabase {
  const folder = fs.mkdtempSync(path.join(inject('sqliteFolder'), 'case-'))
  const file = path.join(folder, 'test.db')
  fs.writeFileSync(file, '')
  async function using<T>(work: (db: Sqlite.Database) => T) {
    const db = new Sqlite(file)
    try {
      db.pragma('synchronous = OFF')
      return work(db)
    } finally {
      db.close()
    }
  }
  return {
    url: `file:${file}`,
    sql: (text, params = []) =>
      using((db) => {
        const statement = db.prepare(text)
        if (statement.reader) return statement.raw().all(params) as unknown[][]
        statement.run(params)
        return []
      }),
    batch: (queries) => using((db) => queries.map((text) => db.prepare(text).raw().all() as unknown[][])),
    exec: (script) => using((db) => void db.exec(script)),
    drop: async () => fs.rmSync(folder, { recursive: true, force: true }),
  }
}

const ADVANCE_SEQUENCES = `
  DO $$
  DECLARE owner record;
  BEGIN
    FOR owner IN
      SELECT objid::regclass AS counter, attrelid::regclass AS tbl, attname
      FROM pg_depend JOIN pg_sequence ON seqrelid = objid JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid)
      WHERE classid = 'pg_class'::regclass AND deptype IN ('a', 'i')
    LOOP
      EXECUTE format(
        'SELECT setval(%L, max(%I)) FROM %s HAVING max(%2$I) >= (SELECT last_value FROM %1$s)',
        owner.counter, owner.attname, owner.tbl);
    END LOOP;
  END $$`

async function connect(url: string) {
  const client = new pg.Client({ connectionString: url, options: '-c TimeZone=UTC' })
  await client.on('error', () => {}).connect()
  return client
}

async function onServer(server: string, statement: string) {
  const client = await connect(server)
  await client.query(statement).finally(() => client.end())
}

async function createPostgres(server: string): Promise<TestDatabase> {
  const name = `test_${randomUUID().replaceAll('-', '')}`
  // Sorts by code point, as SQLite does, while letters beyond ASCII still have a case.
  const ctype = process.platform === 'linux' ? 'C.UTF-8' : 'en_US.UTF-8'
  await onServer(
    server,
    `CREATE DATABASE ${name} TEMPLATE template0 STRATEGY file_copy ENCODING 'UTF8' LC_COLLATE 'C' LC_CTYPE '${ctype}'`,
  )
  const url = Object.assign(new URL(server), { pathname: name }).href
  const pool = new pg.Pool({ connectionString: url, options: '-c TimeZone=UTC', max: 2, allowExitOnIdle: true })
  pool.on('error', () => {})
  return {
    url,
    sql: async (text, values) => (await pool.query({ text, values, rowMode: 'array' })).rows,
    batch: async (queries) =>
      [await pool.query({ text: queries.join(';'), rowMode: 'array' })].flat().map(({ rows }) => rows),
    async exec(script) {
      await pool.query(script)
      await pool.query(ADVANCE_SEQUENCES)
    },
    async drop() {
      await pool.end()
      await onServer(server, `DROP DATABASE ${name} WITH (FORCE)`)
    },
  }
}
