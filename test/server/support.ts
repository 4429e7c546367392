import { once } from 'node:events'
import http from 'node:http'
import type { AddressInfo } from 'node:net'
import { text } from 'node:stream/consumers'
import { onTestFinished } from 'vitest'
import { type Api, type Setup, startGateway, token } from '../support/index.ts'

export const NOTES = `
model Note {
  id Int @id
  owner String
  text String
  size BigInt?
}`

export const GUARDED_NOTES = `/// @api.allow(all, where: { owner: { equals: $sub } })${NOTES}`

export const TWO_NOTES = `insert into "Note" values (1, 'ann', 'first', 9007199254740993), (2, 'bob', 'second', null);`

/** A gateway on SQLite that is closed after the test. */
export async function gatewayFor(setup: Partial<Setup> = {}) {
  const api = await startGateway({ dialect: 'sqlite', schema: NOTES, seed: TWO_NOTES, explain: false, ...setup })
  onTestFinished(() => api.close())
  return api
}

/** Unlike fetch, this sends any header, Host too. */
export async function send(url: string, { body, ...options }: http.RequestOptions & { body?: string | Buffer } = {}) {
  const request = http.request(url, { method: body === undefined ? 'GET' : 'POST', agent: false, ...options })
  const [response] = await once(request.end(body), 'response')
  // A server that refuses a body may hang up before it has all of it.
  request.on('error', () => {})
  const answer = await text(response)
  const json = /json/.test(response.headers['content-type']) && answer ? JSON.parse(answer) : {}
  const code = json.errors?.[0].extensions?.code
  return { status: response.statusCode, headers: response.headers, text: answer, ...json, code }
}

/** A JSON POST of a validated operation takes the direct handler, and everything else goes through Yoga. */
export const httpHandlers = ['direct', 'yoga'] as const

/** Posts over a socket, so that the direct handler answers, or so that Yoga does. */
export async function post(
  api: Api,
  handler: (typeof httpHandlers)[number],
  params,
  { claims, headers, ...options } = {},
) {
  const given = typeof params === 'string' ? { query: params } : params
  // The direct handler takes only what has been validated. This validates the text and runs nothing.
  if (typeof given.query === 'string') await api.gateway.execute({ query: given.query, operationName: 'none' })
  return send(`${await api.listen()}${handler === 'yoga' ? '?yoga' : ''}`, {
    body: JSON.stringify(given),
    headers: {
      'content-type': 'application/json',
      ...(claims && { authorization: `Bearer ${token(claims)}` }),
      ...headers,
    },
    ...options,
  })
}

/** A logger that keeps its lines. */
export function recorder() {
  const lines = []
  const write = (level) => (fields, message) => lines.push({ level, ...fields, message })
  return { lines, log: { error: write('error'), warn: write('warn'), info: write('info') } }
}

/** Listens on a free port of 127.0.0.1 until the test ends. */
export async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections?.())
  return (server.address() as AddressInfo).port
}
