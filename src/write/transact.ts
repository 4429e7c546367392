import { setTimeout as sleep } from 'node:timers/promises'
import type { Transaction } from '../db/database.ts'
import { ApiError } from '../model/errors.ts'
import type { OperationContext } from '../read/operation-context.ts'
import type { Prelude } from './errors.ts'
import { TryAgain } from './errors.ts'
import { WriteOperation, type Writer } from './operation.ts'
import { judgeRules } from './rules/judge.ts'
import { classify, lateViolation } from './store/classify.ts'
import { awaitTurn } from './store/locks.ts'
import { Work } from './work.ts'

const MAX_ATTEMPTS = 20

const open = new WeakMap<OperationContext, WriteOperation>()

export const operationOf = (context: OperationContext): WriteOperation | undefined => open.get(context)
export const transactionOf = (context: OperationContext): Transaction | undefined => open.get(context)?.transaction

export const isWorthRetrying = (error: unknown): boolean => error instanceof TryAgain || classify(error) === 'conflict'

/** Rules, hooks and the change log go by the operation's record of edits, which a savepoint cannot take back. */
function guardSavepoint(operation: WriteOperation | undefined): () => void {
  const edits = operation?.edits.length
  return () => {
    if (!operation || operation.edits.length === edits) return
    const message = 'A nested $transaction rolled back a generated mutation, so nothing of the operation was stored.'
    operation.failure ??= { error: new ApiError('RULE_VIOLATION', message) }
  }
}

/** Runs `write` in one transaction, on which the session then reads. After a deadlock or a lost race it runs again. */
export async function transact<T>(
  writer: Writer,
  context: OperationContext,
  write: (operation: WriteOperation) => Promise<T>,
): Promise<T> {
  const { database } = writer.environment
  if (!database) throw new Error('This schema was built without a database.')
  const { deadline, onStatement } = context.options
  const outside = context.db
  const preludes: Prelude[] = []

  const attempt = async (transaction: Transaction, count: number): Promise<[WriteOperation, T]> => {
    const operation = new WriteOperation(writer, context, transaction, count)
    context.db = transaction
    context.restart()
    open.set(context, operation)
    for (const prelude of preludes) await prelude(new Work(operation))
    const result = await write(operation)
    await judgeRules(operation)
    await operation.observe(operation.changes, (observer, changes) => observer.beforeCommit?.(changes, operation))
    if (operation.failure) throw operation.failure.error
    return [operation, result]
  }

  for (let count = 0; count < MAX_ATTEMPTS; count++) {
    let done: [WriteOperation, T]
    try {
      // Rules take their own locks and then need to see what the last holder committed.
      done = await database.transaction((transaction) => attempt(transaction, count), {
        isolation: 'READ COMMITTED',
        deadline,
        onStatement,
        onSavepoint: () => guardSavepoint(open.get(context)),
      })
    } catch (error) {
      // A deferred foreign key names no row, which the checks of a second attempt may.
      if (count === 0 && classify(error) === 'foreignKey') continue
      if (!isWorthRetrying(error)) throw lateViolation(error) ?? error
      if (!(error instanceof TryAgain)) {
        if (!preludes.includes(awaitTurn)) preludes.unshift(awaitTurn)
      } else if (error.prelude) preludes.push(error.prelude)
      if (count > 0) await sleep(Math.random() * 10 * count)
      continue
    } finally {
      context.db = outside
      open.delete(context)
    }
    const [operation, result] = done
    await operation.observe(operation.changes, (observer, changes) => observer.afterCommit?.(changes, operation))
    return result
  }
  throw new ApiError('UNAVAILABLE', 'Other operations kept changing the same rows, and nothing was stored. Try again.')
}
