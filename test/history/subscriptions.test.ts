import net from 'node:net'
import { parse, subscribe } from 'graphql'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { dialects, eventually, startGateway, useGateway } from '../support/index.ts'
import { changeLog, latestCursor, transports } from './support.ts'

const schema = `${changeLog()}
/// @api.allow(all)
model Room {
  id Int @id
  messages Message[]
}

/// @api.history
/// @api.allow(all, role: admin)
/// @api.allow(read, where: { to: { equals: $sub } })
model Message {
  id Int @id @default(autoincrement())
  to String
  text String
  roomId Int?
  room Room? @relation(fields: [roomId], references: [id])
}`

const [admin, ann] = [{ role: 'admin' }, { sub: 'ann' }]
const send = (api, text, more = 'to: "ann"') =>
  api.data(`mutation { createMessage(data: { text: "${text}", ${more} }) { id } }`, { claims: admin })
const texts = ({ results }) => results.map(({ data }) => data.changes.after?.text)
const from = (after, fields = 'cursor after', more = '') =>
  `subscription { changes(after: "${after}" ${more}) { ${fields} } }`

describe.each(dialects)('subscriptions on %s', (dialect) => {
  const api = useGateway({ dialect, schema, seed: 'INSERT INTO "Room" VALUES (1), (2)' })

  describe.each(Object.entries(transports))('over %s', (name, open) => {
    const follow = async (query, claims = ann) => open(await api.listen(), query, { claims })

    test('a subscriber receives what it may read, and resumes from its cursor', async () => {
      const first = await follow(from(await latestCursor(api)))
      await send(api, 'one')
      await send(api, 'not hers', 'to: "bo"')
      await send(api, 'two')
      await eventually(() => expect(texts(first)).toEqual(['one', 'two']))
      first.close()
      await send(api, 'while away')
      const second = await follow(from(first.results[1].data.changes.cursor))
      await send(api, 'back')
      await eventually(() => expect(texts(second)).toEqual(['while away', 'back']))
      second.close()
    })

    test('each event reads afresh', async () => {
      const room = name === 'SSE' ? 1 : 2
      const stream = await follow(
        from(await latestCursor(api), 'node { ... on Message { room { messages { text } } } }'),
      )
      for (const [place, text] of ['a', 'b'].entries()) {
        await send(api, text, `to: "ann", roomId: ${room}`)
        await eventually(() => expect(stream.results).toHaveLength(place + 1))
      }
      stream.close()
      expect(stream.results.map(({ data }) => data.changes.node.room.messages.map(({ text }) => text))).toEqual([
        ['a'],
        ['a', 'b'],
      ])
    })

    test('a row that the subscriber may no longer read arrives as a DELETE', async () => {
      const { id } = (await send(api, 'moving')).createMessage
      const stream = await follow(from(await latestCursor(api), 'action before after', 'first: 1'))
      await api.data(`mutation { updateMessage(by: { id: ${id} }, data: { to: "bo" }) { id } }`, { claims: admin })
      await stream.ended
      expect(stream.results.map(({ data }) => data.changes)).toEqual([{ action: 'DELETE', before: null, after: null }])
    })

    test('it is cut off when its token expires', async () => {
      // The date stands still just before the expiry, so the token is valid however long it takes to connect.
      const exp = Math.ceil(Date.now() / 1000) + 1
      vi.setSystemTime(exp * 1000 - 250)
      onTestFinished(() => void vi.useRealTimers())
      const stream = await follow(from(await latestCursor(api)), { ...ann, exp })
      await stream.ended
      expect(stream.results).toMatchObject([{ errors: [{ message: expect.stringMatching(/expired/) }] }])
    })

    test('a bad cursor is refused', async () => {
      const stream = await follow(from('nonsense'))
      await stream.ended
      expect(stream.results).toMatchObject([{ errors: [{ extensions: { code: 'BAD_USER_INPUT' } }] }])
    })
  })

  test('with no cursor it starts from now, under graphql-js too', async () => {
    const document = parse('subscription { changes { after node { ... on Message { text } } } }')
    const stream = await subscribe({ schema: api.gateway.schema, document, contextValue: { claims: ann } })
    await send(api, 'new')
    expect((await stream.next()).value).toMatchObject({
      data: { changes: { after: { text: 'new' }, node: { text: 'new' } } },
    })
    const waiting = stream.next()
    await stream.return()
    expect((await waiting).done).toBe(true)
  })

  test("it receives another instance's writes", async () => {
    const other = await startGateway({ dialect, schema, db: api.db })
    const stream = await transports.SSE(await api.listen(), from(await latestCursor(api)), { claims: ann })
    await send(other, 'from afar')
    await eventually(() => expect(texts(stream)).toEqual(['from afar']))
    stream.close()
    await other.close()
  })

  test.each(['SSE', 'graphql-ws'])(
    'the server reads no further ahead than a subscriber over %s takes',
    { tags: 'slow' },
    async (name) => {
      let answered = 0
      const counting = { onSubscribe: () => ({ onSubscribeResult: () => ({ onNext: () => void answered++ }) }) }
      const own = await startGateway({ dialect, schema, plugins: [counting], explain: false })
      const after = await latestCursor(own)
      // A relay that can stop reading from the server, as a client on a slow connection does.
      const target = new URL(await own.listen())
      let line: { server: net.Socket; client: net.Socket }
      const relay = net.createServer((client) => {
        const server = net.connect(Number(target.port), target.hostname)
        client
          .on('error', () => {})
          .pipe(server.on('error', () => {}))
          .pipe(client)
        line = { server, client }
      })
      await new Promise((resolve) => relay.listen(0, '127.0.0.1', resolve))
      const url = `http://127.0.0.1:${relay.address().port}/graphql`
      const slow = await transports[name](url, from(after), { claims: ann })
      await send(own, 'hello')
      await eventually(() => expect(slow.results).toHaveLength(1))
      line.server.unpipe().pause()

      const [batches, size] = [6, 100]
      const data = Array.from({ length: size }, () => ({ to: 'ann', text: 'x'.repeat(60_000) }))
      for (let batch = 0; batch < batches; batch++)
        await own.data('mutation ($data: [MessageCreate!]!) { createMessages(data: $data) { id } }', {
          variables: { data },
          claims: admin,
        })
      // By the time that another subscriber has had them all, the slow one would have too.
      const total = 1 + batches * size
      const quick = await transports[name](target.href, from(after, 'cursor'), { claims: ann })
      await eventually(() => expect(quick.results).toHaveLength(total))
      expect(answered - total).toBeLessThan(total / 2)

      line.server.pipe(line.client)
      await eventually(() => expect(slow.results).toHaveLength(total))
      expect(slow.results.map(({ data }) => data.changes.cursor)).toEqual(
        quick.results.map(({ data }) => data.changes.cursor),
      )
      for (const stream of [slow, quick]) stream.close()
      relay.close()
      await own.close()
    },
  )
})
