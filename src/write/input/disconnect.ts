// A row stops pointing at another.

import type { Reference } from '../../model/types.ts'
import { nullForeignKey } from '../changes/foreign-key-values.ts'
import type { Values } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { immutableErrorFor } from '../constraints/immutable.ts'
import { fieldNames, publicFieldName, publicTypeName, writeError } from '../errors.ts'
import { remove } from '../execute/delete.ts'
import { load } from '../execute/load.ts'
import { ALL_ROWS, dependentsOf } from '../execute/search.ts'
import { update } from '../execute/update.ts'
import { associationOf } from '../plan/associations.ts'
import { isRequiredColumn, referenceColumns } from '../plan/columns.ts'
import { setKey } from './update.ts'
import type { InputWalk } from './walk.ts'

export function requiredKeyError(reference: Reference, { leaf }: TrackedRow, path: string): Error {
  const field = fieldNames(leaf, reference.columns)
  return writeError(
    'FOREIGN_KEY_VIOLATION',
    { type: leaf, field, path },
    `${publicFieldName(leaf, field)} is required, so this ${publicTypeName(leaf)} cannot be disconnected. Delete it, or connect it elsewhere.`,
  )
}

/** Undefined where rows of that type must have the key. */
export function disconnectedKey(reference: Reference, { leaf }: TrackedRow): Values | undefined {
  const values = nullForeignKey(reference)
  return [...(values?.keys() ?? [])].some((column) => isRequiredColumn(leaf, column)) ? undefined : values
}

/** A dependent that its target owns is deleted. */
export async function disconnect(
  walk: InputWalk,
  reference: Reference,
  dependent: TrackedRow,
  path: string,
): Promise<void> {
  const values = disconnectedKey(reference, dependent)
  dependent.path ||= path
  if (associationOf(walk.work.model, reference).ownedByTarget) await remove(walk.work, { row: dependent, path })
  else if (values) await setKey(walk, dependent, values, path)
  else throw immutableErrorFor(walk.work, dependent, reference.columns) ?? requiredKeyError(reference, dependent, path)
}

export function isOneToOne(reference: Reference): boolean {
  const columns = referenceColumns(reference)
  return columns.some(({ table }) =>
    table.uniques.some((key) => key.columns.every((column) => columns.includes(column))),
  )
}

/** In a one-to-one, a soft-deleted row gives up its place to the next, where its key can be unset. */
export async function disconnectSoftDeleted(
  { work }: InputWalk,
  reference: Reference,
  target: TrackedRow,
  path: string,
): Promise<void> {
  if (target.created || !isOneToOne(reference) || !reference.dependent.leaves.some((leaf) => leaf.softDelete)) return
  const search = { ...ALL_ROWS, ...dependentsOf(reference), lock: 'update' } as const
  for (const row of await load(work, search, target.state.getAll(reference.references))) {
    const values = row.state.isLive ? undefined : disconnectedKey(reference, row)
    if (values) await update(work, { row, values, path, cause: 'derived' })
  }
}

/** In a one-to-one, the row that pointed at the target until now makes way for `row`. */
export async function disconnectPrevious(
  walk: InputWalk,
  reference: Reference,
  target: TrackedRow,
  row: TrackedRow | undefined,
  path: string,
): Promise<void> {
  const { work } = walk
  if (!isOneToOne(reference) || target.created || (row && work.keys.pointsAt(reference, row.state, target.state)))
    return
  const key = target.state.getAll(reference.references)
  for (const other of await load(work, { ...dependentsOf(reference), lock: 'update' }, key)) {
    if (other === row) continue
    // That deletes it, which must not come of merely being able to read its owner.
    if (associationOf(work.model, reference).ownedByTarget && other.denied.includes('delete')) {
      await load(work, { entity: reference.target, columns: reference.references, lock: 'update' }, key)
      walk.permissions.assertMayUpdate(target, [], path)
    }
    await disconnect(walk, reference, other, path)
  }
  await disconnectSoftDeleted(walk, reference, target, path)
}
