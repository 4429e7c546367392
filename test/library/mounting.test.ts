import { once } from 'node:events'
import http from 'node:http'
import type { AddressInfo } from 'node:net'
import { setImmediate } from 'node:timers/promises'
import express from 'express'
import Fastify from 'fastify'
import { auditServer } from 'graphql-http'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { createClient, useGateway } from '../support/index.ts'
import { ANN, FAR_DAY, ZOO_ROWS, zoo } from './zoo.ts'

const api = useGateway({ dialect: 'sqlite', schema: zoo({ rules: true }), seed: ZOO_ROWS, graphiql: true })
const servers: http.Server[] = []
afterAll(() => {
  for (const server of servers) server.close().closeAllConnections()
})

async function listen(server: http.Server, path: string) {
  servers.push(server)
  if (!server.listening) await once(server.listen(0, '127.0.0.1'), 'listening')
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`, send: fetch }
}

const mounts = {
  'node:http': () => listen(http.createServer(api.gateway.handler), '/graphql'),
  Express: () => listen(http.createServer(express().use('/graphql', api.gateway.handler)), '/graphql'),
  'Express, under a path and after express.json()': () =>
    listen(http.createServer(express().use(express.json()).use('/api/v1', api.gateway.handler)), '/api/v1/graphql'),
  async Fastify() {
    const app = Fastify()
    await app.register(async (scope) => {
      scope.removeAllContentTypeParsers()
      scope.addContentTypeParser('*', (_request, _body, done) => done(null))
      scope.all('/graphql', (request, reply) => api.gateway.handler(request.raw, reply.hijack().raw))
    })
    await app.listen({ host: '127.0.0.1', port: 0 })
    return listen(app.server, '/graphql')
  },
  'a fetch handler, under a path': async () => ({
    url: 'http://localhost/api/graphql',
    send: (url, init?) => api.gateway.fetch(new Request(url, init)),
  }),
}

describe.each(Object.keys(mounts))('mounted in %s', (name) => {
  let at: { url: string; send: typeof fetch }
  const client = createClient((init) => at.send(at.url, init))
  beforeAll(async () => {
    at = await mounts[name]()
  })

  it('reads as the caller, the first time and from its cache', async () => {
    expect(await client.data('{ cats { name } }', ANN)).toEqual({ cats: [{ name: 'Tom' }] })
    expect(await client.data('{ cats { name } }')).toEqual({ cats: [] })
  })

  it('writes', async () => {
    const text = 'mutation ($name: String!) { updateFirm(by: { id: 3 }, data: { tradeName: $name }) { id } }'
    await client.data(text, { variables: { name: `${name} é` } })
    expect(await api.sql('SELECT name FROM "Firm"')).toEqual([[`${name} é`]])
  })

  it('answers a GET, and shows GraphiQL to a browser', async () => {
    const query = encodeURIComponent(`{ meal(by: { animalId: 1, day: ${FAR_DAY} }) { grams } }`)
    expect((await (await at.send(`${at.url}?query=${query}`)).json()).data).toEqual({ meal: { grams: 20 } })
    const page = await at.send(`${at.url}?query=${query}`, { headers: { accept: 'text/html' } })
    expect(await page.text()).toContain('<title>Heirloom</title>')
  })

  // There, express.json() answers for a body that is not JSON.
  if (name.includes('express.json')) return
  it('passes every MUST and SHOULD of GraphQL over HTTP', async () => {
    const results = await auditServer({ url: at.url, fetchFn: at.send })
    const required = results.filter((result) => !result.name.startsWith('MAY'))
    expect(required.length).toBeGreaterThan(30)
    expect(
      required.filter(({ status }) => status !== 'ok').map((result) => `${result.name}: ${result.reason}`),
    ).toEqual([])
  })
})

describe('as a fetch handler', () => {
  let ended = false
  const live = useGateway({
    dialect: 'sqlite',
    schema: zoo(),
    extend: (builder) =>
      builder.subscriptionField('ticks', (t) =>
        t.int({
          resolve: (tick: number) => tick,
          async *subscribe() {
            try {
              for (let tick = 0; ; tick++) yield await setImmediate(tick)
            } finally {
              ended = true
            }
          },
        }),
      ),
  })
  const get = (query, init?) => live.gateway.fetch(new Request(`http://localhost/graphql?query=${query}`, init))

  it("gives the platform's own Response, which frameworks insist on", async () => {
    expect(await get('{__typename}')).toBeInstanceOf(Response)
    expect((await get('', { method: 'OPTIONS' })).status).toBe(204)
  })

  it('streams a subscription, and ends it when the reader leaves', async () => {
    const { body } = await get('subscription{ticks}', { headers: { accept: 'text/event-stream' } })
    let text = ''
    for await (const chunk of body) {
      text += Buffer.from(chunk)
      if (text.includes('{"ticks":1}')) break
    }
    await expect.poll(() => ended).toBe(true)
  })
})
