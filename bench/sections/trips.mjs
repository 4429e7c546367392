// How many round trips to the database one warm write takes, counted at the wire.
import { setTimeout as sleep } from 'node:timers/promises'
import { START } from '../harness/contestants.mjs'
import { progress } from '../harness/progress.mjs'
import { throughProxy } from '../harness/proxy.mjs'
import { median } from '../harness/statistics.mjs'
import { checkWritten, undoWrites } from '../harness/written.mjs'
import { callsOf, takesPart } from '../workloads/calls.mjs'

const WARM_CALLS = 10
const COUNTED_CALLS = 3
/** Long enough that all that a server sends without waiting has arrived before the first answer goes back. */
const HOLD_MS = 5

export const trips = (db, options) =>
  throughProxy(db, async (proxied, proxy) => {
    const peers = options.peers.filter((name) => name !== 'pothos')
    const names = ['heirloom', 'history', ...(options.baseline ? ['baseline'] : []), ...peers]
    const servers = await Promise.all(names.map((name) => START[name](proxied, options)))
    const workloads = []
    for (const workload of options.workloads.filter(({ kind }) => kind === 'write')) {
      const { name, title } = workload
      const figures = {}
      for (const server of servers)
        if (takesPart(server.name, workload)) figures[server.name] = await count(workload, server, proxy)
      const told = Object.entries(figures).map(([key, each]) => `${key} ${each.trips}`)
      progress(`trips ${name}: ${told.join(', ')}`)
      workloads.push({ name, title, figures })
    }
    return { workloads }
  })

async function count(workload, server, proxy) {
  const calls = await callsOf({ ...workload, distinct: WARM_CALLS + COUNTED_CALLS }, server)
  await undoWrites(workload, server.db)
  proxy.delayMs = 0
  for (const call of calls.slice(0, WARM_CALLS)) await server.ask(call)
  await sleep(2 * HOLD_MS)
  proxy.delayMs = HOLD_MS
  const counts = []
  for (const call of calls.slice(WARM_CALLS)) {
    const before = proxy.trips
    await server.ask(call)
    // What a server sends just after it has answered counts too.
    await sleep(2 * HOLD_MS)
    counts.push(proxy.trips - before)
  }
  await checkWritten(workload, server, calls.length)
  return { trips: median(counts), counts }
}
