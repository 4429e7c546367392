// Runs an operation in one transaction, and again after a lost race or to find out why the database refused it.

import { setTimeout as sleep } from 'node:timers/promises'
import type { Dialect } from '../db/dialect.ts'
import type { Transaction } from '../db/transaction.ts'
import { ApiError } from '../model/errors.ts'
import type { OperationContext } from '../read/operation-context.ts'
import { checkOperationConstraints } from './constraints/check.ts'
import { Retry, RetryInUnitOfWork } from './errors.ts'
import { queueAfterDeadlock } from './execute/named-locks.ts'
import { RetryState, type WriteEngine, WriteOperation } from './execute/operation.ts'
import { unexplainedRefusal } from './execute/refusals.ts'
import { UnitOfWork } from './execute/unit-of-work.ts'

const MAX_ATTEMPTS = 20

/** Where an operation's context holds the attempt that is under way. */
class CurrentAttempt {
  operation: WriteOperation | undefined
}

export const writeOperationOf = (context: OperationContext): WriteOperation | undefined =>
  context.local(CurrentAttempt).operation

export const isWorthRetrying = (dialect: Dialect, error: unknown): boolean =>
  error instanceof Retry || dialect.writing.refusalOf(error)?.kind === 'deadlock'

/** Constraints, hooks and the change log go by the operation's record of edits, which a savepoint cannot take back. */
function guardSavepoint(operation: WriteOperation | undefined): () => void {
  const edits = operation?.edits.length
  return () => {
    if (!operation || operation.edits.length === edits) return
    const message = 'A nested $transaction rolled back a generated mutation, so nothing of the operation was stored.'
    operation.failure ??= { error: new ApiError('RULE_VIOLATION', message) }
  }
}

/** Runs `write` in one transaction, on which the context then reads. After a deadlock or a lost race it runs again. */
export async function transact<T>(
  engine: WriteEngine,
  context: OperationContext,
  write: (operation: WriteOperation) => Promise<T>,
  retry = new RetryState(),
): Promise<T> {
  const { dialect } = engine.schema
  const { deadline, onStatement } = context.options
  const current = context.local(CurrentAttempt)

  const attempt = async (transaction: Transaction): Promise<{ operation: WriteOperation; result: T }> => {
    const operation = new WriteOperation(engine, context, transaction, retry)
    current.operation = operation
    context.useTransaction(transaction)
    for (const lock of retry.earlyLocks) await lock(new UnitOfWork(operation))
    const result = await write(operation)
    await checkOperationConstraints(operation)
    await operation.notifyObservers(operation.changesByField.flat(), (observer, changes) =>
      observer.beforeCommit?.(changes, operation),
    )
    if (operation.failure) throw operation.failure.error
    return { operation, result }
  }

  while (retry.attempt < MAX_ATTEMPTS) {
    let done: Awaited<ReturnType<typeof attempt>>
    try {
      // Constraints take their own locks, and then need to see what the last holder committed.
      done = await engine.database.transaction(attempt, {
        isolation: 'READ COMMITTED',
        deadline,
        onStatement,
        onSavepoint: () => guardSavepoint(current.operation),
      })
    } catch (error) {
      // It does not count as an attempt, so that the unit of work reports the same error as if it had run first.
      if (error instanceof RetryInUnitOfWork) {
        retry.triesSingleStatements = false
        continue
      }
      const refusal = dialect.writing.refusalOf(error)
      if (refusal?.kind === 'deadlock') retry.earlyLocks = new Set([queueAfterDeadlock, ...retry.earlyLocks])
      // A deferred foreign key names no row, which the checks of a second attempt may.
      else if (refusal?.kind === 'foreignKey' && retry.attempt === 0) retry.followsAllReferences = true
      else if (!(error instanceof Retry)) throw (refusal && unexplainedRefusal(refusal)) ?? error
      if (retry.attempt > 0) await sleep(Math.random() * 10 * retry.attempt)
      retry.attempt++
      continue
    } finally {
      context.useTransaction(undefined)
      current.operation = undefined
    }
    const { operation, result } = done
    await operation.notifyObservers(operation.changesByField.flat(), (observer, changes) =>
      observer.afterCommit?.(changes, operation),
    )
    return result
  }
  throw new ApiError('UNAVAILABLE', 'Other operations kept changing the same rows, and nothing was stored. Try again.')
}
