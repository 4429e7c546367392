// Changes to stored rows. Every update comes through here, whatever caused it.

import { cached } from '../../model/collections.ts'
import type { Column, Entity, Model } from '../../model/types.ts'
import { canonicalColumn, type Snapshot, sameValue, type Values } from '../changes/snapshot.ts'
import type { Cascade, TrackedRow } from '../changes/tracked-row.ts'
import { skippedError } from '../errors.ts'
import { columnsOf, referenceColumns } from '../plan/columns.ts'
import { isPosition, orderingsIn } from '../plan/orderings.ts'
import { storeBatch } from './batch.ts'
import { DATABASE_DEFAULT, timestampFor } from './defaults.ts'
import { findKeyDependents, followKeyChanges } from './key-changes.ts'
import { ListPositions } from './list-positions.ts'
import { refuseDuplicateInstants } from './refusals.ts'
import type { UnitOfWork } from './unit-of-work.ts'
import { type RowUpdate, updateParts } from './update-parts.ts'

/**
 * - `input`: the caller's own write.
 * - `derived`: a soft delete, a shift in position or a closed period. Like the above, it moves `version` and `@updatedAt`.
 * - `onDelete`, `onUpdate`: a referential action, which moves `version` alone, since Prisma leaves `@updatedAt` there.
 * - `upkeep`: a rollup or a temporary value, which moves neither and is allowed on an immutable row.
 */
export type UpdateCause = 'input' | 'derived' | 'onDelete' | 'onUpdate' | 'upkeep'

export interface Update {
  /** It must be locked. */
  readonly row: TrackedRow
  /** A function sees the row with the batch's earlier changes. */
  readonly values: Values | ((state: Snapshot) => Values)
  readonly cause: UpdateCause
  readonly path?: string
  /** Of the values, those that the input set, as against its stamps. */
  readonly inputColumns?: Iterable<Column>
  readonly cascade?: Cascade
  /** The database may skip the row, as in a bulk update. Otherwise that is an error. */
  readonly optional?: boolean
}

/** All of a batch's updates to one row. */
export interface PendingUpdate extends RowUpdate {
  state: Snapshot
  readonly columns: Set<Column>
  given: Values | undefined
  readonly updates: Update[]
}

/** False if the database skipped the row. */
export const update = (work: UnitOfWork, item: Update): Promise<boolean> =>
  work.scheduler.request('update', 'rows', (items: Update[]) => updateAll(work, items), item)

export async function updateAll(work: UnitOfWork, items: readonly Update[]): Promise<boolean[]> {
  const pending = new Map<TrackedRow, PendingUpdate>()
  for (const item of items) {
    const { row, path = '' } = item
    if (row.deleted) continue
    const next = pending.get(row) ?? { row, state: row.state, columns: new Set(), given: undefined, updates: [], path }
    pending.set(row, next)
    addUpdate(work, next, item)
  }
  const skipped = await storeUpdates(work, [...pending.values()], (batch) => updateParts(work, batch))
  return items.map(({ row }) => !skipped.has(row))
}

const keyColumns = cached(
  (model: Model) =>
    new Set([
      ...model.references.flatMap((reference) => [...referenceColumns(reference), ...reference.references]),
      ...model.tables.flatMap(({ key }) => key),
    ]),
)

export const timestampColumns = cached((leaf: Entity): Column[] => columnsOf(leaf).filter(({ updatedAt }) => updatedAt))

