// One operation, one transaction. If any field fails, none returns data.

import { assertObjectType, type ExecutionResult, getArgumentValues, locatedError } from 'graphql'
import { collectFields } from 'graphql/execution/collectFields.js'
import { ApiError } from '../../model/errors.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import type { Request } from '../../read/plan/cache.ts'
import { type SelectedField, toSelected } from '../../read/plan/plan.ts'
import { itemAt } from '../../sql/arrays.ts'
import { checkDeferredConstraints } from '../../write/constraints/check.ts'
import { RetryState, type WriteEngine, type WriteOperation } from '../../write/execute/operation.ts'
import { type MutationCall, runMutation } from '../../write/mutation.ts'
import { mayAutocommit, tryAutocommit } from '../../write/single-statement.ts'
import { isWorthRetrying, transact } from '../../write/transaction.ts'
import type { MutationFields } from './fields.ts'

/** Carries a response out of the transaction that it undoes. */
class Failed extends Error {
  constructor(readonly result: ExecutionResult) {
    super()
  }
}

/** `execute` gives the response, and throws to refuse it. */
export async function executeInTransaction(
  engine: WriteEngine,
  operationContext: OperationContext,
  execute: (operation: WriteOperation) => Promise<ExecutionResult>,
  retryState?: RetryState,
): Promise<ExecutionResult> {
  try {
    const attempt = async (operation: WriteOperation): Promise<ExecutionResult> => {
      const result = await execute(operation)
      if (!result.errors?.length) return result
      const causes = result.errors.map((error) => error.originalError ?? error)
      const retry = causes.find((cause) => isWorthRetrying(operation.dialect, cause))
      if (retry) throw retry
      // A deferred foreign key that leads nowhere is the caller's mistake, and no fault of the stored data.
      if (causes.some((cause) => cause instanceof ApiError && cause.code === 'INVALID_ROW'))
        await checkDeferredConstraints(operation)
      // The fields after a failed one fail with its error again.
      const errors = result.errors.filter((_, index) => causes.indexOf(itemAt(causes, index)) === index)
      throw new Failed('data' in result ? { data: null, errors } : result)
    }
    return await transact(engine, operationContext, attempt, retryState)
  } catch (error) {
    return error instanceof Failed ? error.result : { data: null, errors: [locatedError(error, undefined)] }
  }
}

export const rootFields = ({ schema, fragments, variableValues, operation }: Request): SelectedField[] => {
  const type = assertObjectType(schema.getMutationType())
  return toSelected(type, collectFields(schema, fragments, variableValues, type, operation.selectionSet))
}

export const argumentsOf = (
  { definition, nodes }: SelectedField,
  { variableValues }: Request,
): Record<string, unknown> => (definition ? getArgumentValues(definition, itemAt(nodes, 0), variableValues) : {})

/** Runs an operation that has only generated fields, with no GraphQL executor. `check` may refuse the response. */
export async function executeGenerated(
  fields: MutationFields,
  operationContext: OperationContext,
  request: Request,
  check: (result: ExecutionResult) => ExecutionResult,
): Promise<ExecutionResult> {
  const { engine } = fields
  const type = assertObjectType(request.schema.getMutationType())
  const selected = rootFields(request)
  const callFor = (field: SelectedField): MutationCall =>
    fields.callFor(operationContext, request, field, argumentsOf(field, request), true)
  const failure = (field: SelectedField, error: unknown): ExecutionResult => ({
    data: null,
    errors: [locatedError(error, field.nodes, [field.key])],
  })

  const retryState = new RetryState()
  const [only] = selected
  if (only?.definition && selected.length === 1 && engine.schema.dialect.writing.singleStatement) {
    try {
      const call = callFor(only)
      const done = mayAutocommit(engine, call) && (await tryAutocommit(engine, call, retryState))
      if (done) return { data: { [only.key]: done.value } }
    } catch (error) {
      return failure(only, error)
    }
  }

  const runFields = async (operation: WriteOperation): Promise<ExecutionResult> => {
    const entries: [string, unknown][] = []
    for (const field of selected) {
      let value: unknown = type.name
      try {
        if (field.definition) {
          const call = callFor(field)
          value = await runMutation(operation, call)
          const errors = call.result.errorsIn(type, value)
          if (errors) return { data: null, errors }
        }
      } catch (error) {
        return failure(field, error)
      }
      entries.push([field.key, value])
    }
    return check({ data: Object.fromEntries(entries) })
  }
  return executeInTransaction(engine, operationContext, runFields, retryState)
}
