import { LARGE, SMALL } from '../data/rows.mjs'
import { describeMachine, describeVersions } from '../harness/machine.mjs'
import { progress } from '../harness/progress.mjs'
import { stopServers } from '../harness/server.mjs'
import { openPostgres } from '../setup/postgres.mjs'
import { openSqlite } from '../setup/sqlite.mjs'
import { compare } from './compare.mjs'
import { firstWrite } from './first-write.mjs'
import { heap } from './heap.mjs'
import { delayedHistory, history } from './history.mjs'
import { scale } from './scale.mjs'
import { size } from './size.mjs'
import { trips } from './trips.mjs'

/** Runs the chosen sections. One that fails is recorded, and the rest go on. */
export async function runSections(options, { onExit, stopped }) {
  onExit(stopServers)
  const run = { machine: describeMachine(), versions: describeVersions(options), sections: {}, failures: {} }
  let opening
  const postgres = () => (opening ??= openPostgres(onExit))
  const store = async (rows) => (await postgres()).store(rows)
  const briefer = { ...options, rounds: options.fewerRounds }
  const sections = {
    'postgres-1m': async (name) => compare(name, await store(LARGE), options.peers, options),
    'postgres-100k': async (name) => compare(name, await store(SMALL), options.peers, briefer),
    scale: async () => scale(await store(SMALL), await store(LARGE), options),
    history: async (name) => history(name, await store(SMALL), options),
    delay: async (name) => delayedHistory(name, await store(SMALL), briefer),
    trips: async () => trips(await store(SMALL), options),
    heap: async () => heap(await store(SMALL), options),
    size: async () => size(await postgres(), options),
    'first-write': async () => firstWrite(await postgres(), options),
    sqlite: async (name) => compare(name, await openSqlite(SMALL, onExit), ['pothos'], briefer),
  }
  for (const name of options.sections) {
    if (stopped()) break
    progress(`Section ${name}`)
    try {
      run.sections[name] = await sections[name](name)
    } catch (error) {
      if (stopped()) break
      run.failures[name] = error.message
      progress(`Section ${name} failed: ${error.stack}`)
    }
    await stopServers()
  }
  return run
}
