import type { JWTVerifyGetKey, JWTVerifyResult } from 'jose'
import { LRUCache } from 'lru-cache'
import { unavailable } from '../../db/errors.ts'
import { parseJson } from '../../db/json.ts'
import type { Claims } from '../../db/sql.ts'
import { ApiError, SetupError } from '../../model/errors.ts'
import type { JwtOptions } from '../config/options.ts'

/** How long a verified token is cached. It is short, so that a withdrawn key soon stops working. */
const CACHE_MS = 60_000
const ASYMMETRIC_ALGORITHMS = ['RS', 'PS', 'ES'].flatMap((family) => [256, 384, 512].map((bits) => family + bits))

export interface VerifiedToken {
  readonly claims: Claims
  readonly expiresAt: number | undefined
}

export type Verify = (token: string) => VerifiedToken | Promise<VerifiedToken>

export const unauthenticated = (message: string): ApiError =>
  new ApiError('UNAUTHENTICATED', message, {
    http: { status: 401, headers: { 'www-authenticate': 'Bearer error="invalid_token"' } },
  })

export const tokenExpired = (): ApiError => unauthenticated('The token has expired. Get a new one.')

export function jwtSettings(given: JwtOptions = {}): JwtOptions {
  const { env } = process
  return {
    secret: (given.secret ?? env.HEIRLOOM_JWT_SECRET) || undefined,
    jwksUrl: (given.jwksUrl ?? env.HEIRLOOM_JWKS_URL) || undefined,
    issuer: (given.issuer ?? env.HEIRLOOM_JWT_ISSUER) || undefined,
    audience: (given.audience ?? env.HEIRLOOM_JWT_AUDIENCE) || undefined,
  }
}

/** Undefined when there is nothing to check a token against. */
export async function createVerifier({ secret, jwksUrl, issuer, audience }: JwtOptions): Promise<Verify | undefined> {
  if (!secret && !jwksUrl) return undefined
  if (jwksUrl && !(issuer && audience)) {
    throw new SetupError(
      'HEIRLOOM_JWKS_URL needs HEIRLOOM_JWT_ISSUER and HEIRLOOM_JWT_AUDIENCE, or tokens meant for other apps would pass.',
    )
  }
  if (jwksUrl && !(URL.canParse(jwksUrl) && /^https?:/i.test(jwksUrl))) {
    throw new SetupError('HEIRLOOM_JWKS_URL must be an https:// or http:// URL.')
  }
  const { createRemoteJWKSet, errors, jwtVerify } = await import('jose')
  const shared = secret ? new TextEncoder().encode(secret) : undefined
  const remoteKeys = jwksUrl ? createRemoteJWKSet(new URL(jwksUrl)) : undefined
  const algorithms = [
    ...(shared ? ['HS256'] : []),
    ...(remoteKeys ? [...ASYMMETRIC_ALGORITHMS, 'EdDSA', 'Ed25519'] : []),
  ]

  const findKey: JWTVerifyGetKey = async (header, token) => {
    if (header.alg === 'HS256' || !remoteKeys) return shared as Uint8Array
    return remoteKeys(header, token).catch((error) => {
      if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys) throw error
      throw unavailable(error, 'The keys that check tokens cannot be fetched. Try again shortly.')
    })
  }

  async function verify(text: string): Promise<JWTVerifyResult> {
    const expected = { algorithms, issuer, audience }
    try {
      return await jwtVerify(text, findKey, expected)
    } catch (error) {
      if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error
      // The token names no key, so each matching key is tried.
      for await (const key of error) {
        try {
          return await jwtVerify(text, key, expected)
        } catch (failure) {
          if (!(failure instanceof errors.JWSSignatureVerificationFailed)) throw failure
        }
      }
      throw error
    }
  }

  const checked = new LRUCache<string, { token: VerifiedToken; until: number }>({
    max: 10_000,
    maxSize: 10_000_000,
    sizeCalculation: (_, text) => text.length + 1,
  })

  async function check(text: string): Promise<VerifiedToken> {
    const { payload } = await verify(text).catch((error) => {
      if (error instanceof ApiError) throw error
      if (error instanceof errors.JWTExpired) throw tokenExpired()
      const why = error instanceof errors.JWTClaimValidationFailed ? `: its "${error.claim}" claim does not fit` : ''
      throw unauthenticated(`The token is not valid${why}.`)
    })
    // Read again, exactly: a long id rounded to a double could be someone else's.
    const claims = parseJson(Buffer.from(text.split('.')[1] ?? '', 'base64url').toString()) as Claims
    const token = {
      claims: Object.freeze(claims),
      expiresAt: payload.exp === undefined ? undefined : payload.exp * 1000,
    }
    checked.set(text, { token, until: Math.min(Date.now() + CACHE_MS, token.expiresAt ?? Number.POSITIVE_INFINITY) })
    return token
  }

  return (text) => {
    const known = checked.get(text)
    return known && Date.now() < known.until ? known.token : check(text)
  }
}
