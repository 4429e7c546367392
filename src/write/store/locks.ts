// The order in which PostgreSQL's locks are taken. It finds a deadlock only after a second, so the likely ones are avoided.
import type { Entity } from '../../model/types.ts'
import { TryAgain } from '../errors.ts'
import type { Stored } from '../stored.ts'
import type { Work } from '../work.ts'
import { classify } from './classify.ts'
import { holdsAny, loadAll } from './load.ts'
import type { Search } from './search.ts'

/** Each of them learns of more parents to lock first. An operation that still meets new ones waits for them. */
const IMPATIENT_ATTEMPTS = 8

/**
 * Locks the parents of rows of the type `child`. Whoever has one now may be waiting for a child that this operation
 * holds, so it does not wait in turn: it starts again, and then locks the parents before anything else.
 */
export async function lockAbove(
  work: Work,
  child: Entity,
  parents: Search,
  values: readonly (readonly unknown[])[],
): Promise<Stored[][]> {
  const search: Search = { ...parents, lock: 'update' }
  const impatient =
    !work.dialect.writing.singleWriter && work.operation.attempt < IMPATIENT_ATTEMPTS && holdsAny(work, child)
  try {
    return await loadAll(work, { ...search, impatient }, values)
  } catch (error) {
    throw classify(error) === 'locked' ? new TryAgain((next) => loadAll(next, search, values)) : error
  }
}

async function lockNames(work: Work, names: readonly string[]): Promise<void> {
  const statement = work.dialect.writing.lockNames
  if (statement && names.length > 0) await work.operation.context.query(statement, [[...new Set(names)].sort()])
}

/** Until it ends, no other transaction judges the rules of those types. */
export function lockRules(work: Work, types: readonly Entity[]): Promise<void> {
  return lockNames(
    work,
    types.map(({ root }) => `heirloom rules of ${root.table.dbName}`),
  )
}

/** Operations that have deadlocked go one at a time, so that they cannot keep undoing each other. */
export const awaitTurn = (work: Work): Promise<void> => lockNames(work, ['heirloom turn after a deadlock'])
