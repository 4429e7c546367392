import http from 'node:http'
import { exportJWK, exportSPKI, generateKeyPair, SignJWT } from 'jose'
import { describe, expect, it } from 'vitest'
import { advanceClocks, token } from '../support/index.ts'
import { GUARDED_NOTES, gatewayFor, httpHandlers, listening, post } from './support.ts'

const CLAIMS = { sub: 'ann', iss: 'issuer', aud: 'app' }

async function makeKey(alg, kid) {
  const { publicKey, privateKey } = await generateKeyPair(alg)
  return {
    publicKey,
    jwk: { ...(await exportJWK(publicKey)), kid },
    sign: (claims = CLAIMS) => new SignJWT(claims).setProtectedHeader({ alg, kid }).sign(privateKey),
  }
}

async function withIssuer(keys, handler = 'direct') {
  const issuer = { keys, status: 200, fetches: 0 }
  const port = await listening(
    http.createServer((_, response) => {
      issuer.fetches++
      response.writeHead(issuer.status).end(JSON.stringify({ keys: issuer.keys.map(({ jwk }) => jwk) }))
    }),
  )
  const jwt = { jwksUrl: `http://127.0.0.1:${port}/keys`, issuer: 'issuer', audience: 'app' }
  const api = await gatewayFor({ schema: GUARDED_NOTES, jwt })
  /** The ids that the token's holder sees, or the error's code. */
  async function ask(text) {
    const { data, code } = await post(api, handler, '{ notes { id } }', {
      headers: { authorization: `Bearer ${await text}` },
    })
    return code ?? data.notes.map(({ id }) => id)
  }
  return { issuer, ask }
}

describe('tokens signed with published keys', () => {
  it.each(httpHandlers)(
    'takes RSA, elliptic and Edwards keys, fetched once, through the %s handler',
    async (handler) => {
      const keys = await Promise.all(['RS256', 'PS256', 'ES256', 'EdDSA'].map((alg) => makeKey(alg, alg)))
      const { issuer, ask } = await withIssuer(keys, handler)
      for (const key of keys) expect(await ask(key.sign())).toEqual([1])
      expect(issuer.fetches).toBe(1)
    },
  )

  it('refuses other issuers, audiences and keys, without asking the issuer each time', async () => {
    const key = await makeKey('ES256', 'one')
    const { issuer, ask } = await withIssuer([key])
    for (const text of [
      key.sign({ ...CLAIMS, iss: 'other' }),
      key.sign({ ...CLAIMS, aud: 'other' }),
      key.sign({ ...CLAIMS, exp: 1 }),
      (await makeKey('ES256', 'one')).sign(),
      (await makeKey('ES256', 'unknown')).sign(),
      // The public key is no secret.
      token(CLAIMS, await exportSPKI(key.publicKey)),
    ])
      expect(await ask(text)).toBe('UNAUTHENTICATED')
    expect(issuer.fetches).toBe(1)
  })

  it('tries each key on a token that names none', async () => {
    const [first, second, other] = await Promise.all([1, 2, 3].map(() => makeKey('ES256')))
    const { ask } = await withIssuer([first, second])
    expect(await ask(second.sign())).toEqual([1])
    expect(await ask(other.sign())).toBe('UNAUTHENTICATED')
  })

  it('follows a rotation: the new key works and the withdrawn one stops', async () => {
    const [old, fresh] = [await makeKey('ES256', 'old'), await makeKey('ES256', 'new')]
    const { issuer, ask } = await withIssuer([old])
    const before = await old.sign()
    expect(await ask(before)).toEqual([1])
    issuer.keys = [fresh]
    advanceClocks(61_000)
    expect(await ask(fresh.sign())).toEqual([1])
    expect(await ask(before)).toBe('UNAUTHENTICATED')
  })

  it('is unavailable, not anonymous, while the keys cannot be fetched', async () => {
    const key = await makeKey('ES256', 'one')
    const { issuer, ask } = await withIssuer([key])
    issuer.status = 500
    expect(await ask(key.sign())).toBe('UNAVAILABLE')
    issuer.status = 200
    expect(await ask(key.sign())).toEqual([1])
  })

  it('does not start without an issuer and an audience, or with a URL that is none', async () => {
    const jwt = { jwksUrl: 'keys.json', issuer: 'issuer' }
    await expect(gatewayFor({ jwt })).rejects.toThrow(/needs HEIRLOOM_JWT_ISSUER and HEIRLOOM_JWT_AUDIENCE/)
    await expect(gatewayFor({ jwt: { ...jwt, audience: 'app' } })).rejects.toThrow(/must be an https/)
  })
})
