// Two gateways on one PostgreSQL database, and barriers (an advisory lock) at which a test holds their transactions.
import pg from 'pg'
import { afterAll, beforeAll, expect } from 'vitest'
import { eventually, startGateway, useGateway } from '../support/index.ts'

export const outcomeOf = ({ errors }) => errors?.[0].extensions.code ?? 'stored'

/** How often each outcome came. */
export const countOutcomes = (outcomes) =>
  Object.fromEntries([...new Set(outcomes)].map((name) => [name, outcomes.filter((other) => other === name).length]))

export const WAIT_AT_BARRIER = `create function wait_at_barrier() returns trigger language plpgsql
  as 'begin perform pg_advisory_xact_lock_shared(1); return null; end';`

const BARRIERS = `${WAIT_AT_BARRIER}
  create constraint trigger barrier after insert on "Pause" for each row execute function wait_at_barrier();
  create constraint trigger barrier after insert on "Finish" deferrable initially deferred
    for each row execute function wait_at_barrier();`

/** A mutation field at which a transaction waits. */
export const PAUSE = 'createPause(data: {}) { id }'

/** Gives the function that opens the barrier again. */
export async function closeBarrier(db) {
  const client = new pg.Client({ connectionString: db.url })
  await client.connect()
  await client.query('select pg_advisory_lock(1)')
  return () => client.end()
}

export async function blockedSessions(db) {
  const query = `select count(*)::int from pg_stat_activity
    where datname = current_database() and cardinality(pg_blocking_pids(pid)) > 0`
  return (await db.sql(query))[0][0]
}

export function useTwoGateways(schema) {
  const barrier = (name) => `model ${name} {\n id Int @id @default(autoincrement())\n}`
  const setup = { dialect: 'postgresql' as const, schema: [schema, barrier('Pause'), barrier('Finish')].join('\n') }
  const api = useGateway({ ...setup, seed: BARRIERS })
  const gateways = [api]
  beforeAll(async () => void gateways.push(await startGateway({ ...setup, db: api.db })))
  afterAll(() => gateways[1]?.close())
  const send = async (fields, index) => outcomeOf(await gateways[index % 2].run(`mutation { ${fields} }`))

  return {
    api,
    /** Sends them all at once, to each gateway in turn. */
    sendConcurrently: async (operations) => countOutcomes(await Promise.all(operations.map(send))),
    /** Each operation gets as far as it can, up to its commit, before the next starts. None commits until then. */
    async overlap(...operations) {
      const open = await closeBarrier(api.db)
      const outcomes = []
      let ended = 0
      try {
        for (const [index, fields] of operations.entries()) {
          outcomes.push(send(`${fields} createFinish(data: {}) { id }`, index).finally(() => ended++))
          await eventually(async () => expect(ended + (await blockedSessions(api.db))).toBeGreaterThan(index))
        }
      } finally {
        await open()
      }
      return Promise.all(outcomes)
    },
  }
}
