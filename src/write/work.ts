import type { Dialect } from '../db/dialect.ts'
import type { Model } from '../model/types.ts'
import { changeOf, type Edit } from './changes.ts'
import { Refs } from './input/refs.ts'
import type { WriteOperation } from './operation.ts'
import { Scheduler } from './scheduler.ts'
import { type Snapshot, Stored } from './stored.ts'

/** The writing of one mutation field. */
export class Work {
  readonly refs: Refs = new Refs((task) => this.scheduler.spawn(task))
  readonly scheduler = new Scheduler(() => this.refs.explainStall())
  readonly edits: Edit[] = []
  readonly model: Model
  readonly dialect: Dialect
  private readonly rows = new Map<string, Stored>()
  private readonly counted = new Set<string>()
  private readonly parts = new Map<unknown, unknown>()

  constructor(readonly operation: WriteOperation) {
    this.model = operation.model
    this.dialect = operation.dialect
  }

  /** The state that one concern keeps for the length of this field. */
  part<T>(Part: new (work: Work) => T): T {
    if (!this.parts.has(Part)) this.parts.set(Part, new Part(this))
    return this.parts.get(Part) as T
  }

  /** A bulk write applies one input to many rows, and it counts once. */
  countNamed(place: string, rows: number): void {
    if (!this.counted.has(place)) this.operation.countNamed(rows)
    this.counted.add(place)
  }

  known(id: string): Stored | undefined {
    return this.rows.get(id)
  }

  /** The one object for a row that was just read. */
  meet(state: Snapshot): Stored {
    const id = state.id
    const row = this.rows.get(id) ?? new Stored(state)
    this.rows.set(id, row)
    row.now = row.held ? state.with(row.now.values, row.leaf) : state
    return row
  }

  announce(edits: readonly Omit<Edit, 'row'>[]): Promise<void> | undefined {
    const { operation } = this
    if (!operation.environment.observers.some((observer) => observer.beforeStore)) return undefined
    return operation.observe(edits.map(changeOf), (observer, changes) => observer.beforeStore?.(changes, operation))
  }

  recordInsert(state: Snapshot, place: string): Stored {
    const row = new Stored(state)
    row.place = place
    row.held = row.created = row.advanced = true
    this.rows.set(state.id, row)
    this.edits.push({ row, before: undefined, after: state })
    this.refs.arrived(row)
    return row
  }

  /** Without `after`, the row is gone. */
  record(row: Stored, after: Snapshot | undefined): void {
    this.edits.push({ row, before: row.now, after })
    this.rows.delete(row.now.id)
    if (after) {
      row.now = after
      this.rows.set(after.id, row)
    } else row.deleted = true
  }
}
