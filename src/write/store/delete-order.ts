// Takes doomed rows out of their tables, in an order that foreign keys allow.

import { groupBy } from '../../model/collections.ts'
import type { Column, Entity, Table } from '../../model/types.ts'
import { clearing } from '../pointers.ts'
import type { Stored } from '../stored.ts'
import type { Work } from '../work.ts'
import type { Edge, Removal } from './delete.ts'
import { storeBatch } from './failure.ts'
import { deleteRows } from './statements.ts'
import { updateParts } from './update.ts'

/** Each layer takes a statement, so a longer chain within one hierarchy is cut apart instead. */
const MAX_LAYERS = 16

/** Holders before their targets, since a foreign key need not cascade; a cycle is first cut where it is nullable. */
export async function removeInOrder(
  work: Work,
  doomed: ReadonlyMap<Stored, Removal>,
  edges: readonly Edge[],
): Promise<void> {
  const left = new Set(doomed.values())
  let pending = edges
  for (let layers = 0; left.size > 0; layers++) {
    const awaited = new Set(pending.map(({ target }) => target.row))
    const free = [...left].filter(({ row }) => !awaited.has(row))
    const isInTheWay = ({ holder, target }: Edge): boolean =>
      free.length === 0 || (layers === MAX_LAYERS && holder.leaf.root === target.row.leaf.root)
    const cuts = pending.filter((edge) => isInTheWay(edge) && clearing(edge.pointer.reference))
    if (cuts.length > 0) {
      const cleared = cuts.map(({ holder: row, pointer }) => {
        const values = clearing(pointer.reference) as Map<Column, unknown>
        return { row, state: row.now.with(values), columns: [...values.keys()], place: '' }
      })
      await updateParts(work, cleared)
    } else {
      const layer = free.length > 0 ? free : [...left]
      await storeBatch(
        work,
        layer.map((removal) => ({ ...removal, state: removal.row.now })),
        async (batch) => {
          await deleteParts(
            work,
            batch.map(({ row }) => row),
            (leaf) => leaf.tables,
          )
          for (const { row } of batch) work.record(row, undefined)
        },
      )
      for (const removal of layer) left.delete(removal)
    }
    const cut = new Set(cuts)
    pending = pending.filter((edge) => !edge.holder.deleted && !cut.has(edge))
  }
}

/** Subtypes' tables before their bases'. */
export async function deleteParts(
  work: Work,
  rows: readonly Stored[],
  tablesOf: (leaf: Entity) => readonly Table[],
): Promise<void> {
  const parts = rows.flatMap((row) => tablesOf(row.leaf).map((table) => ({ table, key: row.now.key })))
  for (const [table, inTable] of [...groupBy(parts, (part) => part.table)].reverse()) {
    await deleteRows(
      work,
      table,
      inTable.map(({ key }) => key),
    )
  }
}
