import type { Reference } from '../../model/types.ts'
import type { Values } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { Permissions } from '../constraints/permissions.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import type { RelationInput, RowInput } from './row-input.ts'
import { RowRefs } from './row-refs.ts'

/** The row that a nested write is under. */
export interface ParentRow {
  readonly row: Promise<TrackedRow>
  readonly isNew: boolean
}

/** The foreign key that a row gets from a nested write, once the row at its other end is known. */
export interface PendingKey {
  readonly path: string
  readonly values: Promise<Values>
  /** Of these it sets one. */
  readonly references: readonly Reference[]
  /** What remains to do once the row has the key. */
  readonly afterwards?: () => Promise<void>
}

/** Rows hold relations and relations hold rows. Rows reach their relations through this, so that imports go one way. */
export interface RelationWriter {
  /** For a to-one whose foreign key the row holds. `row` is absent while it is being created. */
  forward(walk: InputWalk, relation: RelationInput, row?: TrackedRow): PendingKey
  /** Starts the nested writes that come after their parent's own. */
  backward(walk: InputWalk, parent: ParentRow, input: RowInput): void
}

/** One pass over a mutation field's input. Each row and each list in it is a task of the unit of work's scheduler. */
export class InputWalk {
  readonly refs: RowRefs
  readonly permissions: Permissions
  /** The rows and join rows that some task has begun to create, so that no other creates them too. */
  readonly beingCreated = new Map<string, Promise<TrackedRow>>()
  private readonly countedPaths = new Set<string>()

  constructor(
    readonly work: UnitOfWork,
    readonly relations: RelationWriter,
  ) {
    this.refs = new RowRefs(work)
    this.permissions = work.local(Permissions)
  }

  run<T>(task: () => Promise<T>): Promise<T> {
    return this.work.scheduler.run((async () => task())(), () => this.refs.deadlockError())
  }

  /** A bulk write applies one input to many rows, and it counts once. */
  countRows(path: string, rows: number): void {
    if (!this.countedPaths.has(path)) this.work.operation.countInputRows(rows)
    this.countedPaths.add(path)
  }
}
