import { encode, inTurn, load } from './load.mjs'
import { median, quantile, spread, sum } from './statistics.mjs'
import { checkWritten, undoWrites } from './written.mjs'

/** PostgreSQL settles on a prepared statement's plan after five runs on each connection. */
const WARM_REQUESTS = 60

/** One server with one stream of requests. `write` is their workload, if they write. */
export function entrant(server, calls, { key = server.name, write } = {}) {
  const requests = calls.map((call) => encode(server.url, call))
  return { key, server, calls, write, requests, next: inTurn(requests) }
}

/** Writes start from the same rows each time, and are counted in the database afterwards. Neither step is timed. */
async function run({ server, write, requests, next }, connections, enough) {
  if (write) await undoWrites(write, server.db)
  const most = write?.once ? requests.length : Number.POSITIVE_INFINITY
  const cpuBefore = await server.probe('cpuMs')
  const result = await load(server, next, { connections, enough: (sent, ms) => sent >= most || enough(sent, ms) })
  const cpuMs = (await server.probe('cpuMs')) - cpuBefore
  if (write) await checkWritten(write, server, result.latencies.length)
  return { ...result, cpuMs }
}

export const runFor = (entrant, seconds, connections) => run(entrant, connections, (_, ms) => ms >= seconds * 1000)

export async function warmUp(entrants, { warmup, connections }) {
  const enough = (sent, ms) => ms >= warmup * 1000 * (sent >= WARM_REQUESTS ? 1 : 4)
  for (const each of entrants) await run(each, connections, enough)
}

/** Warms the entrants up, then times one at a time, starting each round with the next. Gives figures by key. */
export async function alternate(entrants, settings) {
  const { rounds, seconds, connections } = settings
  await warmUp(entrants, settings)
  const runs = entrants.map(() => [])
  for (let round = 0; round < rounds; round++) {
    for (const turn of entrants.keys()) {
      const at = (round + turn) % entrants.length
      runs[at].push(await runFor(entrants[at], seconds, connections))
    }
  }
  return Object.fromEntries(entrants.map(({ key }, at) => [key, summarise(runs[at])]))
}

function summarise(runs) {
  const rates = runs.map(({ latencies, ms }) => (latencies.length / ms) * 1000)
  const latencies = runs.flatMap((run) => run.latencies)
  return {
    rate: median(rates),
    spread: spread(rates),
    rates,
    requests: latencies.length,
    p50: median(latencies),
    p99: quantile(latencies, 0.99),
    cpuMs: sum(runs.map(({ cpuMs }) => cpuMs)) / latencies.length,
  }
}
