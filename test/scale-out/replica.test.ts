// @module-tag slow
import pg from 'pg'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { NOT_DURABLE, startPostgres } from '../../scripts/postgres.mjs'
import { changeLog, latestCursor, transports } from '../history/support.ts'
import { datasource, eventually, heirloom, scratch, serve } from '../support/index.ts'

const schema = `${changeLog()}
/// @api.history
model Post {
  id Int @id
}
${datasource('postgresql')}`

async function ask({ url }, text) {
  const client = new pg.Client(url)
  await client.connect()
  return (await client.query({ text, rowMode: 'array' }).finally(() => client.end())).rows
}

// The replica starts as a copy made with `cp`.
describe.skipIf(process.platform === 'win32')('with a streaming replica', () => {
  const on = {}
  beforeAll(async () => {
    const cwd = scratch({ 'prisma/schema.prisma': schema })
    on.primary = await startPostgres({ settings: NOT_DURABLE })
    expect((await heirloom(['push', '--db', on.primary.url], { cwd })).status).toBe(0)
    on.replica = await startPostgres({ settings: NOT_DURABLE, standbyOf: on.primary })
    on.api = await serve(['--db', on.primary.url, '--replica', on.replica.url], { cwd })
  })
  afterAll(async () => {
    await on.api?.stop()
    await Promise.all([on.replica?.remove(), on.primary?.remove()])
  })
  const ids = async () => (await on.api.data('{ posts { id } }')).posts.map(({ id }) => id)
  const create = (id) => on.api.data(`mutation { createPost(data: { id: ${id} }) { id history { action } } }`)
  async function pauseReplay() {
    await ask(on.replica, 'SELECT pg_wal_replay_pause()')
    await eventually(async () =>
      expect(await ask(on.replica, 'SELECT pg_get_wal_replay_pause_state()')).toEqual([['paused']]),
    )
  }

  test('queries go to it, while mutations, their results and the feed use the primary', async () => {
    await pauseReplay()
    const after = await latestCursor(on.api)
    const field = `changes(after: "${after}", first: 1) { node { ... on Post { id } } }`
    const stream = await transports.SSE(on.api.url, `subscription { ${field} }`)
    expect(await create(1)).toEqual({ createPost: { id: 1, history: [{ action: 'CREATE' }] } })
    expect(await ids()).toEqual([])
    expect(await on.api.data(`{ ${field} }`)).toEqual({ changes: [{ node: { id: 1 } }] })
    await stream.ended
    expect(stream.results).toEqual([{ data: { changes: { node: { id: 1 } } } }])
    await ask(on.replica, 'SELECT pg_wal_replay_resume()')
    await eventually(async () => expect(await ids()).toEqual([1]))
  })

  test('a query that asks for the feed reads all its fields on the primary', async () => {
    await pauseReplay()
    await create(2)
    for (const query of ['{ changesCursor posts { id } }', '{ posts { id } ... { changesCursor } }'])
      expect((await on.api.data(query)).posts).toEqual([{ id: 1 }, { id: 2 }])
    expect(await ids()).toEqual([1])
  })

  test('a dead replica is skipped, and used again when it is back', async () => {
    await on.replica.stop('immediate')
    for (let request = 0; request < 5; request++) expect(await ids()).toEqual([1, 2])
    expect((await fetch(new URL('/ready', on.api.url))).status).toBe(200)
    await on.replica.start()
    await pauseReplay()
    await create(3)
    await eventually(async () => expect(await ids()).not.toContain(3))
  })

  test('a subscriber waits out a restart of the primary, and misses nothing', async () => {
    const stream = await transports.SSE(
      on.api.url,
      `subscription { changes(after: "${await latestCursor(on.api)}", first: 2) { after } }`,
    )
    await create(4)
    await on.primary.stop()
    await on.primary.start()
    await eventually(() => create(5))
    await stream.ended
    expect(stream.results.map(({ data }) => data.changes.after.id)).toEqual([4, 5])
  })
})
