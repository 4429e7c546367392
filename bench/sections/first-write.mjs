// The first write against the first read on the largest model. Each is the first request of a new process.
import { isDeepStrictEqual } from 'node:util'
import { schemaOfSize } from '../data/schemas.mjs'
import { startHeirloom } from '../harness/contestants.mjs'
import { progress } from '../harness/progress.mjs'
import { medians } from '../harness/statistics.mjs'

const QUERIES = {
  read: '{ row: table0Row(by: { id: 1 }) { id name } }',
  write: 'mutation { row: createTable0Row(data: { name: "new" }) { id name } }',
}
const NAMES = { read: 'first', write: 'new' }

export async function firstWrite(postgres, { models, starts }) {
  const count = models.at(-1)
  const db = await postgres.ofSize(count)
  const schema = schemaOfSize(count)
  // Otherwise whoever goes first would pay for cold files, and for loading the benchmark's own HTTP client.
  await firstRequest('read', db, schema)
  const runs = { read: [], write: [] }
  for (let start = 0; start < starts; start++)
    for (const kind of start % 2 ? ['write', 'read'] : ['read', 'write'])
      runs[kind].push(await firstRequest(kind, db, schema))
  const [read, write] = [medians(runs.read), medians(runs.write)]
  progress(`first-write ${count}: read ${Math.round(read.requestMs)} ms, write ${Math.round(write.requestMs)} ms`)
  return { models: count, read, write }
}

async function firstRequest(kind, db, schema) {
  const began = performance.now()
  const server = await startHeirloom(db, { schema })
  const ready = performance.now()
  const { row } = await server.ask({ query: QUERIES[kind] })
  const answered = performance.now()
  const memory = await server.probe('peakMemory')
  await server.stop()
  const stored = await db.sql(`SELECT name FROM table0_rows WHERE id = ${Number(row.id)}`)
  if (row.name !== NAMES[kind] || !isDeepStrictEqual(stored, [[row.name]]))
    throw new Error(`The first ${kind} gave ${JSON.stringify(row)}, and the table holds ${JSON.stringify(stored)}.`)
  return { requestMs: answered - ready, startMs: answered - began, memory }
}
