// Stores a batch of rows. Where the database refuses it or its answer is ambiguous, halves it down to single rows.

import { apiErrorCause } from '../../db/prisma/adapter.ts'
import { Retry } from '../errors.ts'
import { DuplicateInstant, explainRefusal, needsQueryToExplain, type RowWrite } from './refusals.ts'
import type { UnitOfWork } from './unit-of-work.ts'

/** The database returned fewer or other rows than it was sent, and their keys do not tell which is which. */
export class AmbiguousResult extends Error {}

/** A savepoint is not free where statements are round trips, so there a first attempt goes without. */
export const usesSavepoints = ({ operation, dialect }: UnitOfWork): boolean =>
  operation.retry.attempt > 0 || dialect.writing.singleWriter

/** `store` must record nothing until all its statements are done. It gives a result for each item. */
export async function storeBatch<Item extends RowWrite, Result>(
  work: UnitOfWork,
  items: readonly Item[],
  store: (items: readonly Item[]) => Promise<Result[]>,
): Promise<Result[]> {
  const [first] = items
  if (!first) return []
  const { transaction, retry } = work.operation
  const control = (text: string): Promise<unknown> => transaction.query(text, [])
  const hasSavepoint = usesSavepoints(work)
  if (hasSavepoint) await control('SAVEPOINT batch')
  try {
    const results = await store(items)
    if (hasSavepoint) await control('RELEASE batch')
    return results
  } catch (error) {
    const refusal = error instanceof DuplicateInstant ? error.refusal : work.dialect.writing.refusalOf(error)
    if (!(error instanceof AmbiguousResult)) {
      if (!refusal || refusal.kind === 'deadlock' || refusal.kind === 'lockUnavailable')
        throw apiErrorCause(error) ?? error
      if (refusal.kind === 'foreignKey' && !retry.followsAllReferences) {
        retry.followsAllReferences = true
        throw new Retry()
      }
      if (items.length === 1 && !needsQueryToExplain(work, first, refusal))
        throw await explainRefusal(work, first, refusal)
    }
    if (!hasSavepoint) throw new Retry()
    await control('ROLLBACK TO batch')
    await control('RELEASE batch')
    if (refusal && items.length === 1) throw await explainRefusal(work, first, refusal)
    if (items.length === 1) throw error
    const half = items.length >> 1
    return [
      ...(await storeBatch(work, items.slice(0, half), store)),
      ...(await storeBatch(work, items.slice(half), store)),
    ]
  }
}
