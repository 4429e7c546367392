import jwt from 'jsonwebtoken'
import { countsOf } from '../data/rows.mjs'
import { JWT_SECRET } from '../harness/server.mjs'

const DISTINCT = 5000
const tokens = new Map()

export function tokenOf(caller) {
  if (!tokens.has(caller)) tokens.set(caller, jwt.sign({ sub: String(caller) }, JWT_SECRET))
  return tokens.get(caller)
}

/** Gives whole numbers from 1 to `most`, the same ones on every run. */
function seededPick() {
  let state = 20_011
  return (most) => {
    state = (state * 48_271) % 2_147_483_647
    return 1 + Math.floor((state / 2_147_483_647) * most)
  }
}

export const takesPart = (name, workload) =>
  name === 'postgraphile' ? 'postgraphile' in workload : !workload.without?.includes(name)

/** The calls that a server is sent for a workload. Every server gets the same values in the same order. */
export async function callsOf(workload, server) {
  const textOf = (operation) => operation[server.name] ?? operation.query
  const callOf = (operation) => ({
    query: textOf(operation).replace(/\s+/g, ' '),
    operationName: textOf(operation).match(/^\w+ (\w+)/)[1],
  })
  const before = workload.before && (await server.ask(callOf(workload.before)))
  const source = { pick: seededPick(), count: countsOf(server.db.rows), before }
  const call = callOf(workload)
  const calls = []
  while (calls.length < (workload.distinct ?? DISTINCT)) {
    const variables = workload.variables({ ...source, at: calls.length })
    if (JSON.stringify(variables) === JSON.stringify(calls.at(-1)?.variables)) continue
    calls.push({ ...call, variables, token: workload.caller && tokenOf(workload.caller({ ...source, variables })) })
  }
  return calls
}
