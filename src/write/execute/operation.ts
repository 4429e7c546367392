import { LRUCache } from 'lru-cache'
import type { Database } from '../../db/database.ts'
import type { Dialect } from '../../db/dialect.ts'
import type { Cells } from '../../db/queryable.ts'
import type { Transaction } from '../../db/transaction.ts'
import { cached } from '../../model/collections.ts'
import { ApiError } from '../../model/errors.ts'
import type { Entity, Model } from '../../model/types.ts'
import type { NodeIds } from '../../read/node-id.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import { CompiledStatement, type Query } from '../../read/plan/compiled-statement.ts'
import { Run } from '../../read/plan/run.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import type { Change, Edit } from '../changes/change.ts'
import type { WriteObserver } from '../observers.ts'
import type { WriteSchema } from '../plan/write-schema.ts'
import type { UnitOfWork } from './unit-of-work.ts'

export interface WriteLimits {
  /** Rows named in one operation's input. */
  readonly inputRows: number
  /** Rows that one operation locks or changes, bulk writes and the cascades that Heirloom follows included. */
  readonly changedRows: number
  readonly responseBytes: number
}

/** What all the writes of one gateway share. */
export interface WriteEngine {
  readonly database: Database
  readonly schema: WriteSchema
  readonly nodeIds: NodeIds
  readonly limits: WriteLimits
  readonly observers: readonly WriteObserver[]
}

/** What the earlier attempts at an operation have learned. */
export class RetryState {
  /** From 0. A first attempt saves round trips by leaving out what only serves to explain a failure. */
  attempt = 0
  /** Until a mutation has failed as a single statement. */
  triesSingleStatements = true
  /** A foreign key failed, so the rows behind every referential action are looked at, to find out which. */
  followsAllReferences = false
  /** The ids of rows that the database would not delete, so that nothing is done in preparation. */
  readonly undeletable = new Set<string>()
  /** Locks to take before anything else. */
  earlyLocks = new Set<(work: UnitOfWork) => Promise<unknown>>()
}

export type CompileStatement<Layout> = (compiler: CompileContext) => Query & { layout: Layout }

const statementCache = cached((_: WriteSchema) => new LRUCache<string, CompiledStatement<unknown>>({ max: 2000 }))

/** One attempt at all the mutation fields of an operation, in one transaction. */
export class WriteOperation {
  /** The net edits of each field so far. */
  readonly edits: Edit[] = []
  /** For each field so far, its changes to observed types. */
  readonly changesByField: Change[][] = []
  /** Checks of deferred constraints, for the end of the operation. */
  readonly deferredChecks: ((work: UnitOfWork) => Promise<void>)[] = []
  /** The hierarchies in which it has locked some row. */
  readonly lockedRoots = new Set<Entity>()
  /** The first error of any field, after which nothing more is written. */
  failure: { readonly error: unknown } | undefined
  readonly model: Model
  readonly schema: WriteSchema
  readonly dialect: Dialect
  readonly nodeIds: NodeIds
  private startedAt: string | undefined
  private inputRows = 0
  private changedRows = 0

  constructor(
    readonly engine: WriteEngine,
    readonly context: OperationContext,
    readonly transaction: Transaction,
    readonly retry: RetryState,
  ) {
    this.schema = engine.schema
    this.model = engine.schema.model
    this.dialect = engine.schema.dialect
    this.nodeIds = engine.nodeIds
  }

  /** The one instant that all its timestamps get. */
  get now(): string {
    this.startedAt ??= new Date().toISOString()
    return this.startedAt
  }

  /** Calls `notify` for each observer, with the changes that it observes. */
  async notifyObservers(
    changes: readonly Change[],
    notify: (observer: WriteObserver, changes: Change[]) => Promise<void> | undefined,
  ): Promise<void> {
    for (const observer of this.engine.observers) {
      const observed = changes.filter(({ before, after }) =>
        [before, after].some((state) => state && observer.observes(state.leaf)),
      )
      if (observed.length > 0) await notify(observer, observed)
    }
  }

  /**
   * Runs a statement whose bindings' parents are `rows`. With a name, it is compiled once. Statements that are started
   * together travel together, and run in that order.
   */
  query<Layout>(
    name: string | undefined,
    compile: CompileStatement<Layout>,
    rows: readonly (readonly unknown[])[] = [],
  ): Promise<{ layout: Layout; rows: Cells[] }> {
    const cache = statementCache(this.schema)
    let statement = name === undefined ? undefined : (cache.get(name) as CompiledStatement<Layout> | undefined)
    if (!statement) {
      statement = new CompiledStatement(this.model, compile)
      if (name !== undefined) cache.set(name, statement)
    }
    return statement.run(new Run(this.context, []), { keys: rows, weights: [] })
  }

  hasRoomFor(more: Pick<WriteLimits, 'inputRows' | 'changedRows'>): boolean {
    const { inputRows, changedRows } = this.engine.limits
    return this.inputRows + more.inputRows <= inputRows && this.changedRows + more.changedRows <= changedRows
  }

  countInputRows(rows: number): void {
    this.inputRows += rows
    const limit = this.engine.limits.inputRows
    if (this.inputRows > limit)
      throw new ApiError('LIMIT_EXCEEDED', `The input names more than ${limit} rows. Split it into several operations.`)
  }

  countChangedRows(rows: number): void {
    this.changedRows += rows
    const limit = this.engine.limits.changedRows
    if (this.changedRows > limit)
      throw new ApiError(
        'LIMIT_EXCEEDED',
        `The operation would change more than ${limit} rows. Do it in several parts.`,
      )
  }
}
