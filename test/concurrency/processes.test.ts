// @module-tag slow
import fs from 'node:fs'
import path from 'node:path'
import Sqlite from 'better-sqlite3'
import { describe, expect, onTestFinished, test } from 'vitest'
import { times } from '../fixtures/rows.ts'
import { datasource, dialects, eventually, scratch, serve, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { count } from '../write/support.ts'
import { blockedSessions, closeBarrier, countOutcomes, outcomeOf, WAIT_AT_BARRIER } from './support.ts'

const schema = `
  model Order {
    id Int @id
    visits Int @default(0)
    /// @api.rollup(lines, count: true)
    size Int @default(0)
    /// @api.ordered(position)
    lines Line[]
  }
  model Line {
    id Int @id @default(autoincrement())
    position Int
    orderId Int
    order Order @relation(fields: [orderId], references: [id])
    @@unique([orderId, position])
  }`

async function serveBeside({ dialect, db }) {
  const folder = scratch({ 'schema.prisma': datasource(dialect) + schema })
  const server = await serve(['--schema', path.join(folder, 'schema.prisma'), '--db', db.url])
  onTestFinished(async () => void (await server.stop('SIGKILL')))
  return server
}

describe('SQLite’s write lock', () => {
  const api = useGateway({ dialect: 'sqlite', schema })
  const visit = (id) => `mutation {
    upsertOrder(by: { id: ${id} }, create: { id: ${id}, visits: 1 }, update: { _increment: { visits: 1 } }) { id }
    createLine(data: { orderId: ${id}, position: 0 }) { id } }`

  test('is shared by two processes, and no client sees a busy error', async () => {
    const clients = [api, await serveBeside(api)]
    const writes = times(60, (n) => clients[n % 2].run(visit(1)))
    const reads = times(20, (n) => clients[n % 2].run('{ orders { visits size } }'))
    expect(countOutcomes((await Promise.all(writes)).map(outcomeOf))).toEqual({ stored: 60 })
    for (const { data, errors } of await Promise.all(reads)) {
      expect(errors).toBeUndefined()
      for (const { visits, size } of data.orders) expect(size).toBe(visits)
    }
    expect(await values(api, '{ orders { visits size lines { position } } }')).toEqual([
      60,
      60,
      ...times(60, (n) => n - 1),
    ])
  })

  test('is waited for while another program holds it, and reads go on', async () => {
    const other = new Sqlite(api.db.url.slice('file:'.length))
    other.exec('begin immediate')
    let ended = false
    const write = api.run(visit(2)).finally(() => {
      ended = true
    })
    for (let reads = 0; reads < 20; reads++)
      expect(await values(api, '{ order(by: { id: 2 }) { id } }')).toEqual([null])
    expect(ended).toBe(false)
    other.exec('commit').close()
    expect(outcomeOf(await write)).toBe('stored')
  })
})

/** Each blocks a write at its last statement, the rollup. `isBlocked` says when it is there, and `clear` releases it. */
const BLOCKERS = {
  async postgresql({ db }) {
    await db.exec(
      `${WAIT_AT_BARRIER} create trigger blocker after update on "Order" execute function wait_at_barrier()`,
    )
    return { clear: await closeBarrier(db), isBlocked: async () => (await blockedSessions(db)) > 0 }
  },
  // More than SQLite's cache holds, so that uncommitted pages reach the disk; then a count that outlasts the test.
  async sqlite({ db }) {
    await db.exec(`create table filler (bytes); create trigger blocker after update on "Order" begin
      insert into filler values (zeroblob(40000000));
      select count(*) from "Line" a, "Line" b, "Line" c;
    end`)
    return {
      clear: async () => {},
      isBlocked: () => fs.statSync(`${db.url.slice('file:'.length)}-wal`).size > 20_000_000,
    }
  },
}

describe.each(dialects)('a server on %s that is killed in the middle of a large write', (dialect) => {
  const api = useGateway({ dialect, schema })

  test('leaves none of it, and all of the write that it had acknowledged', async () => {
    const server = await serveBeside(api)
    const save = (id) =>
      server.run('mutation ($data: OrderCreate!) { createOrder(data: $data) { size } }', {
        variables: { data: { id, lines: { create: times(10_000, () => ({})) } } },
      })
    expect((await save(1)).data).toEqual({ createOrder: { size: 10_000 } })

    const blocker = await BLOCKERS[dialect](api)
    const interrupted = save(2).catch(() => 'no answer')
    await eventually(async () => expect(await blocker.isBlocked()).toBe(true))
    await server.stop('SIGKILL')
    await blocker.clear()
    expect(await interrupted).toBe('no answer')

    // This waits for the dead server's transaction, and would meet its row.
    await api.data('mutation { createOrder(data: { id: 2 }) { id } }')
    expect([await values(api, '{ orders { id size } }'), await count(api, 'Line')]).toEqual([[1, 10_000, 2, 0], 10_000])
  })
})
