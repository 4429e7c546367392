// @module-tag slow
import { once } from 'node:events'
import net from 'node:net'
import { describe, expect, it, onTestFinished } from 'vitest'
import { gatewayFor, NOTES } from '../server/support.ts'
import { datasource, dialects, eventually, scratch, serve } from '../support/index.ts'
import { createNote, lockNotes, noteIds } from './support.ts'

const CONFIG = `export default { limits: { timeMs: 3600000 }, claims: () => console.error('arrived') }`

async function started(dialect) {
  const { db, gateway } = await gatewayFor({ dialect })
  await gateway.close()
  const cwd = scratch({ 'prisma/schema.prisma': datasource(dialect) + NOTES, 'heirloom.config.ts': CONFIG })
  const server = await serve(['--db', db.url], { cwd })
  onTestFinished(() => void server.stop('SIGKILL'))
  const connect = async () => {
    const socket = net.connect(Number(new URL(server.url).port), '127.0.0.1')
    await once(socket, 'connect')
    return socket.on('error', () => {})
  }
  const arrivals = (count) => eventually(() => expect(server.output.stderr.match(/arrived/g)).toHaveLength(count))
  const untilClosed = () => eventually(() => expect(connect().then((socket) => socket.destroy())).rejects.toThrow())
  return { db, server, connect, arrivals, untilClosed }
}

describe.each(dialects)('shutdown on %s', (dialect) => {
  it('SIGTERM finishes the requests in flight, takes no more, and waits for no idle connection', async () => {
    const { db, server, connect, arrivals, untilClosed } = await started(dialect)
    const query = 'mutation ($id: Int!) { createNote(data: { id: $id, owner: "", text: "" }) { id } }'
    await server.data(query, { variables: { id: 3 } })
    await connect()
    const unlock = await lockNotes(db)
    // The first has been validated by now, so the direct handler takes it.
    const inFlight = [server.data(query, { variables: { id: 4 } }), server.data(createNote(5))]
    await arrivals(3)

    const ended = server.stop('SIGTERM')
    await untilClosed()
    await unlock()
    expect(await Promise.all(inFlight)).toEqual([{ createNote: { id: 4 } }, { createNote: { id: 5 } }])
    expect((await ended).status).toBe(0)
    expect(await noteIds(db)).toEqual([1, 2, 3, 4, 5])
  })

  it('closing a gateway waits for its operations, and refuses later ones', async () => {
    let arrive: (value: unknown) => void
    const arrived = new Promise((resolve) => {
      arrive = resolve
    })
    const api = await gatewayFor({ dialect, plugins: [{ onExecute: () => void setImmediate(arrive) }] })
    const unlock = await lockNotes(api.db)
    const inFlight = api.data(createNote(3))
    await arrived
    const closed = api.gateway.close()
    expect(await api.errorCode('{ notes { id } }')).toBe('UNAVAILABLE')
    expect((await api.gateway.fetch('http://localhost/ready')).status).toBe(503)
    await unlock()
    expect(await inFlight).toEqual({ createNote: { id: 3 } })
    await closed
  })
})

it('a later second signal ends the process at once, with nothing half stored', async () => {
  const { db, server, arrivals } = await started('sqlite')
  const unlock = await lockNotes(db)
  const inFlight = server.run(createNote(3)).catch(() => 'dropped')
  await arrivals(1)
  const again = setInterval(() => server.stop('SIGINT'), 300)
  const { status } = await server.ended.finally(() => clearInterval(again))
  await unlock()
  expect([status, await inFlight, await noteIds(db)]).toEqual([1, 'dropped', [1, 2]])
})
