// Looks into a server after its rounds, so that looking costs them nothing.
import path from 'node:path'
import { writeCached } from '../setup/paths.mjs'
import { progress } from './progress.mjs'
import { runFor } from './rounds.mjs'
import { sum } from './statistics.mjs'
import { undoWrites } from './written.mjs'

const PROFILE_SECONDS = 3
const PROFILE_LINES = 20
const PLANS = { 'auto_explain.log_min_duration': 0, 'auto_explain.log_analyze': 'on', 'auto_explain.log_buffers': 'on' }

/** Adds each entrant's number of statements to its figures, and saves the plans and profile that were asked for. */
export async function inspect(label, entrants, figures, options) {
  const [{ write, server }] = entrants
  if (write) await undoWrites(write, server.db)
  const logs = await (server.db.provider === 'sqlite' ? sqliteLogs : postgresLogs)(entrants, options)
  for (const [at, entrant] of entrants.entries()) {
    const name = `${label}-${entrant.key}`
    figures[entrant.key].statements = logs[at].statements
    if (options.plans) progress(`Saved ${writeCached(`plans/${name}.txt`, logs[at].text)}`)
    if (options.profile && ['heirloom', 'history'].includes(entrant.server.name)) await profile(name, entrant, options)
  }
}

/** A row can be deleted only once, so each server is sent a write of its own. */
const sampleOf = ({ calls, write }, at) => calls[write ? at : 0]

async function postgresLogs(entrants, { plans }) {
  const logs = []
  for (const db of new Set(entrants.map(({ server }) => server.db))) {
    await db.withSettings({ log_statement: 'all', ...(plans && PLANS) }, async (readLog) => {
      for (const [at, { server }] of entrants.entries()) {
        if (server.db !== db) continue
        await server.ask(sampleOf(entrants[at], at))
        const text = readLog()
        logs[at] = { text, statements: text.match(/LOG: {2}(statement|execute [^:]+):/g)?.length ?? 0 }
      }
    })
  }
  return logs
}

async function sqliteLogs(entrants) {
  const logs = []
  for (const [at, { server }] of entrants.entries()) {
    await server.probe('watchSqlite')
    await server.ask(sampleOf(entrants[at], at))
    const seen = await server.probe('sqliteStatements')
    logs.push({ text: seen.join(';\n\n'), statements: seen.length })
  }
  return logs
}

const profile = (name, entrant, { connections }) =>
  profiled(name, entrant.server, () => runFor(entrant, PROFILE_SECONDS, connections))

/** Saves a CPU profile of the server during `work`, and prints the functions that took the most time themselves. */
export async function profiled(name, server, work) {
  await server.probe('startProfile')
  await work()
  const recorded = await server.probe('stopProfile')
  const hits = new Map()
  for (const { callFrame, hitCount = 0 } of recorded.nodes) {
    const { functionName, url, lineNumber } = callFrame
    const file = url.match(/.*(?:node_modules|dist(?=\/))\/(.*)/)?.[1] ?? path.basename(url)
    const place = `${functionName || '(anonymous)'}${url && ` ${file}:${lineNumber + 1}`}`
    hits.set(place, (hits.get(place) ?? 0) + hitCount)
  }
  const total = sum([...hits.values()])
  const top = [...hits].sort((a, b) => b[1] - a[1]).slice(0, PROFILE_LINES)
  const lines = top.map(([place, count]) => `${((count / total) * 100).toFixed(1).padStart(8)}%  ${place}`)
  progress(`Saved ${writeCached(`profiles/${name}.cpuprofile`, JSON.stringify(recorded))}\n${lines.join('\n')}`)
}
