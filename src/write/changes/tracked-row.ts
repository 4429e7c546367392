import type { Column, Entity, Field, Reference } from '../../model/types.ts'
import type { Snapshot } from './snapshot.ts'

/** The referential action that reached a row: along which reference, from a row of which type. */
export interface Cascade {
  readonly reference: Reference
  readonly target: Entity
}

/** A row that a mutation field has read or written. There is one object for each row, and it follows the changes. */
export class TrackedRow {
  /** It is locked or new, so `state` stays true. */
  locked = false
  created = false
  deleted = false
  /** It has been updated. Unless it is new, its version has risen, which it does once for each mutation field. */
  updated = false
  /** Where the input first wrote it, if it did. */
  path = ''
  /** What the caller's access rules refused, as the row stood when it was locked. */
  denied: readonly ('update' | 'delete' | Field)[] = []
  /** The columns that the mutation has set in a stored row. A trigger's changes and rollups are not among them. */
  writtenColumns: Set<Column> | undefined
  /** Those of them that the input set, directly or by a nested write from either side. */
  inputColumns: Set<Column> | undefined
  cascade: Cascade | undefined

  constructor(public state: Snapshot) {}

  get leaf(): Entity {
    return this.state.leaf
  }
}
