// @module-tag slow
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { changeLog, latestCursor, transports } from '../history/support.ts'
import { datasource, dialects, eventually, scratch, serve, useGateway } from '../support/index.ts'

const schema = `${changeLog()}
/// @api.history
model Account {
  id Int @id
  /// @api.rollup(entries, sum: amount)
  balance Int @default(0)
  entries Entry[]
}

/// @api.history
model Entry {
  id Int @id
  amount Int
  accountId Int
  account Account @relation(fields: [accountId], references: [id], onDelete: Cascade)
}`

// The caller's header says how long its transaction stays open after it has written.
const config = `export default {
  claims: ({ request }) => ({ sub: request.headers.get('x-delay') }),
  hooks: { afterWrite: ({ claims }) => new Promise((resolve) => setTimeout(resolve, Number(claims.sub))) },
}`

function writes(writer) {
  const account = fc.integer({ min: 1, max: 12 })
  let next = writer * 1_000_000
  const entries = fc
    .constantFrom(1, 1, 2, 150)
    .map((length) => Array.from({ length }, () => `{ id: ${++next}, amount: ${next % 7} }`))
  const mutation = fc.oneof(
    {
      weight: 4,
      arbitrary: fc
        .tuple(account, entries)
        .map(
          ([id, rows]) =>
            `upsertAccount(by: { id: ${id} }, create: { id: ${id}, entries: { create: [${rows}] } }, update: { entries: { create: [${rows}] } }) { id }`,
        ),
    },
    {
      weight: 2,
      arbitrary: account.map(
        (id) =>
          `updateEntries(where: { accountId: { equals: ${id} }, amount: { lt: 2 } }, data: { _increment: { amount: 1 } }) { count }`,
      ),
    },
    { weight: 1, arbitrary: account.map((id) => `deleteAccounts(where: { id: { equals: ${id} } }) { count }`) },
  )
  return fc.sample(fc.tuple(mutation, fc.constantFrom(0, 0, 0, 5, 120), fc.boolean()), { seed: writer, numRuns: 15 })
}

describe.each(dialects)('two gateway processes on %s', (dialect) => {
  const api = useGateway({ dialect, schema })

  test('a follower that switches between them and reconnects sees each event once, and can rebuild the tables', async () => {
    const cwd = scratch({ 'prisma/schema.prisma': `${schema}\n${datasource(dialect)}`, 'heirloom.config.ts': config })
    const servers = await Promise.all([1, 2].map(() => serve(['--db', api.db.url], { cwd })))
    const seen = []
    let after = await latestCursor(api)
    let last: string | undefined

    async function write(writer) {
      for (const [mutation, delay, fails] of writes(writer)) {
        const failingField = fails && delay === 0 ? 'gone: deleteEntry(by: { id: -1 }) { id }' : ''
        const { errors } = await servers[writer % 2].run(`mutation { ${mutation} ${failingField} }`, {
          headers: { 'x-delay': String(delay) },
        })
        expect(errors?.[0].extensions.code).toBe(failingField ? 'NOT_FOUND' : undefined)
      }
    }
    async function follow() {
      const hops = fc.sample(
        fc.tuple(fc.nat(1), fc.constantFrom('query', ...Object.keys(transports)), fc.integer({ min: 1, max: 80 })),
        { seed: 1, numRuns: 200 },
      )
      for (let hop = 0; after !== last; hop++) {
        const [server, transport, size] = hops[hop % hops.length]
        const field = `changes(after: "${after}", first: ${transport === 'query' ? size : 1000}) { cursor action nodeId before after }`
        if (transport === 'query') seen.push(...(await servers[server].data(`{ ${field} }`)).changes)
        else {
          const stream = await transports[transport](servers[server].url, `subscription { ${field} }`)
          await eventually(() => expect(stream.results.length > 0 || after === last).toBe(true))
          stream.close()
          // The events after these are dropped, as if the connection had been lost.
          seen.push(...stream.results.slice(0, size).map(({ data }) => data.changes))
        }
        after = seen.at(-1)?.cursor ?? after
      }
    }

    try {
      const writing = Promise.all([1, 2, 3, 4, 5, 6].map(write)).finally(async () => {
        last = await latestCursor(api)
      })
      await Promise.all([writing, follow()])
    } finally {
      await Promise.all(servers.map((server) => server.stop()))
    }

    // The number of updates and deletes depends on the order of the writes. The number of new entries does not.
    expect(seen.filter(({ action, after }) => action === 'CREATE' && 'amount' in after).length).toBeGreaterThan(500)
    expect(seen.length).toBe(Number((await api.sql('SELECT count(*) FROM "ChangeLog"'))[0][0]))
    expect(new Set(seen.map(({ cursor }) => cursor)).size).toBe(seen.length)
    const rows = new Map()
    for (const event of seen) {
      expect(event.before).toEqual(rows.get(event.nodeId) ?? null)
      if (event.after) rows.set(event.nodeId, event.after)
      else rows.delete(event.nodeId)
    }
    const { accounts, entries } = await api.data(
      '{ accounts { nodeId id balance } entries { nodeId id amount accountId } }',
    )
    expect(rows).toEqual(new Map([...accounts, ...entries].map(({ nodeId, ...row }) => [nodeId, row])))
  }, 180_000)
})
