// Deletes. A foreign key's action is the database's; Heirloom acts only where the schema promises more.

import type { Column } from '../../model/types.ts'
import { nullForeignKey } from '../changes/foreign-key-values.ts'
import type { Values } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { Retry, skippedError } from '../errors.ts'
import { goesWithRoot, type ReferentialStep } from '../plan/referential-actions.ts'
import { DATABASE_DEFAULT, resetValue } from './defaults.ts'
import { type DeleteGraph, type DependentRow, findDeleteGraph, type Removal, stillReferenced } from './delete-graph.ts'
import { deleteInOrder } from './delete-order.ts'
import { recordDatabaseActions } from './dependents.ts'
import type { UnitOfWork } from './unit-of-work.ts'
import { type Update, updateAll } from './update.ts'

/** Marks the row where its type has `softDelete`, and otherwise removes it. False if the database skipped it. */
export const remove = (work: UnitOfWork, item: Removal): Promise<boolean> =>
  work.scheduler.request('delete', 'rows', (items: Removal[]) => removeAll(work, items), item)

export async function removeAll(work: UnitOfWork, items: readonly Removal[]): Promise<boolean[]> {
  const marks = items.flatMap(({ row, path, optional }): Update[] => {
    const column = row.leaf.softDelete?.column
    if (!column || !row.state.isLive) return []
    const mark = column.type.scalar === 'Boolean' ? true : work.operation.now
    return [{ row, path, optional, cause: 'derived', values: new Map([[column, mark]]) }]
  })
  await updateAll(work, marks)
  const kept = marks.find(({ row, optional }) => !optional && row.state.isLive)
  if (kept) throw skippedError(kept.row.leaf, 'delete', kept.path ?? '')
  const removals = items.filter(({ row }) => !row.leaf.softDelete && !row.deleted)
  if (removals.length > 0) await carryOut(work, await findDeleteGraph(work, removals))
  return items.map(({ row }) => row.deleted || !row.state.isLive)
}

/** Deals with the rows that point at a row along these steps, which stays in some of its tables. */
export async function releaseDependents(
  work: UnitOfWork,
  target: Removal,
  steps: readonly ReferentialStep[],
): Promise<void> {
  await carryOut(work, await findDeleteGraph(work, [], { target, steps }))
}

async function carryOut(work: UnitOfWork, graph: DeleteGraph): Promise<void> {
  const { deletions, dependents } = graph
  const detached = dependents.filter(({ row, step }) => !deletions.has(row) && step.action !== 'restrict')
  const [ownUpdates, databaseUpdates]: [Update[], (Update & { values: Values })[]] = [[], []]
  for (const dependent of detached) {
    const { row, step, target } = dependent
    const cascade = { reference: step.association.reference, target: target.row.leaf }
    const values = await detachedValues(work, dependent)
    ;(step.byDatabase ? databaseUpdates : ownUpdates).push({
      row,
      values,
      cause: 'onDelete',
      path: target.path,
      cascade,
    })
  }
  await updateAll(work, ownUpdates)
  await work.beforeStore(() => [
    ...databaseUpdates.map(({ row, values }) => ({ before: row.state, after: row.state.with(known(values)) })),
    ...[...deletions.keys()].map((row) => ({ before: row.state, after: undefined })),
  ])

  const { order, survivors } = await deleteInOrder(work, graph)
  const hasActed =
    ownUpdates.length > 0 ||
    [...deletions.values()].some(({ row, isRequested, byDatabase }) =>
      isRequested ? !goesWithRoot(work.schema, row.leaf) : !byDatabase,
    )
  handleSurvivors(work, graph, survivors, hasActed)

  const cascaded = order.filter((row) => deletions.get(row)?.byDatabase)
  await recordDatabaseActions(
    work,
    new Map([...databaseUpdates.map(({ row }) => row), ...cascaded].map((row) => [row, row.state])),
  )
  for (const row of order)
    if (!row.deleted && !survivors.has(row) && !deletions.get(row)?.byDatabase) work.record(row, undefined)

  // The rows that the database did detach still need their new version.
  const changed = databaseUpdates.filter(({ row, cascade }) => {
    const columns = cascade?.reference.columns ?? []
    const { before, after } = work.netEdit(row)
    const isChanged = columns.some((column) => before?.get(column) !== after?.get(column))
    if (isChanged) row.writtenColumns = new Set([...(row.writtenColumns ?? []), ...columns])
    return isChanged
  })
  await updateAll(
    work,
    changed.map((item) => ({ ...item, values: new Map() })),
  )
}

const known = (values: Values): Values => new Map([...values].filter(([, value]) => value !== DATABASE_DEFAULT))

async function detachedValues(work: UnitOfWork, dependent: DependentRow): Promise<Values> {
  const { action, association, byDatabase } = dependent.step
  if (action === 'setDefault') {
    const values = new Map<Column, unknown>()
    for (const column of association.reference.columns)
      values.set(column, await resetValue(work.schema, column, work.operation.now))
    return values
  }
  const values = nullForeignKey(association.reference)
  if (!values && !byDatabase) throw stillReferenced(dependent)
  return values ?? new Map()
}

/** What Heirloom did to make way for a row that then stayed must be undone, by an attempt that leaves it out. */
function handleSurvivors(
  work: UnitOfWork,
  { deletions }: DeleteGraph,
  survivors: ReadonlySet<TrackedRow>,
  hasActed: boolean,
): void {
  const { undeletable } = work.operation.retry
  let mustRetry = false
  for (const { row, path, optional, isRequested } of deletions.values()) {
    const survived = survivors.has(row)
    if (survived && !optional) throw skippedError(row.leaf, 'delete', path)
    if (!isRequested || (!survived && undeletable.size === 0) || survived === undeletable.has(row.state.id)) continue
    if (survived) undeletable.add(row.state.id)
    else undeletable.delete(row.state.id)
    mustRetry ||= hasActed || !survived
  }
  if (mustRetry) throw new Retry()
}
