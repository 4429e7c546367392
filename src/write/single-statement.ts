// The two ways to try a mutation as a single statement: as a transaction of its own, and inside an operation's.

import { accessRefusal } from '../db/errors.ts'
import type { Queryable } from '../db/queryable.ts'
import type { ApiType } from '../model/types.ts'
import type { MutationResult } from '../read/mutation-result.ts'
import type { InputObject } from '../sql/filter/arguments.ts'
import { KeyComparer } from './changes/key-comparer.ts'
import { RetryInUnitOfWork } from './errors.ts'
import type { RetryState, WriteEngine } from './execute/operation.ts'
import { bytesPerValue, prepareMutation, runStatement, type StatementOutcome } from './execute/prepared-mutation.ts'
import type { UnitOfWork } from './execute/unit-of-work.ts'
import { finishField } from './finish.ts'
import { readStatementInput } from './input/statement-input.ts'
import { type MutationKind, needsTracking } from './plan/mutation-plan.ts'

export interface StatementCall {
  readonly kind: MutationKind
  readonly type: ApiType
  readonly args: InputObject
  readonly result: MutationResult
}

export interface Completed {
  readonly value: unknown
}

/** Room for any number, date or enum value. */
const MIN_BYTES_PER_VALUE = 256

/**
 * A `beforeWrite` hook is called for each batch of a unit of work. And a failed try starts the operation again, which
 * would call the user's own resolvers twice, so only an operation that has none (`direct`) tries.
 */
const isWorthTrying = ({ schema, observers }: WriteEngine, { result }: StatementCall): boolean =>
  !!schema.dialect.writing.singleStatement &&
  result.plan.options.direct &&
  !observers.some(({ beforeStore }) => beforeStore)

async function fieldResult({ kind }: StatementCall, outcome: StatementOutcome): Promise<Completed> {
  const results = await outcome.results()
  return { value: kind === 'createMany' ? results : results[0] }
}

/** Nothing can undo a statement that commits by itself, so no later step may be able to fail. */
export function mayAutocommit(engine: WriteEngine, call: StatementCall): boolean {
  const { kind, type, result } = call
  const action = kind === 'createMany' ? 'create' : kind
  if (!isWorthTrying(engine, call) || (action !== 'create' && action !== 'update' && action !== 'delete')) return false
  return type.leaves.every((leaf) => !needsTracking(engine.schema, leaf, action) && result.scalarSelection(leaf))
}

/** For an operation's only field, where `mayAutocommit`: one round trip. Undefined if nothing was stored. */
export async function tryAutocommit(
  engine: WriteEngine,
  call: StatementCall,
  retry: RetryState,
): Promise<Completed | undefined> {
  const { schema, database, nodeIds, limits } = engine
  const { model, dialect } = schema
  const { result } = call
  const { context } = result.run
  const operation = { context, nodeIds, now: new Date().toISOString() }
  const input = await readStatementInput({ schema, model, dialect, keys: new KeyComparer(schema), operation }, call)
  retry.triesSingleStatements = !!input
  if (!input || input.inputRows > limits.inputRows || input.changedRows > limits.changedRows) return undefined
  const rows = input.created.get(input.shape.root)?.length ?? 1
  const scalars = result.scalarSelection(input.shape.root.leaf)
  if (!scalars || rows > context.limits.responseObjects) return undefined
  if (bytesPerValue(scalars, rows, limits.responseBytes) < MIN_BYTES_PER_VALUE) return undefined
  const prepared = prepareMutation(engine, input, result, true)
  if (!prepared || prepared.plan.tracksRows) return undefined

  const connection: Queryable = {
    dialect,
    query: (text, params, deadline) => database.autocommit({ text, params }, deadline),
  }
  context.useTransaction(connection)
  retry.triesSingleStatements = false
  try {
    const outcome = await runStatement(prepared, input, result)
    return outcome && (await fieldResult(call, outcome))
  } catch (error) {
    if (shouldFallBack(engine, error)) return undefined
    throw accessRefusal(dialect.writing.refusalOf(error)) ?? error
  } finally {
    context.useTransaction(undefined)
  }
}

/** Undefined if nothing was written. The unit of work gets the written rows that it has to check or report. */
export async function tryInTransaction(work: UnitOfWork, call: StatementCall): Promise<Completed | undefined> {
  const { operation } = work
  const { engine } = operation
  if (!operation.retry.triesSingleStatements || !isWorthTrying(engine, call)) return undefined
  const input = await readStatementInput(work, call)
  const prepared = input && prepareMutation(engine, input, call.result, false)
  if (!input || !prepared || !operation.hasRoomFor(input)) return undefined

  const outcome = await runStatement(prepared, input, call.result).catch((error) => {
    throw shouldFallBack(engine, error) ? new RetryInUnitOfWork() : error
  })
  if (!outcome) return undefined
  operation.countInputRows(input.inputRows)
  operation.countChangedRows(input.changedRows)
  if (input.key) operation.lockedRoots.add(input.shape.root.leaf.root)
  outcome.record(work)
  await finishField(work)
  const value = await fieldResult(call, outcome)
  // The result's joins may have missed a row that was committed while the statement ran.
  if (call.result.run.hasInvalidValues) throw new RetryInUnitOfWork()
  return value
}

/** The statement stored nothing, and a unit of work may do better. It would only wait for the same lock again. */
function shouldFallBack({ schema }: WriteEngine, error: unknown): boolean {
  const { writing } = schema.dialect
  const refusal = writing.refusalOf(error)
  return refusal ? refusal.kind !== 'lockUnavailable' : !!writing.singleStatement?.isUnsupported(error)
}
