import { once } from 'node:events'
import { describe, expect, it } from 'vitest'
import WebSocket from 'ws'
import { useGateway } from '../support/index.ts'
import { GUARDED_NOTES, gatewayFor, httpHandlers, NOTES, post, send, TWO_NOTES } from './support.ts'

const QUERY = '{ notes { id } }'
const DELETE = 'mutation { deleteNote(by: { id: 1 }) { id } }'
const APP = 'https://app.example.com'
const ALLOWED = 'access-control-allow-origin'

describe('the safe defaults', () => {
  const api = useGateway({ dialect: 'sqlite', schema: NOTES, seed: TWO_NOTES, graphiql: true })
  const expectNothingDeleted = async () => expect(await api.sql('select count(*) from "Note"')).toEqual([[2]])

  describe.each(httpHandlers)('through the %s handler', (handler) => {
    it.each([APP, 'http://localhost:5173', 'null'])('allow no origin, not %s either', async (origin) => {
      const { headers } = await post(api, handler, QUERY, { headers: { origin } })
      expect(Object.keys(headers).filter((name) => name.startsWith('access-control'))).toEqual([])
    })

    it.each(['example.com', 'localhost.example.com', '127.0.0.1.example.com:4000', 'notlocalhost'])(
      'refuse the Host %s',
      async (host) => {
        expect(await post(api, handler, DELETE, { headers: { host } })).toMatchObject({
          status: 403,
          code: 'FORBIDDEN',
        })
        await expectNothingDeleted()
      },
    )

    it.each(['localhost', 'LOCALHOST:1', 'app.localhost:80', '127.0.0.1:4000', '[::1]:4000'])(
      'allow the Host %s',
      async (host) => expect((await post(api, handler, QUERY, { headers: { host } })).data.notes).toHaveLength(2),
    )

    it.each([
      'text/plain',
      'text/plain; application/json',
      'application/x-www-form-urlencoded',
      'multipart/form-data; boundary=x',
      'application/graphql',
      '',
    ])('refuse a mutation posted as "%s"', async (type) => {
      expect((await post(api, handler, DELETE, { headers: { 'content-type': type } })).status).toBe(415)
      await expectNothingDeleted()
    })
  })

  it('refuse a mutation in a URL, and answer a query there', async () => {
    const get = async (query) => send(`${await api.listen()}?${new URLSearchParams({ query })}`)
    expect((await get(DELETE)).status).toBe(405)
    await expectNothingDeleted()
    expect((await get(QUERY)).data.notes).toHaveLength(2)
  })

  it('keep GraphiQL from a foreign Host, but not the health checks', async () => {
    const url = await api.listen()
    const headers = { host: 'example.com', accept: 'text/html' }
    expect((await send(url, { headers })).status).toBe(403)
    for (const path of ['/health', '/ready', '/health?from=balancer'])
      expect((await send(new URL(path, url).href, { headers })).status).toBe(200)
  })

  it('refuse a socket from another page or Host, and take one from the same page', async () => {
    const url = await api.listen()
    const open = async (headers) => {
      const socket = new WebSocket(url, 'graphql-transport-ws', { headers })
      await once(socket, 'open')
      socket.close()
    }
    await expect(open({ origin: APP })).rejects.toThrow(/403/)
    await expect(open({ host: 'example.com', origin: 'http://example.com' })).rejects.toThrow(/403/)
    await open({ origin: new URL(url).origin })
  })
})

describe.each(httpHandlers)('configured origins and hosts, through the %s handler', (handler) => {
  it.each([
    ['open', { open: true }],
    ['a schema with rules', { schema: GUARDED_NOTES }],
  ])('%s allows any Host', async (_, setup) => {
    const answer = await post(await gatewayFor(setup), handler, QUERY, { headers: { host: 'api.example.com' } })
    expect(answer.data).toHaveProperty('notes')
  })

  it('allows the listed origins alone, also to errors', async () => {
    const api = await gatewayFor({ cors: { origins: [APP], credentials: true } })
    const from = async (origin, more) => (await post(api, handler, QUERY, { headers: { origin, ...more } })).headers
    expect(await from(APP)).toMatchObject({
      [ALLOWED]: APP,
      'access-control-allow-credentials': 'true',
      vary: 'origin',
    })
    expect(await from(APP, { authorization: 'Bearer bad' })).toHaveProperty(ALLOWED, APP)
    for (const origin of [`${APP}.example.org`, `${APP}:8443`, 'http://app.example.com'])
      expect(await from(origin)).not.toHaveProperty(ALLOWED)
  })
})

it('answers a preflight for the listed origins alone', async () => {
  const url = await (await gatewayFor({ cors: { origins: [APP] } })).listen()
  const ask = async (origin) =>
    (await send(url, { method: 'OPTIONS', headers: { origin, 'access-control-request-headers': 'authorization' } }))
      .headers
  expect(await ask(APP)).toMatchObject({ [ALLOWED]: APP, 'access-control-allow-headers': 'authorization' })
  expect(await ask(APP)).not.toHaveProperty('access-control-allow-credentials')
  expect(await ask('https://example.org')).not.toHaveProperty(ALLOWED)
})

it('does not start with cookies open to every page', () =>
  expect(gatewayFor({ cors: { origins: ['*'], credentials: true } })).rejects.toThrow(/List the origins/))
