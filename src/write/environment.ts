import type { Database, Transaction } from '../db/database.ts'
import type { Entity } from '../model/types.ts'
import type { NodeIds } from '../read/node-id.ts'
import type { OperationContext } from '../read/operation-context.ts'
import type { Change } from './changes.ts'

export interface WriteLimits {
  /** Rows named in one operation's input. */
  readonly inputRows: number
  /** Rows that one operation locks or changes, bulk writes and cascades included. */
  readonly changedRows: number
}

export interface Observed {
  readonly transaction: Transaction
  readonly context: OperationContext
  readonly nodeIds: NodeIds
}

/** Hears of the changes to the types that it watches. An operation may be tried again, so only `afterCommit` is final. */
export interface WriteObserver {
  /** The changes to a watched type hold every column; the others' lack text, Json and bytes that no key needs. */
  watches(leaf: Entity): boolean
  /** Before each batch of statements. A new row lacks the values that a default will give it. Throwing refuses. */
  beforeStore?(changes: readonly Change[], on: Observed): Promise<void>
  /** Once all rules have held: one change for each row that each mutation field changed. Throwing refuses. */
  beforeCommit?(changes: readonly Change[], on: Observed): Promise<void>
  /** Must not throw: the operation is stored. */
  afterCommit?(changes: readonly Change[], on: Omit<Observed, 'transaction'>): Promise<void>
}

export interface WriteEnvironment {
  /** Absent where the schema is only printed. */
  readonly database?: Database
  readonly limits: WriteLimits
  readonly observers: readonly WriteObserver[]
}
