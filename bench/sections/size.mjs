// Start-up, memory and SDL as the model grows.
import { schemaOfSize } from '../data/schemas.mjs'
import { startHeirloom, startPostgraphile } from '../harness/contestants.mjs'
import { progress } from '../harness/progress.mjs'
import { medians } from '../harness/statistics.mjs'
import { heirloom } from '../setup/command.mjs'
import { schemaFile } from '../setup/paths.mjs'

// Each asks for the first table and the last, to show that the whole model is served.
const CONTESTANTS = {
  heirloom: {
    start: (db, schema) => startHeirloom(db, { schema }),
    read: (last) => `{ rows: table0Rows(first: 1) { name } table${last}Rows(first: 1) { name } }`,
  },
  postgraphile: {
    start: (db) => startPostgraphile(db, { stock: true }),
    read: (last) =>
      `{ rows: allTable0Rows(first: 1) { nodes { name } } allTable${last}Rows(first: 1) { nodes { name } } }`,
  },
}

export async function size(postgres, { models, starts, peers }) {
  const names = ['heirloom', ...peers.filter((name) => name in CONTESTANTS)]
  const sizes = []
  for (const count of models) {
    const db = await postgres.ofSize(count)
    const schema = schemaOfSize(count)
    const sdl = await heirloom('sdl', '--schema', schemaFile(schema))
    const runs = Object.fromEntries(names.map((name) => [name, []]))
    // The targets rest on the smallest and the largest model.
    const repeats = count === models[0] || count === models.at(-1) ? starts : 1
    for (let repeat = 0; repeat < repeats; repeat++)
      for (const name of names) runs[name].push(await startOnce(name, db, schema, count))
    const figures = Object.fromEntries(names.map((name) => [name, medians(runs[name])]))
    progress(`size ${count}: ${names.map((name) => `${name} ${Math.round(figures[name].startMs)} ms`).join(', ')}`)
    sizes.push({ models: count, schemaBytes: Buffer.byteLength(schema), sdlBytes: Buffer.byteLength(sdl), figures })
  }
  return { sizes }
}

async function startOnce(name, db, schema, count) {
  const { start, read } = CONTESTANTS[name]
  const call = { query: read(count - 1) }
  const began = performance.now()
  const server = await start(db, schema)
  const { rows } = await server.ask(call)
  const figures = { startMs: performance.now() - began, memory: await server.probe('peakMemory') }
  if ((rows.nodes ?? rows)[0]?.name !== 'first') throw new Error(`${name} did not find the row of ${count} models.`)
  // PostGraphile starts without the types that it fails to build.
  if (server.output().includes('Recoverable error')) throw new Error(`${name} left types out:\n${server.output()}`)
  if (name === 'heirloom') Object.assign(figures, await firstWrite(server, call))
  await server.stop()
  return figures
}

/** Reads go on beside the first write, and the slowest shows how long they were held up. */
async function firstWrite(server, read) {
  const timed = async (call) => {
    const began = performance.now()
    await server.ask(call)
    return performance.now() - began
  }
  let writing = true
  let slowestReadMs = 0
  const keepReading = async () => {
    while (writing) {
      slowestReadMs = Math.max(slowestReadMs, await timed(read))
      await new Promise((resolve) => setTimeout(resolve, 5))
    }
  }
  const write = timed({ query: 'mutation { createTable1Row(data: { name: "new" }) { id } }' }).finally(() => {
    writing = false
  })
  const [firstWriteMs] = await Promise.all([write, keepReading()])
  return { firstWriteMs, slowestReadMs, memoryAfterWrite: await server.probe('peakMemory') }
}
