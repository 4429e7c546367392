import type { Dialect } from './dialect.ts'
import type { Driver } from './driver.ts'
import { isUnavailable } from './errors.ts'
import type { Cells, Deadline, Queryable } from './queryable.ts'

const RETRY_MS = 2000
const PING_MS = 2000

export async function ping(db: Queryable): Promise<void> {
  // On SQLite, a statement that names no table would never touch the file.
  const text = db.dialect.name === 'sqlite' ? 'SELECT 1 FROM sqlite_schema LIMIT 1' : 'SELECT 1'
  await db.query(text, [], { at: performance.now() + PING_MS })
}

/** A standby that hands its reads to the primary when it cannot answer them. */
export class Replica implements Queryable {
  readonly dialect: Dialect
  private up = true
  private nextProbe = 0

  constructor(
    readonly driver: Driver,
    private readonly primary: Queryable,
    private readonly onChange: (fault: unknown) => void,
  ) {
    this.dialect = primary.dialect
  }

  /** While it is down, asking also looks for it now and then, at no request's expense. */
  isUp(): boolean {
    if (!this.up && performance.now() >= this.nextProbe) void this.probe()
    return this.up
  }

  async probe(): Promise<void> {
    this.nextProbe = Number.POSITIVE_INFINITY
    this.report(await ping(this.driver).catch((error) => error))
  }

  async query(text: string, params: readonly unknown[], deadline?: Deadline): Promise<Cells[]> {
    if (!this.up) return this.primary.query(text, params, deadline)
    try {
      return await this.driver.query(text, params, deadline)
    } catch (error) {
      if (isUnavailable(error)) this.report(error)
      else if (!conflictsWithRecovery(error)) throw error
      return this.primary.query(text, params, deadline)
    }
  }

  private report(fault: unknown): void {
    this.nextProbe = performance.now() + RETRY_MS
    if (this.up === !fault) return
    this.up = !fault
    this.onChange(fault)
  }
}

const conflictsWithRecovery = (error: unknown): boolean => /^40(001|P01)$/.test((error as { code: string }).code)
