import net from 'node:net'
import { describe, expect, it } from 'vitest'
import { times } from '../fixtures/rows.ts'
import { gatewayFor, httpHandlers, listening, post, recorder } from '../server/support.ts'
import { advanceClocks, eventually } from '../support/index.ts'
import { createNote, lockNotes, noteIds, probe } from './support.ts'

const QUERY = '{ notes { id } }'

describe('when the pool is exhausted', () => {
  it('requests are unavailable and /ready fails, until a connection comes free', async () => {
    const api = await gatewayFor({ dialect: 'postgresql', via: (url) => `${url}?connection_limit=1&pool_timeout=1` })
    const url = await api.listen()
    const unlock = await lockNotes(api.db)
    const holder = api.run(createNote(3))
    await eventually(async () =>
      expect(
        await api.sql(
          'select 1 from pg_locks join pg_stat_activity using (pid) where not granted and datname = current_database()',
        ),
      ).toHaveLength(1),
    )

    const asked = httpHandlers.flatMap((handler) => [QUERY, createNote(4)].map((query) => post(api, handler, query)))
    expect([await probe(url, '/ready'), await probe(url, '/health')]).toEqual([503, 200])
    expect((await Promise.all(asked)).map(({ code }) => code)).toEqual(times(4, () => 'UNAVAILABLE'))

    await unlock()
    expect(await holder).toEqual({ data: { createNote: { id: 3 } } })
    expect(await probe(url, '/ready')).toBe(200)
    expect(await noteIds(api.db)).toEqual([1, 2, 3])
  })

  it('a wait for a connection ends with the time limit, and loses no connection', async () => {
    const via = (url) => `${url}?connection_limit=1&pool_timeout=0`
    const timeMs = 3_600_000
    // The first write loads what writes need, so the second goes straight on to wait for a connection.
    let onWait = () => {}
    const plugins = [{ onExecute: () => void setImmediate(onWait) }]
    const api = await gatewayFor({ dialect: 'postgresql', via, limits: { timeMs }, plugins })
    expect(await api.errorCode(createNote(1))).toBe('UNIQUE_VIOLATION')
    onWait = () => advanceClocks(timeMs)
    await api.database.transaction(async () => expect(await api.errorCode(createNote(3))).toBe('UNAVAILABLE'))
    onWait = () => {}
    await eventually(async () => expect((await api.data(QUERY)).notes).toHaveLength(2))
  })
})

/** A gateway whose connection to PostgreSQL can be cut, or go silent, at a chosen statement. */
async function behindProxy(setup = {}) {
  const link = { trigger: undefined, action: 'cut', target: undefined }
  const proxy = net.createServer((near) => {
    const far = net.connect(Number(link.target.port), link.target.hostname)
    let muted = false
    near.on('data', (data) => {
      far.write(data)
      if (!link.trigger || !data.includes(link.trigger)) return
      link.trigger = undefined
      muted = true
    })
    far.on('data', (data) => (!muted ? near.write(data) : link.action === 'cut' && near.destroy()))
    for (const [one, other] of [
      [near, far],
      [far, near],
    ])
      one.on('error', () => {}).on('close', () => other.destroy())
  })
  const port = await listening(proxy)
  const via = (url) => {
    link.target = new URL(url)
    // Unnamed statements carry their text each time.
    return `${Object.assign(new URL(url), { host: `127.0.0.1:${port}` })}?pgbouncer=true`
  }
  return { link, api: await gatewayFor({ dialect: 'postgresql', via, ...setup }) }
}

/** With a second field, the insert and the commit are separate statements. */
const createInTransaction = (id) => createNote(id).replace('mutation {', 'mutation { __typename')

describe('when a connection is lost', () => {
  it('during a read, that request is unavailable, the cause is logged, and the next is answered', async () => {
    const { log, lines } = recorder()
    const { api, link } = await behindProxy({ log })
    link.trigger = '"Note"'
    expect(await api.error(QUERY)).toMatchObject({
      message: 'The database is unavailable. Try again shortly.',
      extensions: { code: 'UNAVAILABLE' },
    })
    expect(lines[0]).toMatchObject({ level: 'warn', cause: expect.stringMatching(/terminated|ECONNRESET/) })
    expect((await api.data(QUERY)).notes).toHaveLength(2)
  })

  it('during a write, nothing is stored', async () => {
    const { api, link } = await behindProxy()
    link.trigger = 'INSERT'
    expect(await api.errorCode(createInTransaction(3))).toBe('UNAVAILABLE')
    await api.data(createNote(4))
    expect(await noteIds(api.db)).toEqual([1, 2, 4])
  })

  const commits = [
    ['COMMIT\0', createInTransaction(3)],
    ['INSERT', createNote(3)],
  ]
  it.each(commits)('during the commit (cut at %j), the client is told that it may be stored', (trigger, mutation) =>
    expectUnknownOutcome('cut', trigger, mutation),
  )

  // The gateway waits ten seconds for the outcome.
  it.each(commits)(
    'during the commit (silent at %j), the client is told that it may be stored',
    { tags: 'slow' },
    (trigger, mutation) => expectUnknownOutcome('silent', trigger, mutation),
  )

  async function expectUnknownOutcome(action, trigger, mutation) {
    const { api, link } = await behindProxy()
    Object.assign(link, { trigger, action })
    const answer = api.error(mutation)
    await eventually(async () => expect(await noteIds(api.db)).toEqual([1, 2, 3]))
    advanceClocks(60_000)
    expect(await answer).toMatchObject({
      message: expect.stringMatching(/may or may not be stored/),
      extensions: { code: 'UNAVAILABLE' },
    })
  }
})

it('takes a primary that has become read-only for an outage, and connects anew', async () => {
  const api = await gatewayFor({ dialect: 'postgresql', via: (url) => `${url}?connection_limit=1` })
  await api.database.query('set default_transaction_read_only = on', [])
  expect(await api.errorCode(createNote(3))).toBe('UNAVAILABLE')
  expect(await api.data(createNote(3))).toEqual({ createNote: { id: 3 } })
})

it('prepares its statements again after a migration changes a column under them', async () => {
  const api = await gatewayFor({ dialect: 'postgresql', via: (url) => `${url}?connection_limit=1` })
  const update = 'mutation { updateNote(by: { id: 1 }, data: { owner: "cy" }) { text } }'
  for (const [query, size] of [
    ['{ notes { text } }', 50],
    [update, 60],
  ]) {
    const before = await api.data(query)
    await api.exec(`alter table "Note" alter column text type varchar(${size})`)
    expect(await api.data(query)).toEqual(before)
  }
})