export function addUpdate(work: UnitOfWork, pending: PendingUpdate, item: Update): void {
  const { row, state } = pending
  const { leaf } = state
  const given = typeof item.values === 'function' ? item.values(state) : item.values
  const values = new Map<Column, unknown>()
  const isFirst = !row.created && !row.updated && !pending.updates.some(({ cause }) => cause !== 'upkeep')
  if (isFirst && item.cause !== 'upkeep' && leaf.version)
    values.set(leaf.version.column, Number(state.get(leaf.version.column) ?? 0) + 1)
  if (!row.created && (item.cause === 'input' || item.cause === 'derived'))
    for (const column of timestampColumns(leaf))
      if (!row.writtenColumns?.has(column) && !pending.columns.has(column))
        values.set(column, timestampFor(column, work.operation.now))
  for (const [column, value] of given) {
    // What the input gives is set as the same SQL would set it, changed or not. A key is not touched without need.
    const isAlwaysSet = item.cause === 'input' && !keyColumns(work.model).has(column) && !isPosition(work.model, column)
    if (isAlwaysSet || !sameValue(state.get(column), value)) values.set(canonicalColumn(leaf, column), value)
  }
  pending.state = state.with(values)
  for (const column of values.keys()) pending.columns.add(column)
  if (item.cause === 'input') pending.given = pending.given ? new Map([...pending.given, ...given]) : given
  pending.updates.push(item)
}

/** Calls `store`, records what it gives, and brings along the rows that point at a changed key. Gives the skipped rows. */
export async function storeUpdates(
  work: UnitOfWork,
  all: readonly PendingUpdate[],
  store: (batch: readonly PendingUpdate[]) => Promise<(Snapshot | undefined)[]>,
): Promise<Set<TrackedRow>> {
  const skipped = new Set<TrackedRow>()
  if (all.length === 0) return skipped
  const positions = work.local(ListPositions)
  await assignPositions(work, positions, all)
  const changing = all.filter(({ columns, state, row }) => columns.size > 0 || state.leaf !== row.leaf)
  const dependents = await findKeyDependents(work, changing)
  await work.beforeStore(() =>
    [...changing, ...dependents.filter(({ step }) => step.byDatabase)].map(({ row, state }) => ({
      before: row.state,
      after: withoutDefaults(state),
    })),
  )
  await storeBatch(work, changing, async (batch) => {
    await refuseDuplicateInstants(work, batch)
    const states = await store(batch)
    for (const [index, { row, updates, path }] of batch.entries()) {
      const state = states[index]
      if (state) work.record(row, state)
      else if (updates.every(({ optional }) => optional)) skipped.add(row)
      else throw skippedError(row.leaf, 'update', path)
    }
    return states
  })
  for (const pending of all) {
    const row = skipped.has(pending.row) ? undefined : pending.row
    if (row) noteWritten(pending)
    positions.stored(pending, row)
  }
  if (dependents.length > 0) await updateAll(work, await followKeyChanges(work, dependents, skipped))
  return skipped
}

/** A list that follows its owner's new key keeps its order. */
async function assignPositions(
  { model }: UnitOfWork,
  positions: ListPositions,
  all: readonly PendingUpdate[],
): Promise<void> {
  const ordered = all.filter(
    ({ state, updates }) =>
      orderingsIn(model, state.leaf).length > 0 &&
      updates.some(({ cause }) => cause === 'input' || cause === 'onDelete'),
  )
  await positions.assign(ordered)
  for (const { state, row, columns } of ordered) {
    for (const { column } of orderingsIn(model, state.leaf)) {
      if (state.get(column) === undefined) continue
      if (state.get(column) === row.state.get(column)) columns.delete(column)
      else columns.add(column)
    }
  }
}

function withoutDefaults(state: Snapshot): Snapshot {
  const unknown = [...state.values].filter(([, value]) => value === DATABASE_DEFAULT)
  return unknown.length === 0 ? state : state.with(new Map(unknown.map(([column]) => [column, undefined])))
}

function noteWritten({ row, columns, updates }: PendingUpdate): void {
  if (updates.every(({ cause }) => cause === 'upkeep')) return
  row.updated = true
  row.writtenColumns = new Set([...(row.writtenColumns ?? []), ...columns])
  for (const { inputColumns, cascade, path } of updates) {
    if (inputColumns) row.inputColumns = new Set([...(row.inputColumns ?? []), ...inputColumns])
    if (cascade) row.cascade ??= cascade
    if (path) row.path ||= path
  }
}
