// @module-tag slow
import { describe, expect, it, onTestFinished } from 'vitest'
import { blockedSessions } from '../concurrency/support.ts'
import { aliases, series } from '../limits/support.ts'
import { gatewayFor, httpHandlers, post } from '../server/support.ts'
import { advanceClocks, dialects, eventually, scratch, serve, useGateway } from '../support/index.ts'
import { createNote, ENDLESS, isBusy, lockNotes, noteIds, SLOW } from './support.ts'

const NEVER = { timeMs: 3_600_000 }

describe.each(dialects)('a slow statement on %s', (dialect) => {
  const api = useGateway({ dialect, ...ENDLESS, limits: NEVER })
  const untilBusy = (db, busy) => eventually(async () => expect(await isBusy(db)).toBe(busy))

  it.each(httpHandlers)(
    'lets others be answered, and stops when its client goes away, through the %s handler',
    async (handler) => {
      const client = new AbortController()
      const asked = post(api, handler, `{ ${aliases(12, 'slowsAggregate { count }')} }`, {
        signal: client.signal,
      }).catch(String)
      await untilBusy(api.db, true)
      expect((await post(api, handler, '{ notes { id } }')).data.notes).toHaveLength(2)
      client.abort()
      expect(await asked).toMatch(/aborted/)
      await untilBusy(api.db, false)
    },
  )

  it('stops at the time limit, and the command goes on answering', async () => {
    const cwd = scratch({
      'prisma/schema.prisma': ENDLESS.schema(dialect),
      'heirloom.config.ts': 'export default { limits: { timeMs: 1500 } }',
    })
    const server = await serve(['--db', api.db.url], { cwd, flags: ['--max-old-space-size=512'] })
    onTestFinished(() => void server.stop('SIGKILL'))
    const asked = performance.now()
    expect(await server.error(SLOW)).toMatchObject({
      message: expect.stringMatching(/time limit/),
      extensions: { code: 'LIMIT_EXCEEDED' },
    })
    expect(performance.now() - asked).toBeGreaterThan(1500)
    await untilBusy(api.db, false)
    await eventually(async () => expect((await server.data('{ notes { id } }')).notes).toHaveLength(2))
  })

  it('in a mutation stores nothing once its time is over', async () => {
    const started = []
    const claims = () => void started.push(true)
    const limited = await gatewayFor({ dialect, ...ENDLESS, db: api.db, seed: undefined, limits: NEVER, claims })
    const unlock = await lockNotes(api.db)
    for (const [index, handler] of httpHandlers.entries()) {
      const answer = post(limited, handler, createNote(3))
      await eventually(() => expect(started).toHaveLength(index + 1))
      // Time must run out during the wait for the lock. During the wait for a connection, the code is UNAVAILABLE.
      if (dialect === 'postgresql') await eventually(async () => expect(await blockedSessions(api.db)).toBe(1))
      advanceClocks(NEVER.timeMs)
      expect((await answer).code).toBe('LIMIT_EXCEEDED')
      if (dialect === 'postgresql') await untilBusy(api.db, false)
    }
    await unlock()
    await untilBusy(api.db, false)
    expect(await noteIds(api.db)).toEqual([1, 2])
  })

  it.each(httpHandlers)(
    'in a mutation stores nothing once its client has gone, through the %s handler',
    async (handler) => {
      const seen = []
      const log = { error() {}, warn() {}, info: (line) => seen.push(line) }
      const claims = () => void seen.push('arrived')
      const watched = await gatewayFor({ dialect, ...ENDLESS, db: api.db, seed: undefined, limits: NEVER, log, claims })
      const unlock = await lockNotes(api.db)
      const client = new AbortController()
      const asked = post(watched, handler, createNote(3), { signal: client.signal }).catch(String)
      await eventually(() => expect(seen).toEqual(['arrived']))
      client.abort()
      await asked
      await eventually(() => expect(seen[1]).toMatchObject({ type: 'mutation', errors: [expect.any(String)] }))
      await unlock()
      await untilBusy(api.db, false)
      expect(await noteIds(api.db)).toEqual([1, 2])
    },
  )
})

describe('on SQLite, which runs statements on the calling thread', () => {
  // With no index on the foreign key, each row's children are found by reading the whole table.
  const schema = `model Item {
    id Int @id
    upId Int?
    up Item? @relation("up", fields: [upId], references: [id])
    downs Item[] @relation("up")
  }`
  const seed = `insert into "Item" ${series(60_000)} select i, i from n`
  const costly = 'where: { downs: { some: { downs: { some: { downs: { some: { id: { lt: 0 } } } } } } } }'

  it('a costly filter is stopped at the time limit, in a query and in a mutation', async () => {
    const api = await gatewayFor({ schema, seed, limits: { timeMs: 500 } })
    expect(await api.errorCode(`{ items(${costly}) { id } }`)).toBe('LIMIT_EXCEEDED')
    expect(await api.errorCode(`mutation { deleteItems(${costly}) { count } }`)).toBe('LIMIT_EXCEEDED')
    await eventually(async () => expect(await isBusy(api.db)).toBe(false))
  })

  it('a long run of quick statements yields to the event loop', async () => {
    const api = await gatewayFor({ schema, seed, limits: NEVER })
    let done = false
    const answer = api.gateway.execute({ query: `{ ${aliases(150, 'itemsAggregate { sum { upId } }')} }` })
    void answer.then(() => {
      done = true
    })
    await new Promise((resolve) => setImmediate(resolve))
    expect(done).toBe(false)
    expect((await answer).errors).toBeUndefined()
  })
})
