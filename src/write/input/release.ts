// A row lets go of the one that it points at.

import type { ApiError } from '../../model/errors.ts'
import type { Column, Reference } from '../../model/types.ts'
import { namesOf, refusal } from '../errors.ts'
import { fieldsOn, pointerColumns } from '../facts.ts'
import { pointerOf } from '../pointer-index.ts'
import { clearing, pointsAt } from '../pointers.ts'
import { Permissions } from '../rules/permissions.ts'
import { discard } from '../store/delete.ts'
import { load } from '../store/load.ts'
import { EVERYTHING, holders } from '../store/search.ts'
import { refuseImmutable, update } from '../store/update.ts'
import type { Stored } from '../stored.ts'
import type { Work } from '../work.ts'
import { relink } from './update.ts'

export function cannotUnset(reference: Reference, { leaf }: Stored, place: string): ApiError {
  const field = namesOf(leaf, reference.columns)
  return refusal(
    'FOREIGN_KEY_VIOLATION',
    { type: leaf, field, place },
    `${leaf.name}.${field} is required, so this ${leaf.name} cannot be disconnected. Delete it, or connect it elsewhere.`,
  )
}

export function unsetting(reference: Reference, { leaf }: Stored): ReturnType<typeof clearing> {
  const values = clearing(reference)
  const isRequired = [...(values?.keys() ?? [])].some((column) =>
    fieldsOn(leaf, column).some(({ field }) => field.kind !== 'embedded' && field.required),
  )
  return isRequired ? undefined : values
}

/** The holder stops pointing at its target. One that lives only there is deleted. */
export async function release(work: Work, reference: Reference, holder: Stored, place: string): Promise<void> {
  const values = unsetting(reference, holder)
  if (pointerOf(work.model, reference).ownedByTarget) await discard(work, { row: holder, place })
  else if (values) await relink(work, holder, values, place)
  else {
    refuseImmutable(holder, reference.columns, place)
    throw cannotUnset(reference, holder, place)
  }
}

const isSingle = (reference: Reference): boolean => {
  const columns = pointerColumns(reference)
  return (columns[0] as Column).table.uniques.some((key) => key.columns.every((column) => columns.includes(column)))
}

/** One-to-one: a soft-deleted row gives up its place to the next, where its key can be unset. */
export async function evictMarked(work: Work, reference: Reference, target: Stored, place: string): Promise<void> {
  if (target.created || !isSingle(reference) || !reference.dependent.leaves.some((leaf) => leaf.softDelete)) return
  const search = { ...EVERYTHING, ...holders(reference), lock: 'update' } as const
  for (const row of await load(work, search, target.now.getAll(reference.references))) {
    const values = row.now.isLive ? undefined : unsetting(reference, row)
    if (values) await update(work, { row, values, place })
  }
}

/** One-to-one, from the side that holds the key: the row that pointed at the target until now lets go of it. */
export async function takeOver(
  work: Work,
  reference: Reference,
  target: Stored,
  row: Stored | undefined,
  place: string,
): Promise<void> {
  if (!isSingle(reference) || target.created || (row && pointsAt(reference, row.now, target.now))) return
  const referenced = target.now.getAll(reference.references)
  for (const other of await load(work, { ...holders(reference), lock: 'update' }, referenced)) {
    if (other === row) continue
    // That deletes it, which must not come of merely being able to read its owner.
    if (pointerOf(work.model, reference).ownedByTarget && other.denied.includes('delete')) {
      await load(work, { entity: reference.target, columns: reference.references, lock: 'update' }, referenced)
      work.part(Permissions).assertMayUpdate(target, [], place)
    }
    await release(work, reference, other, place)
  }
  await evictMarked(work, reference, target, place)
}
