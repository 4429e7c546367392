// What ordered lists and periods share: all the rows that point at one owner, read under the owner's lock.

import type { Entity, Reference } from '../../model/types.ts'
import { foreignKeyOf } from '../changes/foreign-key-values.ts'
import type { Snapshot } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { isA } from '../plan/columns.ts'
import { loadAll, lockParents } from './load.ts'
import { ALL_ROWS, dependentsOf } from './search.ts'
import type { UnitOfWork } from './unit-of-work.ts'

/** Names one list by its owner's key. */
export interface ListKey {
  readonly values: readonly unknown[]
  readonly hash: string
}

/** The list of rows of the type `entity` that the row is in, if any. */
export function listKeyOf(
  work: UnitOfWork,
  reference: Reference,
  entity: Entity,
  state: Snapshot | undefined,
): ListKey | undefined {
  const values = state && isA(state.leaf, entity) ? foreignKeyOf(reference, state) : undefined
  return values && { values, hash: work.keys.hash(reference.references, values) }
}

export async function lockListOwners(
  work: UnitOfWork,
  reference: Reference,
  entity: Entity,
  lists: readonly ListKey[],
): Promise<void> {
  if (work.dialect.writing.singleWriter) return
  const owners = { ...ALL_ROWS, entity: reference.target, columns: reference.references }
  await lockParents(
    work,
    entity,
    owners,
    lists.map(({ values }) => values),
  )
}

/** Locks and gives each list's rows, soft-deleted ones too. */
export async function loadLists(
  work: UnitOfWork,
  reference: Reference,
  entity: Entity,
  lists: readonly ListKey[],
): Promise<TrackedRow[][]> {
  await lockListOwners(work, reference, entity, lists)
  return loadAll(
    work,
    { ...ALL_ROWS, ...dependentsOf(reference, entity), lock: 'update' },
    lists.map(({ values }) => values),
  )
}
