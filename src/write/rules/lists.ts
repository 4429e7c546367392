// What ordered lists and periods share: a parent's whole list, read under the parent's lock.

import type { Hop } from '../../model/types.ts'
import { isA } from '../facts.ts'
import { pointed } from '../pointers.ts'
import { loadAll } from '../store/load.ts'
import { lockAbove } from '../store/locks.ts'
import { EVERYTHING, holders } from '../store/search.ts'
import type { Snapshot, Stored } from '../stored.ts'
import type { Work } from '../work.ts'

/** The list that the row is in, named by the JSON of the values that it points at. */
export function listKeyOf({ reference, target }: Hop, state: Snapshot | undefined): string | undefined {
  const values = state && isA(state.leaf, target) ? pointed(reference, state) : undefined
  return values && JSON.stringify(values)
}

const valuesOf = (lists: readonly string[]): unknown[][] => lists.map((list) => JSON.parse(list))

export async function lockParents(work: Work, { reference, target }: Hop, lists: readonly string[]): Promise<void> {
  if (work.dialect.writing.singleWriter) return
  await lockAbove(
    work,
    target,
    { ...EVERYTHING, entity: reference.target, columns: reference.references },
    valuesOf(lists),
  )
}

/** Each list's rows, soft-deleted ones too, held. */
export async function holdLists(work: Work, hop: Hop, lists: readonly string[]): Promise<Stored[][]> {
  await lockParents(work, hop, lists)
  return loadAll(work, { ...EVERYTHING, ...holders(hop.reference, hop.target), lock: 'update' }, valuesOf(lists))
}
