import { createSourceEventStream, type ExecutionArgs, type ExecutionResult, execute, getOperationAST } from 'graphql'
import { unavailable } from '../../db/errors.ts'
import { OperationContext } from '../../read/operation-context.ts'
import { tokenExpired } from '../access/jwt.ts'
import { scheduleAt } from '../schedule.ts'
import { serverContextOf } from './context.ts'
import { unknownOperation, withInputErrorCode } from './request-errors.ts'
import { callerOf, type Runner } from './runner.ts'

type Step = IteratorResult<ExecutionResult>

const DONE: Step = { done: true, value: undefined }

/** One subscriber's results. It takes an event from the source only when asked for one, so nothing piles up here. */
class ResultStream implements AsyncIterableIterator<ExecutionResult> {
  private ended = false
  /** The error that ended the subscription, until it is delivered. */
  private finalResult: ExecutionResult | undefined
  private interrupt: (() => void) | undefined

  constructor(
    private readonly source: AsyncIterator<unknown>,
    private readonly executeEvent: (event: unknown) => Promise<ExecutionResult>,
    private readonly report: (error: unknown) => ExecutionResult,
    private readonly onEnd: () => void,
  ) {}

  [Symbol.asyncIterator](): this {
    return this
  }

  async next(): Promise<Step> {
    try {
      const event = this.ended ? undefined : await this.nextEvent()
      const value = event && !event.done ? await this.executeEvent(event.value) : undefined
      if (value && !this.ended) return { done: false, value }
      this.end()
    } catch (error) {
      this.end(error)
    }
    const value = this.finalResult
    this.finalResult = undefined
    return value ? { done: false, value } : DONE
  }

  async return(): Promise<Step> {
    this.end()
    return DONE
  }

  end(reason?: unknown): void {
    if (this.ended) return
    this.ended = true
    if (reason) this.finalResult = this.report(reason)
    this.interrupt?.()
    this.onEnd()
    // Not awaited: a generator returns only once it next yields.
    Promise.resolve(this.source.return?.()).catch(this.report)
  }

  private nextEvent(): Promise<IteratorResult<unknown>> {
    return new Promise((resolve, reject) => {
      this.interrupt = () => resolve(DONE)
      this.source.next().then(resolve, reject)
    })
  }
}

export class Subscriptions {
  private readonly open = new Set<ResultStream>()
  private stopping = false

  constructor(private readonly runner: Runner) {}

  async subscribe(given: ExecutionArgs): Promise<ExecutionResult | AsyncIterableIterator<ExecutionResult>> {
    const { runner } = this
    const { database, limits, mask } = runner.parts
    const { claims, incoming, expiresAt } = callerOf(given)
    const report = (error: unknown): ExecutionResult => ({ errors: [mask(error, incoming.id)] })
    const operation = getOperationAST(given.document, given.operationName)
    if (!operation) return report(unknownOperation())
    try {
      const args = runner.bind(given, operation, new OperationContext({ db: database, limits, claims }))
      const source = await createSourceEventStream(args)
      if (!(Symbol.asyncIterator in source)) {
        return {
          errors: source.errors?.map((error) =>
            mask(error.path ? error : withInputErrorCode(error, source), incoming.id),
          ),
        }
      }
      // A context of its own gives each event a fresh `OperationContext`, and fresh loaders in users' fields.
      const executeEvent = (rootValue: unknown): Promise<ExecutionResult> =>
        runner.execute({ ...args, rootValue, contextValue: Object.create(serverContextOf(args)) }, execute)
      const onAbort = (): void => results.end()
      const cancelExpiry = scheduleAt(expiresAt, () => results.end(tokenExpired()))
      const results = new ResultStream(source[Symbol.asyncIterator](), executeEvent, report, () => {
        cancelExpiry()
        incoming.signal?.removeEventListener('abort', onAbort)
        this.open.delete(results)
      })
      this.open.add(results)
      incoming.signal?.addEventListener('abort', onAbort)
      if (incoming.signal?.aborted) onAbort()
      if (this.stopping) this.stop()
      return results
    } catch (error) {
      return report(error)
    }
  }

  stop(): void {
    this.stopping = true
    for (const results of this.open) results.end(unavailable(undefined, 'The server is stopping. Subscribe again.'))
  }
}
