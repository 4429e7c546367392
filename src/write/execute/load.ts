// Reads rows for writing, locks them, and tracks them in the unit of work.

import type { Cells } from '../../db/queryable.ts'
import { raw } from '../../db/sql.ts'
import { groupBy } from '../../model/collections.ts'
import type { Entity } from '../../model/types.ts'
import { waitForAll } from '../../read/plan/run.ts'
import type { Condition } from '../../sql/filter/condition.ts'
import { conditionSql } from '../../sql/filter/condition-sql.ts'
import { coerceKey } from '../changes/key-comparer.ts'
import { isComplete, type Snapshot } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { Retry } from '../errors.ts'
import { rulesReadRelations } from '../plan/dependencies.ts'
import { lockHierarchy } from './named-locks.ts'
import {
  byPrimaryKey,
  compileSearch,
  type Search,
  type SearchLayout,
  type SearchOptions,
  searchName,
  selectMatching,
} from './search.ts'
import type { UnitOfWork } from './unit-of-work.ts'

type Keys = readonly (readonly unknown[])[]
type Found = { layout: SearchLayout; rows: Cells[] }
type RunSearch = (withLock: boolean) => Promise<Found>

/**
 * A statement that waited for a lock sees the locked table anew, but every other as it was before it waited. So where
 * other tables give the row's type or values, or decide whether it matches or may be changed, the locked rows are read once more.
 */
async function readLocked(work: UnitOfWork, entity: Entity, readsOtherTables: boolean, run: RunSearch): Promise<Found> {
  const { lockableRows } = work.schema.table(entity.root.table)
  const afterHierarchyLock = async (): Promise<Found> =>
    (await Promise.all([lockHierarchy(work, entity), run(false)]))[1]
  if (lockableRows === 'none') return afterHierarchyLock()
  if (lockableRows === 'all' && !readsOtherTables) return run(true)

  const [locked, again] = await Promise.all([run(true), run(false)])
  const ids = new Set(locked.rows.map(locked.layout.id))
  const rows = again.rows.filter((cells) => ids.has(again.layout.id(cells)))
  // A policy hides from a locking read the rows that may be read and not updated.
  return lockableRows === 'some' && rows.length < again.rows.length ? afterHierarchyLock() : { ...again, rows }
}

async function fetchRows(
  work: UnitOfWork,
  { entity, lock }: SearchOptions,
  isFiltered: boolean,
  run: RunSearch,
): Promise<{ index: number; row: TrackedRow }[]> {
  const readsOtherTables =
    isFiltered ||
    entity.leaves.some((leaf) => leaf.tables.length > 1) ||
    (lock === 'update' && rulesReadRelations(work.model)(entity))
  const needsLock = lock && !work.dialect.writing.singleWriter
  const { layout, rows } = await (needsLock ? readLocked(work, entity, readsOtherTables, run) : run(false))
  let newlyLocked = 0
  const found = rows.map((cells) => {
    const { state, denied } = layout.read(cells)
    const row = work.track(state)
    if (lock === 'update' && !row.locked) {
      row.locked = true
      row.denied = denied
      newlyLocked++
    }
    return { index: Number(cells[0]), row }
  })
  if (newlyLocked > 0) work.operation.lockedRoots.add(entity.root)
  work.operation.countChangedRows(newlyLocked)
  return found
}

