// A stored format: base64url of the JSON `["change", id]`, where the id is an event's, as text.
import { formatValue, isInt64 } from '../../db/values.ts'
import { ApiError, badInput } from '../../model/errors.ts'
import { packToken, unpackToken } from '../../read/token.ts'

const MARK = 'change'

/** The log holds every event with an id above `pruned`, up to `last`. */
export interface Extent {
  readonly pruned: bigint
  /** The time of the last event that was pruned, where that is known. */
  readonly prunedAt: string | undefined
  readonly last: bigint
}

export const encodeCursor = (id: bigint): string => packToken([MARK, String(id)])

export function decodeCursor(cursor: string): bigint {
  const [mark, id, ...rest] = unpackToken(cursor) ?? []
  const isId = typeof id === 'string' && /^(0|[1-9]\d{0,18})$/.test(id) && isInt64(BigInt(id))
  if (mark === MARK && isId && rest.length === 0) return BigInt(id)
  throw badInput(
    `"after" is ${formatValue(cursor)}, which is not a change event's cursor. Give one as it was returned.`,
  )
}

/** Refuses a cursor outside the log, since going on from it would silently skip events. */
export function checkCursor(id: bigint, { pruned, last }: Extent): void {
  if (id >= pruned && id <= last) return
  const cause = id < pruned ? 'The events that followed this cursor have been pruned' : 'This cursor is of another log'
  throw new ApiError('BAD_USER_INPUT', `${cause}. Take a new cursor, then read the rows again.`, {
    reason: 'CURSOR_EXPIRED',
  })
}
