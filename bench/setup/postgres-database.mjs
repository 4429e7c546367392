import fs from 'node:fs'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { restoreTasks, TASKS, WRITTEN_TABLES } from '../data/rows.mjs'

export function database(server, name) {
  const url = server.url.replace(/postgres$/, name)
  async function sql(...statements) {
    const client = new pg.Client(url)
    await client.connect()
    try {
      let result
      for (const statement of statements) result = await client.query({ text: statement, rowMode: 'array' })
      return result.rows
    } finally {
      await client.end()
    }
  }
  return { provider: 'postgresql', name, url, sql }
}

export function store(server, rows) {
  const db = database(server, `rows_${rows}`)
  const log = path.join(path.dirname(server.data), 'log')
  const configure = async (statements) => {
    await db.sql(...statements, 'SELECT pg_reload_conf()')
    await sleep(100)
  }
  return {
    ...db,
    rows,
    clearWrites: () => db.sql(`TRUNCATE ${WRITTEN_TABLES} RESTART IDENTITY`),
    // The vacuum keeps one server's dead rows from slowing the next.
    restoreTasks: (table) =>
      db.sql(...restoreTasks(db.provider, table), `SELECT setval('${table}_id_seq', ${TASKS})`, `VACUUM ${table}`),
    /** Runs `work` under other server settings. It is given a function that reads what is new in the server's log. */
    async withSettings(settings, work) {
      await configure(Object.entries(settings).map(([name, value]) => `ALTER SYSTEM SET ${name} = '${value}'`))
      let seen = fs.statSync(log).size
      const readLog = () => {
        const news = fs.readFileSync(log).subarray(seen)
        seen += news.length
        return news.toString()
      }
      try {
        return await work(readLog)
      } finally {
        await configure(Object.keys(settings).map((name) => `ALTER SYSTEM RESET ${name}`))
      }
    },
  }
}
