// A row changes its type: it leaves the tables and columns that only its old type has, and enters the new type's.

import type { Column, Entity } from '../../model/types.ts'
import { Snapshot, type Values } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { skippedError } from '../errors.ts'
import { associationsTo } from '../plan/associations.ts'
import { columnsOf, hasColumn } from '../plan/columns.ts'
import { isPosition } from '../plan/orderings.ts'
import { ownDeleteStep } from '../plan/referential-actions.ts'
import { resetValue } from './defaults.ts'
import { releaseDependents } from './delete.ts'
import { deleteParts } from './delete-order.ts'
import { insertParts, typeValues } from './insert.ts'
import type { UnitOfWork } from './unit-of-work.ts'
import { addUpdate, type PendingUpdate, storeUpdates } from './update.ts'
import { updateParts } from './update-parts.ts'

export interface Conversion {
  /** It must be locked. */
  readonly row: TrackedRow
  readonly to: Entity
  readonly values: Values
  readonly inputColumns: Iterable<Column>
  readonly path: string
}

export async function convert(work: UnitOfWork, item: Conversion): Promise<void> {
  await work.scheduler.request('update', item, async () => [await storeConversion(work, item)], item)
}

async function storeConversion(work: UnitOfWork, { row, to, values, inputColumns, path }: Conversion): Promise<void> {
  const from = row.leaf
  const kept = associationsTo(work.model, to)
  const lost = associationsTo(work.model, from).filter((association) => !kept.includes(association))
  await releaseDependents(work, { row, path }, lost.map(ownDeleteStep))
  if (row.deleted) return

  const shared = from.tables.filter((table) => to.tables.includes(table))
  const isShared = ({ table }: Column): boolean => shared.includes(table)
  const changes = new Map(typeValues(to))
  for (const column of columnsOf(from))
    if (!hasColumn(to, column) && isShared(column) && column.nullable) changes.set(column, null)
  // A column that the row gains in a table that it is in already gets what an insert would give it.
  for (const column of columnsOf(to)) {
    if (hasColumn(from, column) || !isShared(column) || values.has(column) || column === to.version?.column) continue
    const value = await resetValue(work.schema, column, work.operation.now)
    if (value !== null || (column.nullable && !isPosition(work.model, column))) changes.set(column, value)
  }

  const state = new Snapshot(to, new Map([...row.state.values].filter(([column]) => hasColumn(to, column))))
  const pending: PendingUpdate = { row, state, columns: new Set(), given: undefined, updates: [], path }
  addUpdate(work, pending, { row, values: changes, cause: 'upkeep' })
  addUpdate(work, pending, { row, values, cause: 'input', inputColumns, path })
  await storeUpdates(work, [pending], async () => {
    const leaving = from.tables.filter((table) => !shared.includes(table))
    const stayed = await deleteParts(work, [row], () => leaving)
    const [updated] = stayed.length === 0 ? await updateParts(work, [pending], () => shared) : []
    if (!updated) throw skippedError(from, 'update', path)
    const [inserted] = await insertParts(work, [{ state: updated, path }], () =>
      to.tables.filter((table) => !shared.includes(table)),
    )
    return [inserted?.state]
  })
}
