import { setTimeout as sleep } from 'node:timers/promises'
import { complexityLimitError, errorProperty, isCancelled, timeLimitError, unavailable } from '../errors.ts'
import type { Deadline } from '../queryable.ts'
import { Interrupted } from './connection.ts'

/** How long work with no deadline of its own waits for another process's lock. */
const LOCK_TIMEOUT_MS = 30_000
const TOO_COMPLEX =
  /^(too many (columns|SQL variables|terms|FROM|references)|Expression tree|at most \d+ tables|parser stack|Recursion limit)/

function codeOf(error: unknown): string {
  // Prisma's adapter moves the code into `cause`.
  return String(errorProperty(error, 'code') ?? errorProperty(error, 'cause', 'originalCode'))
}

export const isBusy = (error: unknown): boolean => /^SQLITE_(BUSY|PROTOCOL)/.test(codeOf(error))

export function translateSqliteError(error: unknown): unknown {
  if (error instanceof Interrupted) return timeLimitError()
  if (/^SQLITE_(IOERR|FULL|CANTOPEN|CORRUPT|NOTADB|READONLY)/.test(codeOf(error))) return unavailable(error)
  if (!(error instanceof Error)) return error
  if (error.message === 'The database connection is not open') return unavailable(error)
  return TOO_COMPLEX.test(error.message) ? complexityLimitError() : error
}

/** Tries again for as long as another process holds the lock, leaving the event loop free meanwhile. */
export async function retryWhileBusy<T>(attempt: () => T | Promise<T>, deadline?: Deadline): Promise<T> {
  const start = performance.now()
  for (;;) {
    try {
      return await attempt()
    } catch (error) {
      if (!isBusy(error)) throw translateSqliteError(error)
      if (isCancelled(deadline)) throw timeLimitError()
      if (!deadline && performance.now() - start > LOCK_TIMEOUT_MS) throw unavailable(error)
    }
    await sleep(1 + Math.random() * 4)
  }
}
