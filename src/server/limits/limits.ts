import { getHeapStatistics } from 'node:v8'
import { ApiError } from '../../model/errors.ts'

export interface Limits {
  /** Rows in one list, with or without `first`. */
  readonly listRows: number
  /** Objects in one response. */
  readonly responseObjects: number
  /** Bytes in one response, and that one operation reads from the database. */
  readonly responseBytes: number
  /** Levels of fields in a selection. */
  readonly depth: number
  /** Levels of objects in a filter or input. */
  readonly inputDepth: number
  /** Fields in one operation, with its fragments expanded. */
  readonly fields: number
  /** Values in one `in`. */
  readonly inValues: number
  /** Rows that one operation's input names. */
  readonly inputRows: number
  /** Rows that one operation changes, with bulk writes and cascades. */
  readonly changedRows: number
  /** Bytes in a request's body. */
  readonly bodyBytes: number
  /** Milliseconds for one operation. */
  readonly timeMs: number
}

export const DEFAULT_LIMITS: Limits = {
  listRows: 10_000,
  responseObjects: 200_000,
  responseBytes: 100 * 1024 * 1024,
  depth: 20,
  inputDepth: 64,
  fields: 10_000,
  inValues: 100_000,
  inputRows: 50_000,
  // A changed row takes some kilobytes until the commit.
  changedRows: getHeapStatistics().heap_size_limit < 2 ** 30 ? 100_000 : 250_000,
  bodyBytes: 10 * 1024 * 1024,
  timeMs: 30_000,
}

export function resolveLimits(given: Partial<Limits> = {}): Limits {
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) }
}

export const limitExceeded = (message: string, extensions?: Record<string, unknown>): ApiError =>
  new ApiError('LIMIT_EXCEEDED', message, extensions)

export const inputTooDeep = ({ inputDepth }: Limits): ApiError =>
  limitExceeded(`A filter or input is nested more than ${inputDepth} levels deep. Flatten it.`)

export const selectionTooDeep = ({ depth }: Limits): ApiError =>
  limitExceeded(`The selection is more than ${depth} levels deep. Split it into several operations.`)

export const tooManyFields = ({ fields }: Limits): ApiError =>
  limitExceeded(`The operation has more than ${fields} fields, with its fragments expanded. Split it.`)

/** Fragments add nesting but no depth. This much is far from overflowing the stack of a recursive walk. */
export const maxNesting = ({ depth }: Limits): number => 200 + 2 * depth
