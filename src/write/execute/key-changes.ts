// `onUpdate`: the rows that point at a key which changes.

import { groupBy } from '../../model/collections.ts'
import type { Column } from '../../model/types.ts'
import { itemAt } from '../../sql/arrays.ts'
import { coerceKey } from '../changes/key-comparer.ts'
import { type Snapshot, sameValues } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { fieldNames, publicFieldName, writeError } from '../errors.ts'
import { keyChangeSteps, type PlannedStep } from '../plan/referential-actions.ts'
import { resetValue } from './defaults.ts'
import { findDependents, recordDatabaseActions } from './dependents.ts'
import type { UnitOfWork } from './unit-of-work.ts'
import type { Update } from './update.ts'

interface KeyChange {
  readonly row: TrackedRow
  /** As it is expected to be. */
  readonly state: Snapshot
  readonly path: string
}

export interface KeyDependent extends KeyChange {
  readonly step: PlannedStep
  readonly target: TrackedRow
}

/** They must be found before the key changes. Each comes after the row that it points at. */
export async function findKeyDependents(work: UnitOfWork, changes: readonly KeyChange[]): Promise<KeyDependent[]> {
  const found: KeyDependent[] = []
  const seen = new Set<TrackedRow>()
  for (let wave = changes; wave.length > 0; ) {
    const moved = wave.flatMap((change) =>
      keyChangeSteps(work.schema, change.row.leaf)
        .filter(
          ({ association: { targetKey } }) =>
            !sameValues(change.row.state.getAll(targetKey), change.state.getAll(targetKey)),
        )
        .map((step) => ({ ...change, step })),
    )
    if (moved.length === 0) break
    const tracked = work.rootsBeside(new Set())
    const next: KeyDependent[] = []
    for (const [step, targets] of groupBy(moved, (change) => change.step)) {
      if (!step.needsRows && !tracked.has(step.dependent.root) && !work.operation.retry.followsAllReferences) continue
      const lists = await findDependents(
        work,
        step,
        targets.map(({ row }) => row),
      )
      for (const [index, rows] of lists.entries()) {
        const { row: target, state, path } = itemAt(targets, index)
        if (rows.length > 0 && step.action === 'restrict') throw keyInUse(step, state, path)
        const values = rows.length > 0 ? await valuesAfter(work, step, state) : new Map()
        for (const row of rows) next.push({ row, state: row.state.with(values), path, step, target })
      }
    }
    for (const dependent of next) found.push(dependent)
    // Heirloom's own updates find their dependents in turn.
    wave = next.filter(({ row, step }) => work.schema.constraintOf(step.association) && !seen.has(row) && seen.add(row))
  }
  return found
}

async function valuesAfter(
  work: UnitOfWork,
  { association, action }: PlannedStep,
  target: Snapshot,
): Promise<Map<Column, unknown>> {
  const values = new Map<Column, unknown>()
  for (const [index, column] of association.reference.columns.entries()) {
    if (action === 'setDefault') values.set(column, await resetValue(work.schema, column, work.operation.now))
    else if (action === 'setNull') values.set(column, null)
    else values.set(column, coerceKey(work.dialect, column, target.get(itemAt(association.targetKey, index))) ?? null)
  }
  return values
}

/** Once the keys have changed: records what the database did, and gives the updates that are left to Heirloom. */
export async function followKeyChanges(
  work: UnitOfWork,
  dependents: readonly KeyDependent[],
  skipped: ReadonlySet<TrackedRow>,
): Promise<Update[]> {
  const unchanged = new Set(skipped)
  const expected = new Map<TrackedRow, Snapshot>()
  const updates: Update[] = []
  for (const { row, step, target, path } of dependents) {
    if (unchanged.has(target)) {
      unchanged.add(row)
      continue
    }
    const { reference } = step.association
    const values = await valuesAfter(work, step, expected.get(target) ?? target.state)
    const constraint = work.schema.constraintOf(step.association)
    if (constraint) {
      // Only a cascade can move the row's own key, by which it is read again.
      const moved =
        constraint.onUpdate === 'Cascade'
          ? await valuesAfter(work, { ...step, action: 'cascade' }, expected.get(target) ?? target.state)
          : new Map()
      expected.set(row, (expected.get(row) ?? row.state).with(moved))
      row.writtenColumns = new Set([...(row.writtenColumns ?? []), ...reference.columns])
    }
    const cascade = { reference, target: target.leaf }
    updates.push({ row, values: step.byDatabase ? new Map() : values, cause: 'onUpdate', path, cascade })
  }
  await recordDatabaseActions(work, expected)
  return updates
}

function keyInUse({ association, dependent }: PlannedStep, { leaf }: Snapshot, path: string): Error {
  const field = fieldNames(leaf, association.targetKey)
  return writeError(
    'FOREIGN_KEY_VIOLATION',
    { type: leaf, field, path },
    `${publicFieldName(leaf, field)} cannot change while ${dependent.hidden ? 'other' : dependent.name} rows point at it.`,
  )
}
