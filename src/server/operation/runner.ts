import {
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLError,
  getOperationAST,
  type OperationDefinitionNode,
} from 'graphql'
import type { Database } from '../../db/database.ts'
import { sizeLimitError, timeLimitError, unavailable } from '../../db/errors.ts'
import type { Queryable } from '../../db/queryable.ts'
import { Watchdog } from '../../db/watchdog.ts'
import { OPERATION_CONTEXT, OPERATION_DATABASE } from '../../graph/context.ts'
import { executeCompiled } from '../../graph/execute.ts'
import { normalizeFilterVariables } from '../../graph/read/filter-shorthand.ts'
import { executeInTransaction } from '../../graph/write/execute.ts'
import { OperationContext, type StatementRecord } from '../../read/operation-context.ts'
import type { WriteEngine } from '../../write/execute/operation.ts'
import type { Limits } from '../limits/limits.ts'
import { sizeOf } from '../limits/size.ts'
import { checkVariableReuse } from '../limits/variable-usage.ts'
import { type Log, operationSummary } from '../log.ts'
import { CALLER, type Caller, serverContextOf } from './context.ts'
import { RequestDeadline } from './deadline.ts'
import type { Executor } from './executor.ts'
import type { Mask } from './mask.ts'
import { mayUseReplica } from './replica-routing.ts'
import { unknownOperation, withInputErrorCode } from './request-errors.ts'
import { Trace } from './tracing.ts'
import { prepareVariables } from './variables.ts'

export interface RunnerParts {
  readonly database: Database
  readonly writeEngine: WriteEngine
  readonly limits: Limits
  readonly explain: boolean
  readonly log: Log
  readonly mask: Mask
}

/** A field that fails in every row of a long list says no more than in the first few. */
const MAX_ERRORS = 100

/** The caller of an operation that a plugin starts with a context of its own. */
const ANONYMOUS: Caller = { claims: undefined, incoming: { id: '', header: () => undefined } }

export const callerOf = (args: ExecutionArgs): Caller => serverContextOf(args)[CALLER] ?? ANONYMOUS

/** Executes a valid operation, from any transport. */
export class Runner {
  /** Puts `prisma` on a context without building the client. */
  readonly lazyPrisma: PropertyDescriptor
  private readonly watchdog = new Watchdog()
  private readonly replicaAllowed = new WeakMap<OperationDefinitionNode, boolean>()
  private running = 0
  private onIdle: (() => void) | undefined

  constructor(readonly parts: RunnerParts) {
    this.lazyPrisma = {
      configurable: true,
      get: () => parts.database.prisma,
      set(value: unknown) {
        Object.defineProperty(this, 'prisma', { value, writable: true, configurable: true, enumerable: true })
      },
    }
  }

  /** Never rejects. Also runs each event of a subscription. */
  async execute(args: ExecutionArgs, executor: Executor): Promise<ExecutionResult> {
    const { explain, log, mask, database, limits } = this.parts
    const operation = getOperationAST(args.document, args.operationName)
    if (!operation) return { errors: [unknownOperation()] }
    const { claims, incoming } = callerOf(args)
    const start = performance.now()
    const trace = Trace.start(operation, incoming)
    const sql: StatementRecord[] = []
    const record = (statement: StatementRecord): void => {
      if (explain) sql.push(statement)
      trace?.statement(statement, database.dialect.name)
    }
    const deadline = new RequestDeadline(start, limits, incoming)
    const operationContext = new OperationContext({
      db: this.databaseFor(args, operation),
      limits,
      claims,
      deadline,
      onStatement: explain || trace ? record : undefined,
    })

    let result: ExecutionResult
    this.running++
    try {
      const run = (): Promise<ExecutionResult> =>
        this.run(this.bind(args, operation, operationContext), operation, operationContext, executor)
      result = await (trace ? trace.within(run) : run())
    } catch (error) {
      result = { errors: [error as GraphQLError] }
    }
    // Statements that the failed operation still has queued need not run.
    if (result.errors) deadline.expire()
    if (--this.running === 0) this.onIdle?.()
    // Variables that failed coercion may use Prisma's filter shorthands. Nothing has run yet, so it is safe to retry.
    if (!('data' in result) && result.errors?.[0]?.nodes && args.variableValues) {
      const variableValues = normalizeFilterVariables(args.schema, operation, args.variableValues)
      if (variableValues) {
        trace?.end({})
        return this.execute({ ...args, variableValues }, executor)
      }
    }

    if (result.errors)
      result = {
        ...result,
        errors: result.errors.slice(0, MAX_ERRORS).map((error) => mask(withInputErrorCode(error, result), incoming.id)),
      }
    if (explain) result = { ...result, extensions: { ...result.extensions, sql } }
    trace?.end(result)
    if (log.verbose) log.info(operationSummary(incoming.id, result, { operation, start }), 'Operation.')
    return result
  }

