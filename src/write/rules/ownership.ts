// An owned row goes once it has no owner any more, whichever side held the key and whichever side let go.

import { groupBy } from '../../model/collections.ts'
import type { Edit } from '../changes.ts'
import { isForward, navigationsOf } from '../facts.ts'
import { pointersFrom, pointersOf } from '../pointer-index.ts'
import { pointed } from '../pointers.ts'
import { discardAll } from '../store/delete.ts'
import { loadAll } from '../store/load.ts'
import { EVERYTHING, holders } from '../store/search.ts'
import { type Stored, sameValues } from '../stored.ts'
import type { Work } from '../work.ts'

/** Hears of orphans while they can still be read. */
export type Farewell = (rows: readonly Stored[]) => Promise<void>

export async function dropOrphans(work: Work, edits: readonly Edit[], farewell?: Farewell): Promise<void> {
  const drop = async (rows: readonly Stored[]): Promise<void> => {
    if (rows.length === 0) return
    await farewell?.(rows)
    await discardAll(
      work,
      rows.map((row) => ({ row, place: '' })),
    )
  }
  await drop([...new Set(edits.filter((edit) => leftItsOwner(work, edit)).map(({ row }) => row))])

  const left = edits.flatMap(({ before, after }) =>
    (before ? pointersFrom(work.model, before.leaf) : []).flatMap((pointer) => {
      const values = pointer.ownsTarget ? pointed(pointer.reference, before) : undefined
      return values && !sameValues(values, pointed(pointer.reference, after) ?? []) ? [{ pointer, values }] : []
    }),
  )
  for (const [{ reference, target }, items] of groupBy(left, ({ pointer }) => pointer)) {
    const search = { entity: target, columns: reference.references, trusted: true, lock: 'update' } as const
    let orphans = [
      ...new Set(
        (
          await loadAll(
            work,
            search,
            items.map(({ values }) => values),
          )
        ).flat(),
      ),
    ]
    for (const other of pointersOf(work.model).filter(
      (pointer) => pointer.ownsTarget && pointer.target.root === target.root,
    )) {
      const owners = await loadAll(
        work,
        { ...EVERYTHING, ...holders(other.reference) },
        orphans.map(({ now }) => now.getAll(other.reference.references)),
      )
      orphans = orphans.filter((_, index) => owners[index]?.length === 0)
    }
    await drop(orphans)
  }
}

/** The row held the key to its owner and has unset it, with no other owner to take that one's place. */
function leftItsOwner({ model }: Work, { row, before }: Edit): boolean {
  if (!before || row.deleted) return false
  const owners = pointersFrom(model, row.leaf).flatMap(({ reference, ownedByTarget }) =>
    ownedByTarget ? [reference] : [],
  )
  const left = owners.filter((reference) => pointed(reference, before))
  if (left.length === 0 || owners.some((reference) => pointed(reference, row.now))) return false
  // A link or a `oneOf` may have been turned to another type. One that must be set is left for its rule to refuse.
  return !navigationsOf(row.leaf).some(
    (navigation) =>
      isForward(navigation) &&
      navigation.routes.some(({ hops }) => left.includes(hops[0].reference)) &&
      (navigation.required || navigation.routes.some(({ hops }) => pointed(hops[0].reference, row.now))),
  )
}
