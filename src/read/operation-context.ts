import type { Cells, Deadline, Queryable } from '../db/queryable.ts'
import { millisecondsSince } from '../db/queryable.ts'
import type { Claims } from '../db/sql.ts'
import { ApiError } from '../model/errors.ts'

export interface ReadLimits {
  /** Rows in one list, with or without `first`. */
  readonly listRows: number
  /** Objects in one response. */
  readonly responseObjects: number
  /** Values in one `in`. */
  readonly inValues: number
}

export interface StatementRecord {
  readonly sql: string
  readonly ms: number
  readonly rows: number
}

export interface OperationContextOptions {
  readonly db: Queryable
  readonly limits: ReadLimits
  /** Absent for an anonymous caller. */
  readonly claims?: Claims
  readonly deadline?: Deadline
  readonly onStatement?: (record: StatementRecord) => void
}

/** Statements in flight. More would let one operation take the whole pool, and fetch far past its limit before it is stopped. */
const MAX_RUNNING = 4

/** The state of one operation: its caller, its connection, and what is left of its limits. */
export class OperationContext {
  /** In a mutation, its transaction. */
  db: Queryable
  readonly limits: ReadLimits
  readonly claims: Claims | undefined
  /** The instant at which `temporal` fields are read. A mutation advances it, to see the periods that it began. */
  now = Date.now()
  private objectsLeft: number
  private running = 0
  private readonly waiting: (() => void)[] = []
  /** Made on first use, since a compiled read needs none. */
  private locals: Map<unknown, unknown> | undefined

  constructor(readonly options: OperationContextOptions) {
    this.db = options.db
    this.limits = options.limits
    this.claims = options.claims
    this.objectsLeft = options.limits.responseObjects
  }

  /** This operation's one instance of the class, made on first use: where a higher layer keeps its state. */
  local<T>(State: new (context: OperationContext) => T): T {
    this.locals ??= new Map()
    const existing = this.locals.get(State)
    if (existing instanceof State) return existing
    const created = new State(this)
    this.locals.set(State, created)
    return created
  }

  async query(sql: string, params: readonly unknown[]): Promise<Cells[]> {
    // A transaction has one connection whatever it asks, and statements that start together travel together.
    if (this.db !== this.options.db) {
      this.spend(0)
      return this.send(sql, params)
    }
    if (this.running < MAX_RUNNING) this.running++
    else await new Promise<void>((resolve) => this.waiting.push(resolve))
    try {
      this.spend(0)
      return await this.send(sql, params)
    } finally {
      const next = this.waiting.shift()
      if (next) next()
      else this.running--
    }
  }

  private async send(sql: string, params: readonly unknown[]): Promise<Cells[]> {
    const { deadline, onStatement } = this.options
    if (!onStatement) return this.db.query(sql, params, deadline)
    const start = performance.now()
    let rows: Cells[] = []
    try {
      rows = await this.db.query(sql, params, deadline)
      return rows
    } finally {
      onStatement({ sql, ms: millisecondsSince(start), rows: rows.length })
    }
  }

  /** Each attempt at a mutation has a transaction of its own, and builds the response anew. */
  useTransaction(transaction: Queryable | undefined): void {
    this.db = transaction ?? this.options.db
    if (transaction) this.objectsLeft = this.limits.responseObjects
  }

  /** Counts objects against the response's limit, and throws once that is passed. */
  spend(objects: number): void {
    this.objectsLeft -= objects
    if (this.objectsLeft >= 0) return
    throw new ApiError(
      'LIMIT_EXCEEDED',
      `The response would hold more than ${this.limits.responseObjects} objects. Ask for fewer with "first".`,
    )
  }
}