  /** The arguments as an executor needs them. The context is changed in place, since plugins hold on to it. */
  bind(args: ExecutionArgs, operation: OperationDefinitionNode, operationContext: OperationContext): ExecutionArgs {
    if (this.onIdle) throw unavailable(undefined, 'The server is stopping. Try again shortly.')
    const context = serverContextOf(args)
    context[OPERATION_CONTEXT] = operationContext
    context[OPERATION_DATABASE] = this.parts.database
    if (!('prisma' in context)) Object.defineProperty(context, 'prisma', this.lazyPrisma)
    const { limits } = this.parts
    const variableValues = args.variableValues && prepareVariables(args.schema, operation, args.variableValues, limits)
    checkVariableReuse(args, operation, limits)
    return variableValues === args.variableValues ? args : { ...args, variableValues }
  }

  /** Refuses further operations, and waits for those that are running. */
  drain(): Promise<void> {
    return new Promise((resolve) => {
      this.onIdle = resolve
      if (this.running === 0) resolve()
    })
  }

  private databaseFor(args: ExecutionArgs, operation: OperationDefinitionNode): Queryable {
    let allowed = this.replicaAllowed.get(operation)
    if (allowed === undefined) {
      allowed = mayUseReplica(args, operation)
      this.replicaAllowed.set(operation, allowed)
    }
    return allowed ? this.parts.database.reader() : this.parts.database
  }

  private async run(
    args: ExecutionArgs,
    operation: OperationDefinitionNode,
    operationContext: OperationContext,
    executor: Executor,
  ): Promise<ExecutionResult> {
    const check = (result: ExecutionResult): ExecutionResult => this.checkSize(result)
    const compiled = executeCompiled(args, operation, operationContext, check)
    // A mutation's transaction keeps the deadline itself: a race here could report a failure and then commit.
    if (operation.operation === 'mutation') return compiled ?? this.mutate(args, operationContext, executor)
    const result = compiled ?? (async () => check(await executor(args)))()
    return this.watchdog.race(result, operationContext.options.deadline, () => {
      throw timeLimitError()
    })
  }

  /** Objects share their values, so a result may be small in memory and still too large as text. */
  private checkSize(result: ExecutionResult): ExecutionResult {
    const { responseBytes } = this.parts.limits
    if (sizeOf(result.data, responseBytes) > responseBytes) throw sizeLimitError()
    return result
  }

  /** For an operation with resolvers of the user's own, which get Prisma Client on its transaction. */
  private async mutate(
    args: ExecutionArgs,
    operationContext: OperationContext,
    executor: Executor,
  ): Promise<ExecutionResult> {
    const context = serverContextOf(args)
    const result = await executeInTransaction(this.parts.writeEngine, operationContext, async ({ transaction }) => {
      await transaction.loadPrisma()
      context.prisma = transaction.prisma
      return this.checkSize(await executor(args))
    })
    // After a failure a resolver may still be running, and must not go on to write outside the transaction.
    if (!result.errors) Object.defineProperty(context, 'prisma', this.lazyPrisma)
    return result
  }
}
