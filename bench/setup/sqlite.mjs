import fs from 'node:fs'
import path from 'node:path'
import Database from 'better-sqlite3'
import { insertStatements, restoreTasks, WRITTEN_TABLES } from '../data/rows.mjs'
import { storeSchema } from '../data/schemas.mjs'
import { progress } from '../harness/progress.mjs'
import { heirloom } from './command.mjs'
import { cachedFolder, schemaFile } from './paths.mjs'

/** A fresh copy of the generated SQLite database. */
export async function openSqlite(rows, onExit) {
  const schema = storeSchema('sqlite')
  const inserts = insertStatements('sqlite', rows)
  const cached = await cachedFolder(`sqlite-${rows}`, [schema, inserts], async (folder) => {
    progress('Generating the SQLite database, once')
    const file = path.join(folder, 'store.db')
    await heirloom('push', '--schema', schemaFile(schema), '--db', `file:${file}`)
    run(file, ['PRAGMA journal_mode = WAL', 'PRAGMA cache_size = -500000', 'BEGIN', ...inserts, 'COMMIT', 'ANALYZE'])
  })
  const folder = fs.mkdtempSync(`${cached}-`)
  onExit(() => fs.rmSync(folder, { recursive: true, force: true }))
  const file = path.join(folder, 'store.db')
  fs.copyFileSync(path.join(cached, 'store.db'), file)
  return {
    provider: 'sqlite',
    url: `file:${file}`,
    rows,
    sql: async (...statements) => run(file, statements),
    restoreTasks: async (table) =>
      run(file, [...restoreTasks('sqlite', table), `DELETE FROM sqlite_sequence WHERE name = '${table}'`]),
    clearWrites: async () =>
      run(
        file,
        [...WRITTEN_TABLES, 'sqlite_sequence'].map((table) => `DELETE FROM ${table}`),
      ),
  }
}

function run(file, statements) {
  const db = new Database(file)
  try {
    return statements
      .map((text) => {
        const statement = db.prepare(text)
        return statement.reader ? statement.raw().all() : statement.run()
      })
      .at(-1)
  } finally {
    db.close()
  }
}
