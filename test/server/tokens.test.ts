import { GraphQLError } from 'graphql'
import { describe, expect, it } from 'vitest'
import { advanceClocks, token, useGateway } from '../support/index.ts'
import { GUARDED_NOTES, gatewayFor, httpHandlers, NOTES, post, TWO_NOTES } from './support.ts'

const MINE = '{ notes { id } }'
const bearer = (text) => ({ headers: { authorization: `Bearer ${text}` } })
const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds
const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url')

describe.each(httpHandlers)('tokens signed with a secret, through the %s handler', (handler) => {
  const api = useGateway({ dialect: 'sqlite', schema: GUARDED_NOTES, seed: TWO_NOTES })

  it('gives each caller their own rows, and an anonymous one none', async () => {
    expect((await post(api, handler, MINE, { claims: { sub: 'ann' } })).data).toEqual({ notes: [{ id: 1 }] })
    expect((await post(api, handler, MINE, { claims: { sub: 'bob' } })).data).toEqual({ notes: [{ id: 2 }] })
    expect((await post(api, handler, MINE)).data).toEqual({ notes: [] })
  })

  it('keeps callers apart who ask at once', async () => {
    const subs = Array.from({ length: 30 }, (_, n) => (n % 2 ? 'ann' : 'bob'))
    const answers = await Promise.all(subs.map((sub) => post(api, handler, '{ notes { owner } }', { claims: { sub } })))
    expect(answers.map(({ data }) => data.notes)).toEqual(subs.map((owner) => [{ owner }]))
  })

  const [head, , signature] = token({ sub: 'bob' }).split('.')
  it.each([
    ['another secret', token({ sub: 'ann' }, 'another'), /not valid/],
    ['changed claims', `${head}.${part({ sub: 'ann' })}.${signature}`, /not valid/],
    ['no signature', `${part({ alg: 'none' })}.${part({ sub: 'ann' })}.`, /not valid/],
    ['an expiry in the past', token({ sub: 'ann', exp: 1 }), /expired/],
    ['a start in the future', token({ sub: 'ann', nbf: inSeconds(3600) }), /nbf/],
    ['claims that are no object', token('[]'), /not valid/],
    ['nonsense', 'nonsense', /not valid/],
    ['nothing', '', /not valid/],
  ])('refuses a token with %s, and does not take it for anonymous', async (_, text, message) => {
    const answer = await post(api, handler, MINE, bearer(text))
    expect(answer).toMatchObject({
      status: 401,
      code: 'UNAUTHENTICATED',
      errors: [{ message: expect.stringMatching(message) }],
    })
    expect(answer.headers['www-authenticate']).toMatch(/^Bearer/)
    expect(answer.data).toBeUndefined()
  })

  it('refuses another scheme', async () => {
    const answer = await post(api, handler, MINE, { headers: { authorization: token({ sub: 'ann' }) } })
    expect(answer).toMatchObject({ status: 401, errors: [{ message: expect.stringMatching(/Bearer TOKEN/) }] })
  })

  it('stops taking a token that it has taken before, once that expires', async () => {
    // This stops the date, so the token cannot expire before it is first used.
    advanceClocks(0)
    const caller = { claims: { sub: 'ann', exp: inSeconds(50) } }
    expect((await post(api, handler, MINE, caller)).status).toBe(200)
    advanceClocks(51_000)
    expect((await post(api, handler, MINE, caller)).code).toBe('UNAUTHENTICATED')
  })

  it('checks the issuer and the audience where they are set', async () => {
    const strict = await gatewayFor({ jwt: { secret: 'shared', issuer: 'us', audience: 'app' } })
    const status = async (claims) => (await post(strict, handler, MINE, bearer(token(claims, 'shared')))).status
    expect(await status({ iss: 'us', aud: ['other', 'app'] })).toBe(200)
    expect(await status({ iss: 'them', aud: 'app' })).toBe(401)
    expect(await status({ iss: 'us' })).toBe(401)
  })

  it('does not round a long number in a claim', async () => {
    const exact = await gatewayFor({ schema: `/// @api.allow(read, where: { size: { equals: $sub } })${NOTES}` })
    const found = async (sub) => (await post(exact, handler, MINE, bearer(token(`{"sub":${sub}}`)))).data.notes
    expect(await found('9007199254740993')).toEqual([{ id: 1 }])
    expect(await found('9007199254740992')).toEqual([])
  })

  it('refuses a token where there are rules but no key', async () => {
    const keyless = await gatewayFor({ schema: GUARDED_NOTES, jwt: {} })
    expect((await post(keyless, handler, MINE, { claims: { sub: 'ann' } })).errors[0].message).toMatch(/no key/)
  })
})

describe.each(httpHandlers)('the claims function, through the %s handler', (handler) => {
  const api = useGateway({
    dialect: 'sqlite',
    schema: GUARDED_NOTES,
    seed: TWO_NOTES,
    explain: false,
    async claims({ request, token }) {
      const session = request.headers.get('cookie')
      if (session === 'ended') throw new GraphQLError('Sign in again.', { extensions: { code: 'UNAUTHENTICATED' } })
      if (session === 'broken') throw new Error('The session store at redis://secret is down.')
      return token?.user ? { sub: token.user.name } : session ? { sub: session } : null
    },
  })
  const withCookie = (cookie) => post(api, handler, MINE, { headers: { cookie } })

  it('reads the request', async () => expect((await withCookie('bob')).data.notes).toEqual([{ id: 2 }]))

  it("takes the place of a token's claims", async () => {
    expect((await post(api, handler, MINE, { claims: { user: { name: 'ann' } } })).data.notes).toEqual([{ id: 1 }])
    expect((await post(api, handler, MINE, { claims: { sub: 'ann' } })).data.notes).toEqual([])
  })

  it('is not asked about a bad token', async () => {
    const headers = { cookie: 'bob', authorization: `Bearer ${token({}, 'another')}` }
    expect((await post(api, handler, MINE, { headers })).status).toBe(401)
  })

  it('can refuse, and its other errors are masked', async () => {
    expect((await withCookie('ended')).errors).toEqual([
      { message: 'Sign in again.', extensions: { code: 'UNAUTHENTICATED' } },
    ])
    const failed = await withCookie('broken')
    expect(failed).toMatchObject({ status: 500, code: 'INTERNAL_SERVER_ERROR' })
    expect(failed.text).not.toMatch(/redis|notes/)
  })
})
