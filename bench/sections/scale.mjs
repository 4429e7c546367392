// Whether an indexed page costs the same in a larger table, and at the end of a walk. One request at a time.
import { countsOf } from '../data/rows.mjs'
import { checkAnswers } from '../harness/answers.mjs'
import { startHeirloom } from '../harness/contestants.mjs'
import { inspect } from '../harness/inspect.mjs'
import { progress } from '../harness/progress.mjs'
import { alternate, entrant, warmUp } from '../harness/rounds.mjs'
import { callsOf } from '../workloads/calls.mjs'
import { PAGE, pages, STRATEGIES, vehicleFields } from '../workloads/reads.mjs'

export async function scale(smallDb, largeDb, options) {
  // The ends of a walk get a server of their own, so that the two sizes are equally warm.
  const [small, large, walker] = await Promise.all([smallDb, largeDb, largeDb].map((db) => startHeirloom(db)))
  const settings = { ...options, connections: 1, seconds: options.seconds / 2, warmup: options.warmup / 2 }
  const strategies = []
  for (const [at, { name, title, prefix }] of STRATEGIES.entries()) {
    if (!options.workloads.includes(pages[at])) continue
    const sizes = [
      entrant(small, await callsOf(pages[at], small), { key: 'small' }),
      entrant(large, await callsOf(pages[at], large), { key: 'large' }),
    ]
    for (const size of sizes) await checkAnswers(pages[at], [size])
    const entrants = [...sizes, ...(await endsOfWalks(walker, prefix))]
    await warmUp(entrants, settings)
    const figures = await alternate(entrants, settings)
    const told = Object.entries(figures).map(([key, { p50 }]) => `${key} ${p50.toFixed(2)} ms`)
    progress(`scale ${name}: ${told.join(', ')}`)
    await inspect(`scale-${name}`, entrants, figures, options)
    strategies.push({ name, title, figures })
  }
  return { small: smallDb.rows, large: largeDb.rows, strategies }
}

/** The first and the last page of each shop's vehicles by price. */
async function endsOfWalks(server, prefix) {
  const list = `page: ${prefix.toLowerCase()}VehiclesConnection(where: { shopId: { equals: $shop } }, orderBy: [{ price: ASC }]`
  const query = `query ($shop: Int!, $after: String) { ${list}, first: ${PAGE}, after: $after) {
    nodes { id ${vehicleFields(prefix)} } pageInfo { hasNextPage endCursor } } }`
  const beforeLast = `query ($shop: Int!) { ${list}, last: ${PAGE + 1}) { pageInfo { startCursor } } }`
  const calls = { first: [], last: [] }
  for (let shop = 1; shop <= countsOf(server.db.rows).shops; shop++) {
    const { page } = await server.ask({ query: beforeLast, variables: { shop } })
    calls.first.push({ query, variables: { shop } })
    calls.last.push({ query, variables: { shop, after: page.pageInfo.startCursor } })
  }
  for (const [end, [call]] of Object.entries(calls)) {
    const { nodes, pageInfo } = (await server.ask(call)).page
    if (nodes.length !== PAGE || pageInfo.hasNextPage !== (end === 'first'))
      throw new Error(`That is not the ${end} page of ${prefix}Vehicle.`)
  }
  return Object.entries(calls).map(([end, each]) => entrant(server, each, { key: end }))
}
