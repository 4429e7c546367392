// Fetches rows for writing, and keeps track of those that it has locked.

import type { Cells } from '../../db/queryable.ts'
import { raw } from '../../db/sql.ts'
import { cached, groupBy } from '../../model/collections.ts'
import type { Entity } from '../../model/types.ts'
import type { Condition } from '../../sql/filter/condition.ts'
import { conditionSql } from '../../sql/filter/condition-sql.ts'
import type { WriteOperation } from '../operation.ts'
import { isComplete, type Stored } from '../stored.ts'
import type { Work } from '../work.ts'
import { adapt } from './adapt.ts'
import type { Layout, Search } from './search.ts'
import { compileSearch, EVERYTHING, nameOf, openMatching } from './search.ts'

const lockedRoots = cached((_: WriteOperation) => new Set<Entity>())

/** The operation has locked some row of that hierarchy. */
export const holdsAny = (work: Work, { root }: Entity): boolean => lockedRoots(work.operation).has(root)

/**
 * A statement that waited for a lock sees the locked table anew, but every other as it was before it waited. So where
 * other tables give the row's type or values, or decide whether it matches, the locked rows are read once more.
 */
async function fetch(
  work: Work,
  search: Omit<Search, 'columns'> & { readonly filtered?: boolean },
  query: () => Promise<{ layout: Layout; rows: Cells[] }>,
): Promise<[number, Stored][]> {
  const { entity, lock, filtered } = search
  let { layout, rows } = await query()
  const readsOthers = filtered || entity.leaves.some((leaf) => leaf.tables.length > 1)
  if (lock && readsOthers && !work.dialect.writing.singleWriter) {
    const ids = new Set(rows.map(layout.id))
    if ([...ids].some((id) => !work.known(id)?.held)) {
      ;({ layout, rows } = await query())
      rows = rows.filter((cells) => ids.has(layout.id(cells)))
    }
  }

  let locked = 0
  const found = rows.map((cells): [number, Stored] => {
    const { state, denied } = layout.read(cells)
    const row = work.meet(state)
    if (lock === 'update' && !row.held) {
      row.held = true
      row.denied = denied
      locked++
    }
    return [Number(cells[0]), row]
  })
  if (locked > 0) lockedRoots(work.operation).add(entity.root)
  work.operation.countTouched(locked)
  return found
}

/** Reads rows again, for what the database put in them. */
export async function refresh(work: Work, rows: readonly Stored[]): Promise<void> {
  for (const [root, ofRoot] of groupBy(rows, (row) => row.leaf.root)) {
    const search: Search = { ...EVERYTHING, entity: root, columns: root.table.key }
    const compile = compileSearch(search, work.operation.isWatched(root), (select) => openMatching(select, search))
    const keys = ofRoot.map((row) => row.now.key)
    const { layout, rows: found } = await work.operation.query(nameOf(search), compile, keys)
    for (const cells of found) (ofRoot[Number(cells[0])] as Stored).now = layout.read(cells).state
  }
}

/** The rows for each list of values, in one statement. */
export async function loadAll(
  work: Work,
  search: Search,
  values: readonly (readonly unknown[])[],
): Promise<Stored[][]> {
  const places = new Map<string, number>()
  const distinct: unknown[][] = []
  const asked = values.map((given) => {
    const adapted = search.columns.map((column, place) => adapt(work, column, given[place]))
    const key = JSON.stringify(adapted)
    if (isComplete(adapted) && !places.has(key)) places.set(key, distinct.push(adapted) - 1)
    return isComplete(adapted) ? places.get(key) : undefined
  })
  const lists: Stored[][] = distinct.map(() => [])
  if (distinct.length > 0) {
    const limited = { ...search, limit: search.limit ?? work.operation.environment.limits.changedRows + 1 }
    const compile = compileSearch(limited, work.operation.isWatched(search.entity.root), (select) =>
      openMatching(select, search),
    )
    const name = search.limit ? undefined : nameOf(limited)
    const found = await fetch(work, search, () => work.operation.query(name, compile, distinct))
    if (!search.limit && found.length >= limited.limit) work.operation.countTouched(found.length)
    for (const [place, row] of found) lists[place]?.push(row)
  }
  return asked.map((place) => (place === undefined ? [] : (lists[place] as Stored[])))
}

/** Like `loadAll`, batched with every other task's search of the same kind. */
export function load(work: Work, search: Search, values: readonly unknown[]): Promise<Stored[]> {
  return work.scheduler.request(
    'read',
    nameOf(search),
    (batch: (readonly unknown[])[]) => loadAll(work, search, batch),
    values,
  )
}

/** Locks the rows that the caller can see and the condition matches. */
export async function loadWhere(work: Work, entity: Entity, where: Condition): Promise<Stored[]> {
  const limit = work.operation.environment.limits.changedRows + 1
  const search = { entity, lock: 'update', limit, filtered: true } as const
  const compile = compileSearch(search, work.operation.isWatched(entity.root), (select) => {
    const row = select.fromEntity(entity)
    select.where(conditionSql(row, where))
    return { row, place: raw(0) }
  })
  return (await fetch(work, search, () => work.operation.query(undefined, compile))).map(([, row]) => row)
}
