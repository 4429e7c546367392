import { LRUCache } from 'lru-cache'
import type { Transaction } from '../db/database.ts'
import type { Dialect } from '../db/dialect.ts'
import type { Cells } from '../db/queryable.ts'
import { cached } from '../model/collections.ts'
import { ApiError } from '../model/errors.ts'
import type { Entity, Model } from '../model/types.ts'
import type { NodeIds } from '../read/node-id.ts'
import type { OperationContext } from '../read/operation-context.ts'
import { CompiledStatement, type Query } from '../read/plan/prepared.ts'
import { Run } from '../read/plan/run.ts'
import type { CompileContext } from '../sql/compile-context.ts'
import type { Change, Edit } from './changes.ts'
import type { WriteEnvironment, WriteObserver } from './environment.ts'

const statements = cached((_: WriteEnvironment) => new LRUCache<string, CompiledStatement<unknown>>({ max: 2000 }))

export type Compile<Layout> = (compiler: CompileContext) => Query & { layout: Layout }

export interface Writer {
  readonly model: Model
  readonly nodeIds: NodeIds
  readonly environment: WriteEnvironment
}

/** One attempt at all the mutation fields of an operation, in one transaction. */
export class WriteOperation {
  readonly edits: Edit[] = []
  /** Those of watched types. */
  readonly changes: Change[] = []
  /** The same, for each mutation field. */
  readonly changesByField: Change[][] = []
  readonly now: string
  /** The first error of any field, after which nothing more is written. */
  failure: { error: unknown } | undefined
  private named = 0
  private touched = 0

  readonly model: Model
  readonly nodeIds: NodeIds
  readonly environment: WriteEnvironment

  constructor(
    writer: Writer,
    readonly context: OperationContext,
    readonly transaction: Transaction,
    readonly attempt: number,
  ) {
    this.model = writer.model
    this.nodeIds = writer.nodeIds
    this.environment = writer.environment
    this.now = new Date().toISOString()
  }

  get dialect(): Dialect {
    return this.transaction.dialect
  }

  isWatched(entity: Entity): boolean {
    return this.environment.observers.some((observer) => entity.leaves.some((leaf) => observer.watches(leaf)))
  }

  /** Calls `tell` for each observer that watches any of the changes. */
  async observe(
    changes: readonly Change[],
    tell: (observer: WriteObserver, changes: Change[]) => Promise<void> | undefined,
  ): Promise<void> {
    for (const observer of this.environment.observers) {
      const watched = changes.filter(({ before, after }) =>
        [before, after].some((state) => state && observer.watches(state.leaf)),
      )
      if (watched.length > 0) await tell(observer, watched)
    }
  }

  /** Runs a statement whose bindings' parents are `rows`. With a name, it is compiled once. */
  query<Layout>(
    name: string | undefined,
    compile: Compile<Layout>,
    rows: readonly (readonly unknown[])[] = [],
  ): Promise<{ layout: Layout; rows: Cells[] }> {
    const cache = statements(this.environment)
    const prepared =
      (name && (cache.get(name) as CompiledStatement<Layout>)) || new CompiledStatement(this.model, compile)
    if (name) cache.set(name, prepared)
    return prepared.run(new Run(this.context, []), { keys: rows, weights: [] })
  }

  countNamed(rows: number): void {
    this.named += rows
    const limit = this.environment.limits.inputRows
    if (this.named > limit)
      throw new ApiError('LIMIT_EXCEEDED', `The input names more than ${limit} rows. Split it into several operations.`)
  }

  countTouched(rows: number): void {
    this.touched += rows
    const limit = this.environment.limits.changedRows
    if (this.touched > limit)
      throw new ApiError(
        'LIMIT_EXCEEDED',
        `The operation would change more than ${limit} rows. Do it in several parts.`,
      )
  }
}
