// Heirloom beside its peers, on one database.
import { checkAnswers } from '../harness/answers.mjs'
import { START } from '../harness/contestants.mjs'
import { inspect } from '../harness/inspect.mjs'
import { progress } from '../harness/progress.mjs'
import { alternate, entrant, warmUp } from '../harness/rounds.mjs'
import { callsOf, takesPart } from '../workloads/calls.mjs'

export async function compare(label, db, peers, options) {
  const names = [
    'heirloom',
    ...(options.baseline ? ['baseline'] : []),
    ...peers.filter((name) => options.peers.includes(name)),
  ]
  const servers = await Promise.all(names.map((name) => START[name](db, options)))
  const peaks = async () => {
    const memory = {}
    for (const server of servers) memory[server.name] = await server.probe('peakMemory')
    return memory
  }
  const reads = options.workloads.filter(({ kind }) => kind !== 'write')
  const writes = options.workloads.filter(({ kind }) => kind === 'write')
  const workloads = await measure(label, reads, servers, options)
  const memory = { reads: reads.length > 0 ? await peaks() : {} }
  workloads.push(...(await measure(label, writes, servers, options)))
  // PostGraphile does only some of the writes, so its memory after them says nothing.
  if (writes.length > 0) memory.writes = { ...(await peaks()), postgraphile: undefined }
  return { rows: db.rows, workloads, memory }
}

/** The servers that take part in a workload, once they have agreed on its answers. */
async function checkedEntrants(workload, servers) {
  const write = workload.kind === 'write' ? workload : undefined
  const entrants = []
  for (const server of servers)
    if (takesPart(server.name, workload)) entrants.push(entrant(server, await callsOf(workload, server), { write }))
  await checkAnswers(workload, entrants)
  return entrants
}

/** Checks and warms every workload before it times any, so that the first is no colder than the last. */
export async function measure(label, workloads, servers, options) {
  const heats = []
  for (const workload of workloads) {
    const entrants = await checkedEntrants(workload, servers)
    await warmUp(entrants, options)
    heats.push({ workload, entrants })
  }
  const results = []
  for (const { workload, entrants } of heats) {
    const { name, title, kind } = workload
    const figures = await alternate(entrants, options)
    const told = Object.entries(figures).map(([key, { rate }]) => `${key} ${Math.round(rate)}/s`)
    progress(`${label} ${name}: ${told.join(', ')}`)
    await inspect(`${label}-${name}`, entrants, figures, options)
    results.push({ name, title, kind, figures })
  }
  return results
}
