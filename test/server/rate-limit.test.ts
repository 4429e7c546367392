import { describe, expect, it } from 'vitest'
import { networkOf } from '../../src/server/access/rate-limit.ts'
import { advanceClocks } from '../support/index.ts'
import { gatewayFor, httpHandlers, post } from './support.ts'

const QUERY = '{ notes { id } }'
const rateLimit = { requests: 2, seconds: 3600 }

describe.each(httpHandlers)('the rate limit, through the %s handler', (handler) => {
  async function statuses(api, ...requests) {
    const found = []
    for (const options of requests) found.push((await post(api, handler, QUERY, options)).status)
    return found
  }

  it('counts each subject, and each address of anonymous callers, on its own', async () => {
    const api = await gatewayFor({ rateLimit })
    const [ann, bob] = [{ claims: { sub: 'ann' } }, { claims: { sub: 'bob' } }]
    const renewed = { claims: { sub: 'ann', iat: 1 } }
    const forwarded = { headers: { 'x-forwarded-for': '192.0.2.1' } }
    expect(await statuses(api, ann, ann, renewed, bob)).toEqual([200, 200, 429, 200])
    expect(await statuses(api, {}, {}, forwarded)).toEqual([200, 200, 429])
  })

  it('says how long to wait, and then allows one more', async () => {
    const api = await gatewayFor({ rateLimit })
    await statuses(api, {}, {})
    const { code, headers } = await post(api, handler, QUERY)
    expect(code).toBe('LIMIT_EXCEEDED')
    const wait = Number(headers['retry-after'])
    expect(wait > 1700 && wait <= 1800).toBe(true)
    advanceClocks(wait * 1000)
    expect(await statuses(api, {}, {})).toEqual([200, 429])
  })

  it('counts guesses at a token', async () => {
    const guess = { headers: { authorization: 'Bearer guess' } }
    expect(await statuses(await gatewayFor({ rateLimit }), guess, guess, guess)).toEqual([401, 401, 429])
  })

  it('lets the config say who a caller is', async () => {
    const api = await gatewayFor({ rateLimit: { ...rateLimit, key: ({ request }) => request.headers.get('x-team') } })
    const [red, blue] = [{ headers: { 'x-team': 'red' } }, { headers: { 'x-team': 'blue' } }]
    expect(await statuses(api, red, red, red, blue)).toEqual([200, 200, 429, 200])
  })
})

it('counts both handlers against one allowance, and not the health checks', async () => {
  const api = await gatewayFor({ rateLimit })
  for (const handler of httpHandlers) expect((await post(api, handler, QUERY)).status).toBe(200)
  for (const handler of httpHandlers) expect((await post(api, handler, QUERY)).status).toBe(429)
  expect((await api.gateway.fetch('http://localhost/ready')).status).toBe(200)
})

it('takes the addresses of one IPv6 network for one caller', () => {
  expect(networkOf('2001:db8::1')).toBe(networkOf('2001:db8:0:0:1:2:3:4'))
  expect(networkOf('2001:db8::1')).not.toBe(networkOf('2001:db8:0:1::1'))
  expect(networkOf('::ffff:192.0.2.1')).not.toBe(networkOf('::ffff:192.0.2.2'))
})
