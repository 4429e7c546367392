// What a write workload has left in the database, read on a connection of the benchmark's own.
import { DATA_TABLES, TASKS, WRITTEN_TASK } from '../data/rows.mjs'

/** Gives every server the same rows to start from. */
export async function undoWrites({ table }, db) {
  await db.clearWrites()
  if (table) await db.restoreTasks(table)
}

const countOf = (rows) => `(SELECT count(*) FROM ${rows})`

function countWritten({ table, action }) {
  if (!table) return DATA_TABLES.map(countOf).join(' + ')
  if (action === 'delete') return `${TASKS} - ${countOf(table)}`
  return countOf(`${table} WHERE ${WRITTEN_TASK} AND id ${action === 'create' ? '>' : '<='} ${TASKS}`)
}

/** Throws unless each of the requests since `undoWrites` wrote its rows and, with history, logged each of them. */
export async function checkWritten(workload, server, requests) {
  const [counts] = await server.db.sql(`SELECT ${countWritten(workload)}, ${countOf('change_log')}`)
  const [rows, events] = counts.map(Number)
  const expected = workload.stored * requests
  const what = `in ${requests} of ${workload.name}`
  if (rows !== expected) throw new Error(`${server.name} wrote ${rows} rows ${what}, not ${expected}.`)
  const logged = server.name === 'history' ? expected : 0
  if (events !== logged) throw new Error(`${server.name} logged ${events} events ${what}, not ${logged}.`)
}

/** The rows to compare between servers. Of the tasks, those that were written and those that `calls` name. */
export async function writtenRows({ table }, db, calls) {
  const ids = calls.map(({ variables }) => variables.id ?? 0)
  const sources = table ? [`${table} WHERE ${WRITTEN_TASK} OR id IN (${ids})`] : DATA_TABLES
  const rows = []
  for (const source of sources) rows.push(await db.sql(`SELECT * FROM ${source} ORDER BY id`))
  return rows
}