/** The rows for each list of values, in one statement. */
export async function loadAll(work: UnitOfWork, search: Search, keys: Keys): Promise<TrackedRow[][]> {
  const { operation } = work
  const indexByKey = new Map<string, number>()
  const distinct: unknown[][] = []
  const indexes = keys.map((given) => {
    const values = search.columns.map((column, index) => coerceKey(work.dialect, column, given[index]))
    if (!isComplete(values)) return undefined
    const key = JSON.stringify(values)
    if (!indexByKey.has(key)) indexByKey.set(key, distinct.push(values) - 1)
    return indexByKey.get(key)
  })
  const lists: TrackedRow[][] = distinct.map(() => [])
  if (distinct.length > 0) {
    const limited = { ...search, limit: search.limit ?? operation.engine.limits.changedRows + 1 }
    const found = await fetchRows(work, search, false, (withLock) =>
      operation.query(
        search.limit ? undefined : `search ${withLock} ${searchName(limited)}`,
        compileSearch(work.schema, limited, withLock, (select) => selectMatching(select, search)),
        distinct,
      ),
    )
    if (!search.limit && found.length >= limited.limit) operation.countChangedRows(found.length)
    for (const { index, row } of found) lists[index]?.push(row)
  }
  return indexes.map((index) => lists[index ?? -1] ?? [])
}

/** Like `loadAll`, in one batch with every other task's search of the same kind. */
export const load = (work: UnitOfWork, search: Search, values: readonly unknown[]): Promise<TrackedRow[]> =>
  work.scheduler.request('read', searchName(search), (keys: Keys) => loadAll(work, search, keys), values)

/** Locks the rows that the caller can see and the condition matches. */
export async function loadWhere(work: UnitOfWork, entity: Entity, where: Condition): Promise<TrackedRow[]> {
  const search = { entity, lock: 'update', limit: work.operation.engine.limits.changedRows + 1 } as const
  const found = await fetchRows(work, search, true, (withLock) =>
    work.operation.query(
      undefined,
      compileSearch(work.schema, search, withLock, (select) => {
        const row = select.fromEntity(entity)
        select.where(conditionSql(row, where))
        return { row, index: raw(0) }
      }),
    ),
  )
  return found.map(({ row }) => row)
}

/** For each of these rows, what the database holds under its key now, if anything. It tracks nothing. */
export async function readStored(work: UnitOfWork, states: readonly Snapshot[]): Promise<(Snapshot | undefined)[]> {
  const stored: (Snapshot | undefined)[] = states.map(() => undefined)
  const byRoot = groupBy(states.entries(), ([, { leaf }]) => leaf.root)
  await waitForAll(
    [...byRoot].map(async ([root, entries]) => {
      const search = byPrimaryKey(root)
      const { layout, rows } = await work.operation.query(
        `stored ${searchName(search)}`,
        compileSearch(work.schema, search, false, (select) => selectMatching(select, search)),
        entries.map(([, state]) => state.key),
      )
      for (const cells of rows) stored[entries[Number(cells[0])]?.[0] ?? -1] = layout.read(cells).state
    }),
  )
  return stored
}

/** Brings the rows' states up to date, where they can still be read. */
export async function refreshRows(work: UnitOfWork, rows: readonly TrackedRow[]): Promise<void> {
  const stored = await readStored(
    work,
    rows.map(({ state }) => state),
  )
  for (const [index, row] of rows.entries()) row.state = stored[index] ?? row.state
}

/** Each attempt learns of more parents to lock first. One that still meets new ones after so many waits for them. */
const ATTEMPTS_WITHOUT_WAITING = 8

/**
 * Locks the parents of rows of the type `child`. Whoever has one now may be waiting for a child that this operation has
 * locked, and the database would find that deadlock only after a second. So it does not wait: it starts again, and
 * then locks the parents before anything else.
 */
export async function lockParents(
  work: UnitOfWork,
  child: Entity,
  parents: Search,
  keys: Keys,
): Promise<TrackedRow[][]> {
  const { operation, dialect } = work
  const search: Search = { ...parents, lock: 'update' }
  const noWait =
    !dialect.writing.singleWriter &&
    operation.retry.attempt < ATTEMPTS_WITHOUT_WAITING &&
    operation.lockedRoots.has(child.root)
  try {
    return await loadAll(work, { ...search, noWait }, keys)
  } catch (error) {
    if (!noWait || dialect.writing.refusalOf(error)?.kind !== 'lockUnavailable') throw error
    operation.retry.earlyLocks.add((next) => loadAll(next, search, keys))
    throw new Retry()
  }
}
