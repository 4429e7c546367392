// The errors that every driver reports in the same way.

import { ApiError, SetupError } from '../model/errors.ts'
import type { DataSource } from './backend.ts'
import type { Deadline } from './queryable.ts'
import type { DatabaseRefusal } from './writing.ts'

/** `cause` is for the log and for start-up messages; a client never sees it. */
export function unavailable(cause: unknown, message = 'The database is unavailable. Try again shortly.'): ApiError {
  return Object.defineProperty(new ApiError('UNAVAILABLE', message), 'cause', { value: cause })
}

export const isUnavailable = (error: unknown): error is ApiError =>
  error instanceof ApiError && error.code === 'UNAVAILABLE'

export const timeLimitError = (): ApiError =>
  new ApiError(
    'LIMIT_EXCEEDED',
    'The operation took longer than the time limit, and was stopped. Ask for less at once.',
  )

export const sizeLimitError = (): ApiError =>
  new ApiError('LIMIT_EXCEEDED', 'The response would pass the size limit. Ask for fewer rows, or fewer large fields.')

export const complexityLimitError = (): ApiError =>
  new ApiError('LIMIT_EXCEEDED', 'The operation is too complex for the database. Use a smaller selection or filter.')

export const isPastDeadline = (deadline: Deadline | undefined): boolean =>
  deadline !== undefined && performance.now() >= deadline.at

/** Why a statement should not be started, if its operation has used up its time or its bytes. */
export function exceededLimit(deadline: Deadline | undefined): ApiError | undefined {
  if ((deadline?.budget?.bytes ?? 0) < 0) return sizeLimitError()
  return isPastDeadline(deadline) ? timeLimitError() : undefined
}

/** Past its deadline, or its client has gone. Reading the signal may create it, so ask only about slow work. */
export const isCancelled = (deadline: Deadline | undefined): boolean =>
  isPastDeadline(deadline) || deadline?.signal?.aborted === true

export const cannotOpen = (dataSource: DataSource, error: unknown): SetupError =>
  new SetupError(`Cannot open the database ${dataSource.label}: ${describeCause(error)}`, {
    cause: isUnavailable(error) ? error.cause : error,
  })

/** The property at a path of names, in anything that was thrown. Undefined where there is none. */
export function errorProperty(error: unknown, ...path: string[]): unknown {
  let value = error
  for (const name of path) value = typeof value === 'object' && value !== null ? Reflect.get(value, name) : undefined
  return value
}

export const errorMessage = (error: unknown): string => String(errorProperty(error, 'message') ?? error)

export function describeCause(error: unknown): string {
  const cause = isUnavailable(error) ? (error.cause ?? error) : error
  // Node tries each address of a host name, and reports them together under an empty message.
  if (cause instanceof AggregateError) return describeCause(cause.errors.at(-1))
  return cause instanceof Error ? cause.message : String(cause)
}

/** For the refusals that any statement can meet, whether it reads or writes. */
export function accessRefusal(refusal: DatabaseRefusal | undefined): ApiError | undefined {
  if (refusal?.kind === 'permission')
    return new ApiError('FORBIDDEN', 'A privilege or policy of the database refuses this.')
  if (refusal?.kind !== 'lockUnavailable') return undefined
  return unavailable(undefined, 'Another transaction holds a lock that this needs. Try again shortly.')
}
