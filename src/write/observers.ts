import type { Transaction } from '../db/transaction.ts'
import type { Entity } from '../model/types.ts'
import type { NodeIds } from '../read/node-id.ts'
import type { OperationContext } from '../read/operation-context.ts'
import type { Change } from './changes/change.ts'

export interface ObservedOperation {
  readonly transaction: Transaction
  readonly context: OperationContext
  readonly nodeIds: NodeIds
}

/** Hears of the changes to the types that it observes. An operation may run again, so only `afterCommit` is final. */
export interface WriteObserver {
  /** The changes to an observed type hold every column. */
  observes(leaf: Entity): boolean
  /** Before each batch of statements. A new row lacks the values that a default will give it. Throwing refuses. */
  beforeStore?(changes: readonly Change[], operation: ObservedOperation): Promise<void>
  /** Once all constraints have held: one change for each row that each mutation field changed. Throwing refuses. */
  beforeCommit?(changes: readonly Change[], operation: ObservedOperation): Promise<void>
  /** Must not throw: the operation is stored. */
  afterCommit?(changes: readonly Change[], operation: Omit<ObservedOperation, 'transaction'>): Promise<void>
}
