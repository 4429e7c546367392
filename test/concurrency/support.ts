// Two gateways on one PostgreSQL database, and gates at which the test holds their transactions.
import pg from 'pg'
import { afterAll, beforeAll, vi } from 'vitest'
import { startGateway, useGateway } from '../support/index.ts'

export const eventually = (check) => vi.waitUntil(check, { timeout: 50_000, interval: 10 })

export const outcomeOf = ({ errors }) => errors?.[0].extensions.code ?? 'stored'

/** How often each outcome came. */
export const tally = (outcomes) =>
  Object.fromEntries([...new Set(outcomes)].map((name) => [name, outcomes.filter((other) => other === name).length]))

export const WAIT_AT_GATE = `create function wait_at_gate() returns trigger language plpgsql
  as 'begin perform pg_advisory_xact_lock_shared(1); return null; end';`

const GATES = `${WAIT_AT_GATE}
  create constraint trigger gate after insert on "Pause" for each row execute function wait_at_gate();
  create constraint trigger gate after insert on "Finish" deferrable initially deferred
    for each row execute function wait_at_gate();`

/** A mutation field at which a transaction waits. */
export const PAUSE = 'createPause(data: {}) { id }'

/** Gives the function that opens the gate again. */
export async function closeGate(db) {
  const client = new pg.Client({ connectionString: db.url })
  await client.connect()
  await client.query('select pg_advisory_lock(1)')
  return () => client.end()
}

export async function waiting(db) {
  const query = `select count(*)::int from pg_stat_activity
    where datname = current_database() and cardinality(pg_blocking_pids(pid)) > 0`
  return (await db.sql(query))[0][0]
}

export function useRivals(schema) {
  const gate = (name) => `model ${name} {\n id Int @id @default(autoincrement())\n}`
  const setup = { dialect: 'postgresql' as const, schema: [schema, gate('Pause'), gate('Finish')].join('\n') }
  const api = useGateway({ ...setup, seed: GATES })
  const gateways = [api]
  beforeAll(async () => void gateways.push(await startGateway({ ...setup, db: api.db })))
  afterAll(() => gateways[1]?.close())
  const send = async (fields, index) => outcomeOf(await gateways[index % 2].run(`mutation { ${fields} }`))

  return {
    api,
    /** Sends them all at once, to each gateway in turn. */
    stampede: async (operations) => tally(await Promise.all(operations.map(send))),
    /** Each operation gets as far as it can, up to its commit, before the next starts. None commits until then. */
    async overlap(...operations) {
      const open = await closeGate(api.db)
      const outcomes = []
      let ended = 0
      try {
        for (const [index, fields] of operations.entries()) {
          outcomes.push(send(`${fields} createFinish(data: {}) { id }`, index).finally(() => ended++))
          await eventually(async () => ended + (await waiting(api.db)) > index)
        }
      } finally {
        await open()
      }
      return Promise.all(outcomes)
    },
  }
}
