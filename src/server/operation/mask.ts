import { GraphQLError } from 'graphql'
import type { Dialect } from '../../db/dialect.ts'
import { accessRefusal, describeCause, isUnavailable } from '../../db/errors.ts'
import { apiErrorCause } from '../../db/prisma/adapter.ts'
import type { GatewayOptions } from '../config/options.ts'
import { describeError, type Log } from '../log.ts'

const OUTAGE_LOG_MS = 1000

/** Gives the error as a client may see it, and logs what was kept back. */
export type Mask = (error: unknown, requestId?: string) => GraphQLError

/** With introspection off, suggestions would give the schema away a name at a time. */
export function withoutSuggestions<Failure extends Error>(error: Failure): Failure {
  error.message = error.message.replace(/ Did you mean (the enum value |to use an inline fragment on )?".*/, '')
  return error
}

export function createMask(log: Log, { explain, introspection = true }: GatewayOptions, dialect: Dialect): Mask {
  let outageLoggedAt = Number.NEGATIVE_INFINITY
  return (error, requestId) => {
    let thrown = error
    while (thrown instanceof GraphQLError && thrown.originalError) thrown = thrown.originalError
    const cause = apiErrorCause(thrown) ?? accessRefusal(dialect.writing.refusalOf(thrown)) ?? thrown
    if (isUnavailable(cause) && performance.now() - outageLoggedAt > OUTAGE_LOG_MS) {
      outageLoggedAt = performance.now()
      log.warn({ requestId, cause: describeCause(cause) }, cause.message)
    }
    if (error instanceof GraphQLError && thrown instanceof GraphQLError)
      return introspection ? error : withoutSuggestions(error)

    const location = error instanceof GraphQLError ? { nodes: error.nodes, path: error.path } : {}
    if (cause instanceof GraphQLError)
      return new GraphQLError(cause.message, { ...location, extensions: cause.extensions })
    const originalError = describeError(cause)
    log.error({ requestId, path: location.path, error: originalError }, 'Unexpected error.')
    return new GraphQLError('Unexpected error.', {
      ...location,
      extensions: { code: 'INTERNAL_SERVER_ERROR', unexpected: true, ...(explain && { originalError }) },
    })
  }
}
