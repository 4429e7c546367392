// Locks that are not on rows. Each is held until the transaction ends.

import type { Entity } from '../../model/types.ts'
import type { UnitOfWork } from './unit-of-work.ts'

async function lockNames({ dialect, operation }: UnitOfWork, names: readonly string[]): Promise<void> {
  const { lockNames: statement } = dialect.writing
  if (!statement || names.length === 0) return
  await operation.query(
    'lock names',
    () => ({ query: statement(({ parents }) => parents.map(([name]) => String(name))), layout: undefined }),
    [...new Set(names)].sort().map((name) => [name]),
  )
}

/** No other transaction checks the invariants of those types meanwhile. */
export const lockInvariants = (work: UnitOfWork, types: readonly Entity[]): Promise<void> =>
  lockNames(
    work,
    types.map(({ root }) => `heirloom rules of ${root.table.dbName}`),
  )

/** Stands in for locks on rows that this database user may not lock. */
export const lockHierarchy = (work: UnitOfWork, { root }: Entity): Promise<void> =>
  lockNames(work, [`heirloom rows of ${root.table.dbName}`])

/** Operations that have deadlocked go one at a time, so that they cannot keep undoing each other. */
export const queueAfterDeadlock = (work: UnitOfWork): Promise<void> =>
  lockNames(work, ['heirloom turn after a deadlock'])
