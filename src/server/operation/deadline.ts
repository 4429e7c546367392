import type { Budget, Deadline } from '../../db/queryable.ts'
import type { Limits } from '../limits/limits.ts'
import type { Incoming } from './context.ts'

export class RequestDeadline implements Deadline {
  at: number
  readonly budget: Budget

  constructor(
    start: number,
    limits: Limits,
    private readonly incoming: Incoming,
  ) {
    this.at = start + limits.timeMs
    this.budget = { bytes: limits.responseBytes }
  }

  get signal(): AbortSignal | undefined {
    return this.incoming.signal
  }

  expire(): void {
    this.at = Number.NEGATIVE_INFINITY
  }
}
