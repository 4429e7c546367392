// An owned row goes once it has no owner any more, whichever side held the key and whichever side let go.

import { groupBy } from '../../model/collections.ts'
import type { Reference } from '../../model/types.ts'
import type { Edit } from '../changes/change.ts'
import { foreignKeyOf } from '../changes/foreign-key-values.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { publicTypeName, writeError } from '../errors.ts'
import { removeAll } from '../execute/delete.ts'
import { loadAll } from '../execute/load.ts'
import { ALL_ROWS, dependentsOf } from '../execute/search.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import { associationsFrom, associationsTo, associationsToHierarchy } from '../plan/associations.ts'
import { firstHops, isForward, navigationsOf } from '../plan/columns.ts'

/** Hears of orphans while they can still be read. */
export type BeforeOrphansGo = (rows: readonly TrackedRow[]) => Promise<void>

export async function deleteOrphans(
  work: UnitOfWork,
  edits: readonly Edit[],
  beforeOrphansGo?: BeforeOrphansGo,
): Promise<void> {
  const deleteRows = async (rows: readonly TrackedRow[]): Promise<void> => {
    if (rows.length === 0) return
    await beforeOrphansGo?.(rows)
    await removeAll(
      work,
      rows.map((row) => ({ row, path: '' })),
    )
  }
  await refuseRestoredOrphans(work, edits)
  await deleteRows([...new Set(edits.filter((edit) => leftItsOwner(work, edit)).map(({ row }) => row))])

  const released = edits.flatMap(({ before, after }) =>
    (before ? associationsFrom(work.model, before.leaf) : []).flatMap((association) => {
      const { reference, ownsTarget } = association
      const values = ownsTarget ? foreignKeyOf(reference, before) : undefined
      return values && work.keys.target(reference, before) !== work.keys.target(reference, after)
        ? [{ association, values }]
        : []
    }),
  )
  for (const [{ target, targetKey }, items] of groupBy(released, ({ association }) => association)) {
    const search = { entity: target, columns: targetKey, skipAccessRules: true, lock: 'update' } as const
    const keys = items.map(({ values }) => values)
    await deleteRows(await withoutOwners(work, [...new Set((await loadAll(work, search, keys)).flat())]))
  }
}

/** Of rows of one hierarchy, those that no owner points at. */
async function withoutOwners(work: UnitOfWork, rows: readonly TrackedRow[]): Promise<readonly TrackedRow[]> {
  let orphans = rows
  const associations = rows[0] ? associationsToHierarchy(work.model, rows[0].leaf) : []
  for (const { reference, targetKey } of associations.filter(({ ownsTarget }) => ownsTarget)) {
    const keys = orphans.map(({ state }) => state.getAll(targetKey))
    const owners = await loadAll(work, { ...ALL_ROWS, ...dependentsOf(reference) }, keys)
    orphans = orphans.filter((_, index) => owners[index]?.length === 0)
  }
  return orphans
}

/** The row held the key to its owner and has unset it, with no other owner to take that one's place. */
function leftItsOwner({ model }: UnitOfWork, { row, before }: Edit): boolean {
  if (!before || row.deleted) return false
  const owners = associationsFrom(model, row.leaf).flatMap(({ reference, ownedByTarget }) =>
    ownedByTarget ? [reference] : [],
  )
  const left = owners.filter((reference) => foreignKeyOf(reference, before))
  if (left.length === 0 || owners.some((reference) => foreignKeyOf(reference, row.state))) return false
  // A link or a `oneOf` may have been turned to another type. One that must be set is left for its rule to refuse.
  return !navigationsOf(row.leaf).some(
    (navigation) =>
      isForward(navigation) &&
      firstHops(navigation).some(({ reference }) => left.includes(reference)) &&
      (navigation.required || firstHops(navigation).some(({ reference }) => foreignKeyOf(reference, row.state))),
  )
}

/** An orphan with `softDelete` was only marked, and must not come back as one. */
async function refuseRestoredOrphans(work: UnitOfWork, edits: readonly Edit[]): Promise<void> {
  const restored = edits.filter(({ row, before, after }) => {
    if (!before || before.isLive || !after?.isLive || row.deleted) return false
    const owners = associationsFrom(work.model, row.leaf).filter(({ ownedByTarget }) => ownedByTarget)
    const isOwned = owners.length > 0 || associationsTo(work.model, row.leaf).some(({ ownsTarget }) => ownsTarget)
    return (
      isOwned &&
      !hasParent(
        row,
        owners.map(({ reference }) => reference),
      )
    )
  })
  for (const ofRoot of groupBy(restored, ({ row }) => row.leaf.root).values()) {
    const [orphan] = await withoutOwners(
      work,
      ofRoot.map(({ row }) => row),
    )
    if (orphan)
      throw writeError(
        'RULE_VIOLATION',
        { type: orphan.leaf, path: orphan.path },
        `This ${publicTypeName(orphan.leaf)} has no owner, so it cannot be restored. Create a new one in its owner.`,
      )
  }
}

/** It points at an owner or, by a link or `oneOf` that could lead to one, at something else. */
function hasParent({ leaf, state }: TrackedRow, owners: readonly Reference[]): boolean {
  const alternatives = navigationsOf(leaf)
    .filter(
      (navigation) =>
        isForward(navigation) && firstHops(navigation).some(({ reference }) => owners.includes(reference)),
    )
    .flatMap((navigation) => firstHops(navigation).map(({ reference }) => reference))
  return [...owners, ...alternatives].some((reference) => foreignKeyOf(reference, state))
}
