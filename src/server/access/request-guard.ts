import type { Model } from '../../model/types.ts'
import type { GatewayOptions } from '../config/options.ts'
import type { Caller, Incoming } from '../operation/context.ts'
import { createVerifier, jwtSettings, unauthenticated, type VerifiedToken } from './jwt.ts'
import { rateLimiter } from './rate-limit.ts'
import { type RequestParams, trustedOperations } from './trusted-operations.ts'

/** The checks on a request from outside, by any transport, before its operation is parsed. */
export interface RequestGuard {
  authenticate(incoming: Incoming): Promise<Caller>
  /** Counts one request against the caller's rate limit, and throws once that is passed. */
  checkRate(caller: Caller): void
  /** Fills in a persisted operation's text, and refuses an operation that is not trusted. */
  checkTrusted(params: RequestParams): RequestParams
}

export async function createRequestGuard(model: Model, options: GatewayOptions): Promise<RequestGuard> {
  const verify = await createVerifier(jwtSettings(options.jwt))
  const checkRate = options.rateLimit ? rateLimiter(options.rateLimit) : () => {}

  function readToken(header: string): VerifiedToken | Promise<VerifiedToken> | undefined {
    const bearer = /^bearer(?: +|$)/i.exec(header)
    if (verify && bearer) return verify(header.slice(bearer[0].length))
    // The header may be for the `claims` function; and where nothing depends on the caller, for a proxy.
    if (options.claims || !model.hasAccessRules) return undefined
    throw unauthenticated(
      verify ? 'Send the token as "Authorization: Bearer TOKEN".' : 'This server has no key to check tokens with.',
    )
  }

  return {
    async authenticate(incoming) {
      const header = incoming.header('authorization')
      try {
        const token = header ? await readToken(header) : undefined
        const claims = options.claims
          ? await options.claims({ request: incoming.request as Request, token: token?.claims })
          : token?.claims
        return { incoming, claims: claims ?? undefined, expiresAt: token?.expiresAt }
      } catch (error) {
        // A failed attempt counts too, against the address.
        checkRate({ incoming, claims: undefined })
        throw error
      }
    },
    checkRate,
    checkTrusted: options.trustedOperations ? trustedOperations(options.trustedOperations) : (params) => params,
  }
}
