import {
  type ExecutionArgs,
  type ExecutionResult,
  GraphQLError,
  getOperationAST,
  type OperationDefinitionNode,
} from 'graphql'
import type { Database } from '../../db/database.ts'
import { sizeLimitError, timeLimitError, unavailable } from '../../db/errors.ts'
import { Watchdog } from '../../db/watchdog.ts'
import { OPERATION_CONTEXT } from '../../graph/context.ts'
import { compiledExecute } from '../../graph/execute.ts'
import { SERVED_BY } from '../../graph/operation-contexts.ts'
import { respellVariables } from '../../graph/read/spellings.ts'
import { executeMutation } from '../../graph/write/execute.ts'
import { OperationContext, type StatementRecord } from '../../read/operation-context.ts'
import type { WriteEnvironment } from '../../write/environment.ts'
import { transactionOf } from '../../write/transact.ts'
import type { Limits } from '../limits/limits.ts'
import { checkReuse } from '../limits/repetition.ts'
import { sizeOf } from '../limits/size.ts'
import { type Log, summary } from '../log.ts'
import { CALLER, type Caller, type ServerContext } from './context.ts'
import { RequestDeadline } from './deadline.ts'
import type { Mask } from './mask.ts'
import { mayUseReplica } from './routing.ts'
import { Trace } from './tracing.ts'
import { prepareVariables } from './variables.ts'

export type Executor = (args: ExecutionArgs) => ExecutionResult | Promise<ExecutionResult>

export interface RunnerParts {
  readonly database: Database
  readonly writes: WriteEnvironment
  readonly limits: Limits
  readonly explain: boolean
  readonly log: Log
  readonly mask: Mask
}

/** A field that fails in every row of a long list says no more than in the first few. */
const MAX_ERRORS = 100

/** For a plugin that executes on its own account. */
const NOBODY: Caller = { claims: undefined, incoming: { id: '', header: () => undefined } }

export const callerOf = (args: ExecutionArgs): Caller => (args.contextValue as ServerContext)[CALLER] ?? NOBODY

/** Executes a valid operation, whichever way it came in. */
export class Runner {
  /** Puts `prisma` on a context without building the client. */
  readonly lazyPrisma: PropertyDescriptor
  private readonly watchdog = new Watchdog()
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
      db: mayUseReplica(args, operation) ? database.reader() : database,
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
    // What the operation still has waiting is no longer worth starting.
    if (result.errors) deadline.expire()
    if (--this.running === 0) this.onIdle?.()
    // Variables that do not fit may be in Prisma's other spelling. Nothing has run yet.
    if (!('data' in result) && result.errors?.[0]?.nodes && args.variableValues) {
      const variableValues = respellVariables(args.schema, operation, args.variableValues)
      if (variableValues) {
        trace?.end({})
        return this.execute({ ...args, variableValues }, executor)
      }
    }

    if (result.errors)
      result = {
        ...result,
        errors: result.errors.slice(0, MAX_ERRORS).map((error) => mask(coded(error, result), incoming.id)),
      }
    if (explain) result = { ...result, extensions: { ...result.extensions, sql } }
    trace?.end(result)
    if (log.verbose) log.info(summary(incoming.id, result, { operation, start }), 'Operation.')
    return result
  }

  /** The arguments as an executor needs them. The context is changed in place, since plugins hold on to it. */
  bind(args: ExecutionArgs, operation: OperationDefinitionNode, operationContext: OperationContext): ExecutionArgs {
    if (this.onIdle) throw unavailable(undefined, 'The server is stopping. Try again shortly.')
    const context = args.contextValue as ServerContext & { [SERVED_BY]?: Database }
    context[OPERATION_CONTEXT] = operationContext
    context[SERVED_BY] = this.parts.database
    if (!('prisma' in context)) Object.defineProperty(context, 'prisma', this.lazyPrisma)
    const { limits } = this.parts
    const variableValues = args.variableValues && prepareVariables(args.schema, operation, args.variableValues, limits)
    checkReuse(args, operation, limits)
    return variableValues === args.variableValues ? args : { ...args, variableValues }
  }

  /** Refuses further operations, and waits for those that are running. */
  drain(): Promise<void> {
    return new Promise((resolve) => {
      this.onIdle = resolve
      if (this.running === 0) resolve()
    })
  }

  private async run(
    args: ExecutionArgs,
    operation: OperationDefinitionNode,
    operationContext: OperationContext,
    executor: Executor,
  ): Promise<ExecutionResult> {
    // A mutation's transaction keeps the deadline itself: a race here could report a failure and then commit.
    if (operation.operation === 'mutation') return this.mutate(args, operationContext, executor)
    const result = await this.watchdog.race(compiledExecute(args, executor), operationContext.options.deadline, () => {
      throw timeLimitError()
    })
    return this.sized(result)
  }

  /** Objects share their values, so a result may be small in memory and still too large as text. */
  private sized(result: ExecutionResult): ExecutionResult {
    const { responseBytes } = this.parts.limits
    if (sizeOf(result.data, responseBytes) > responseBytes) throw sizeLimitError()
    return result
  }

  private async mutate(
    args: ExecutionArgs,
    operationContext: OperationContext,
    executor: Executor,
  ): Promise<ExecutionResult> {
    const context = args.contextValue as { prisma: unknown }
    const result = await executeMutation(this.parts.writes, args, async (inside) => {
      context.prisma = transactionOf(operationContext)?.prisma
      return this.sized(await executor(inside))
    })
    // After a failure a resolver may still be running, and must not go on to write outside the transaction.
    if (!result.errors) Object.defineProperty(context, 'prisma', this.lazyPrisma)
    return result
  }
}

export const unknownOperation = (): GraphQLError =>
  new GraphQLError('Could not determine what operation to execute.', {
    extensions: { code: 'OPERATION_RESOLUTION_FAILURE' },
  })

/** With no data, execution never began: a variable did not fit its type. */
export function coded(error: GraphQLError, result: ExecutionResult): GraphQLError {
  if ('data' in result || !(error instanceof GraphQLError) || !error.nodes) return error
  const extensions = { code: 'BAD_USER_INPUT', ...error.extensions, http: { spec: true, status: 400 } }
  // graphql-js prints the whole of the offending value, however large.
  const { message } = error
  const short = message.length > 1000 ? `${message.slice(0, 400)} … ${message.slice(-400)}` : message
  return new GraphQLError(short, { nodes: error.nodes, extensions })
}
