import { describe, expect, it, onTestFinished } from 'vitest'
import { aliases, series } from '../limits/support.ts'
import { eventually, gatewayFor, post, ways } from '../server/support.ts'
import { dialects, scratch, serve, useGateway } from '../support/index.ts'
import { createNote, ENDLESS, isBusy, lockNotes, noteIds, SLOW } from './support.ts'

const NEVER = { timeMs: 3_600_000 }

describe.each(dialects)('a slow statement on %s', (dialect) => {
  const api = useGateway({ dialect, ...ENDLESS, limits: NEVER })
  const untilBusy = (db, busy) => eventually(async () => expect(await isBusy(db)).toBe(busy))

  it.each(ways)('lets others be answered, and stops when its client goes away, the %s way', async (way) => {
    const client = new AbortController()
    const asked = post(api, way, `{ ${aliases(12, 'slowsAggregate { count }')} }`, { signal: client.signal }).catch(
      String,
    )
    await untilBusy(api.db, true)
    expect((await post(api, way, '{ notes { id } }')).data.notes).toHaveLength(2)
    client.abort()
    expect(await asked).toMatch(/aborted/)
    await untilBusy(api.db, false)
  })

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
    const hasty = await gatewayFor({ dialect, ...ENDLESS, db: api.db, seed: undefined, limits: { timeMs: 500 } })
    const unlock = await lockNotes(api.db)
    for (const way of ways) expect((await post(hasty, way, createNote(3))).code).toBe('LIMIT_EXCEEDED')
    await unlock()
    await untilBusy(api.db, false)
    expect(await noteIds(api.db)).toEqual([1, 2])
  })

  it.each(ways)('in a mutation stores nothing once its client has gone, the %s way', async (way) => {
    const seen = []
    const log = { error() {}, warn() {}, info: (line) => seen.push(line) }
    const claims = () => void seen.push('arrived')
    const watched = await gatewayFor({ dialect, ...ENDLESS, db: api.db, seed: undefined, limits: NEVER, log, claims })
    const unlock = await lockNotes(api.db)
    const client = new AbortController()
    const asked = post(watched, way, createNote(3), { signal: client.signal }).catch(String)
    await eventually(() => expect(seen).toEqual(['arrived']))
    client.abort()
    await asked
    await eventually(() => expect(seen[1]).toMatchObject({ type: 'mutation', errors: [expect.any(String)] }))
    await unlock()
    await untilBusy(api.db, false)
    expect(await noteIds(api.db)).toEqual([1, 2])
  })
})

describe('on SQLite, which works on the thread that asks', () => {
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

  it('a long run of quick statements lets the event loop turn', async () => {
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
