import type { ReplicaSupport } from './backend.ts'
import type { Dialect } from './dialect.ts'
import type { Driver } from './driver.ts'
import { isUnavailable } from './errors.ts'
import type { Cells, Deadline, Queryable } from './queryable.ts'

const RETRY_MS = 2000
const PING_MS = 2000

export const pingWithTimeout = (driver: Driver): Promise<void> => driver.ping({ at: performance.now() + PING_MS })

/** A read replica, which passes its reads to the primary when it cannot answer them. */
export class Replica implements Queryable {
  readonly dialect: Dialect
  private up = true
  private nextProbe = 0

  constructor(
    readonly driver: Driver,
    private readonly primary: Queryable,
    private readonly support: ReplicaSupport,
    private readonly onChange: (error: unknown) => void,
  ) {
    this.dialect = primary.dialect
  }

  /** While the replica is down, this also probes it now and then, in the background. */
  isUp(): boolean {
    if (!this.up && performance.now() >= this.nextProbe) void this.probe()
    return this.up
  }

  async probe(): Promise<void> {
    this.nextProbe = Number.POSITIVE_INFINITY
    this.report(await pingWithTimeout(this.driver).catch((error) => error))
  }

  async query(text: string, params: readonly unknown[], deadline?: Deadline): Promise<Cells[]> {
    if (!this.up) return this.primary.query(text, params, deadline)
    try {
      return await this.driver.query(text, params, deadline)
    } catch (error) {
      if (isUnavailable(error)) this.report(error)
      else if (!this.support.isReplicationConflict(error)) throw error
      return this.primary.query(text, params, deadline)
    }
  }

  private report(error: unknown): void {
    this.nextProbe = performance.now() + RETRY_MS
    if (this.up === !error) return
    this.up = !error
    this.onChange(error)
  }
}
