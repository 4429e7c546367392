// The failures that any driver reports in the API's words.
import { ApiError } from '../model/errors.ts'
import type { Deadline } from './queryable.ts'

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

/** Late, or its client is gone. Only for work that has already had to wait, since it reads the signal. */
export const isCancelled = (deadline: Deadline | undefined): boolean =>
  isPastDeadline(deadline) || deadline?.signal?.aborted === true

export function describeCause(error: unknown): string {
  const cause = isUnavailable(error) ? (error.cause ?? error) : error
  // Node tries each address of a host name, and reports them together under an empty message.
  if (cause instanceof AggregateError) return describeCause(cause.errors.at(-1))
  if (/client password must be/.test(String(cause))) return 'the server asks for a password, and the URL has none'
  return cause instanceof Error ? cause.message : String(cause)
}
