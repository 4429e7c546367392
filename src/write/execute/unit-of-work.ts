import type { Dialect } from '../../db/dialect.ts'
import type { Entity, Model } from '../../model/types.ts'
import { changeOf, type Edit, type Transition } from '../changes/change.ts'
import { KeyComparer } from '../changes/key-comparer.ts'
import type { Snapshot } from '../changes/snapshot.ts'
import { TrackedRow } from '../changes/tracked-row.ts'
import type { WriteSchema } from '../plan/write-schema.ts'
import type { WriteOperation } from './operation.ts'
import { Scheduler } from './scheduler.ts'

/** The rows that one mutation field has read and written, and the edits that it has made to them. */
export class UnitOfWork {
  readonly scheduler = new Scheduler()
  readonly model: Model
  readonly schema: WriteSchema
  readonly dialect: Dialect
  readonly keys: KeyComparer
  /** Hears of each row as it is inserted. */
  onInsert: ((row: TrackedRow) => void) | undefined
  private readonly identityMap = new Map<string, TrackedRow>()
  /** Each edited row's state before its first edit, in the order of those edits. */
  private readonly originals = new Map<TrackedRow, Snapshot | undefined>()
  private recentEdits: Edit[] = []
  private readonly locals = new Map<unknown, unknown>()

  constructor(readonly operation: WriteOperation) {
    this.model = operation.model
    this.schema = operation.schema
    this.dialect = operation.dialect
    this.keys = new KeyComparer(operation.schema)
  }

  /** This field's one instance of the class, made on first use. */
  local<T>(State: new (work: UnitOfWork) => T): T {
    const existing = this.locals.get(State)
    if (existing instanceof State) return existing
    const created = new State(this)
    this.locals.set(State, created)
    return created
  }

  findRow(id: string): TrackedRow | undefined {
    return this.identityMap.get(id)
  }

  /** The rows that still exist. */
  rows(): IterableIterator<TrackedRow> {
    return this.identityMap.values()
  }

  /** The hierarchies of which it holds rows, apart from these rows. */
  rootsBeside(rows: { has(row: TrackedRow): boolean }): Set<Entity> {
    const roots = new Set<Entity>()
    for (const row of this.rows()) if (!rows.has(row)) roots.add(row.leaf.root)
    return roots
  }

  /** The one object for a row that was just read. */
  track(state: Snapshot): TrackedRow {
    const { id } = state
    const row = this.identityMap.get(id) ?? new TrackedRow(state)
    this.identityMap.set(id, row)
    row.state = row.locked ? state.with(row.state.values, row.leaf) : state
    return row
  }

  /** Tells the observers of what is about to be stored. */
  beforeStore(transitions: () => readonly Transition[]): Promise<void> | undefined {
    const { operation } = this
    if (!operation.engine.observers.some((observer) => observer.beforeStore)) return undefined
    return operation.notifyObservers(transitions().map(changeOf), (observer, changes) =>
      observer.beforeStore?.(changes, operation),
    )
  }

  recordInsert(state: Snapshot, path: string): TrackedRow {
    const row = new TrackedRow(state)
    row.path = path
    row.locked = row.created = true
    this.identityMap.set(state.id, row)
    this.originals.set(row, undefined)
    this.recentEdits.push({ row, before: undefined, after: state })
    this.onInsert?.(row)
    return row
  }

  /** Without `after`, the row is gone. */
  record(row: TrackedRow, after: Snapshot | undefined): void {
    if (!this.originals.has(row)) this.originals.set(row, row.state)
    this.recentEdits.push({ row, before: row.state, after })
    if (this.identityMap.get(row.state.id) === row) this.identityMap.delete(row.state.id)
    if (after) {
      row.state = after
      this.identityMap.set(after.id, row)
    } else row.deleted = true
  }

  /** The edits since the last call. */
  takeEdits(): Edit[] {
    const edits = this.recentEdits
    this.recentEdits = []
    return edits
  }

  /** From the row's state before this field to its state now. */
  netEdit(row: TrackedRow): Edit {
    const before = this.originals.has(row) ? this.originals.get(row) : row.state
    return { row, before, after: row.deleted ? undefined : row.state }
  }

  /** One for each row that was edited, in the order of their first edits. */
  netEdits(): Edit[] {
    return Array.from(this.originals.keys(), (row) => this.netEdit(row))
  }
}
