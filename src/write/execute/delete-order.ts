// Takes rows out of their tables, in an order that the foreign keys allow.

import { groupBy } from '../../model/collections.ts'
import type { Entity, Table } from '../../model/types.ts'
import { waitForAll } from '../../read/plan/run.ts'
import { nullForeignKey } from '../changes/foreign-key-values.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { goesWithRoot } from '../plan/referential-actions.ts'
import { storeBatch } from './batch.ts'
import type { DeleteGraph, Deletion, DependentRow } from './delete-graph.ts'
import { deleteRows, selectByKey } from './statements.ts'
import type { UnitOfWork } from './unit-of-work.ts'
import { updateParts } from './update-parts.ts'

/** Each layer takes a statement, so a longer chain within one hierarchy is cut apart instead. */
const MAX_LAYERS = 16

/**
 * Dependents go before their targets; a cycle is first cut where it is nullable. Gives the rows in that order, and
 * those of them that the database did not delete. It records nothing.
 */
export async function deleteInOrder(
  work: UnitOfWork,
  { deletions, dependents }: DeleteGraph,
): Promise<{ order: TrackedRow[]; survivors: Set<TrackedRow> }> {
  const left = new Map(deletions)
  const order: TrackedRow[] = []
  const survivors = new Set<TrackedRow>()
  let edges = dependents.filter(
    ({ row, target, step }) =>
      row !== target.row && left.has(row) && left.has(target.row) && work.schema.constraintOf(step.association),
  )
  for (let layers = 0; left.size > 0; layers++) {
    const awaited = new Set(edges.map(({ target }) => target.row))
    const free = [...left.values()].filter(({ row }) => !awaited.has(row))
    const isInTheWay = ({ row, target }: DependentRow): boolean =>
      free.length === 0 || (layers === MAX_LAYERS && row.leaf.root === target.row.leaf.root)
    const cuts = new Set(
      edges.filter((edge) => isInTheWay(edge) && (isHarmless(edge) || nullForeignKey(edge.step.association.reference))),
    )
    if (cuts.size > 0)
      await unsetKeys(
        work,
        [...cuts].filter((edge) => !isHarmless(edge)),
      )
    else {
      const layer = free.length > 0 ? free : [...left.values()]
      for (const row of await deleteLayer(work, layer)) survivors.add(row)
      for (const { row } of layer) {
        left.delete(row)
        order.push(row)
      }
    }
    edges = edges.filter((edge) => left.has(edge.row) && !cuts.has(edge))
  }
  return { order, survivors }
}

/** The database deals with the dependent by itself, so the two rows may go in either order. */
const isHarmless = ({ step }: DependentRow): boolean => step.byDatabase && step.action !== 'restrict'

async function unsetKeys(work: UnitOfWork, edges: readonly DependentRow[]): Promise<void> {
  const updates = edges.map(({ row, step }) => {
    const values = nullForeignKey(step.association.reference) ?? new Map()
    return { row, state: row.state.with(values), columns: new Set(values.keys()), path: '' }
  })
  await updateParts(work, updates)
}

async function deleteLayer(work: UnitOfWork, layer: readonly Deletion[]): Promise<TrackedRow[]> {
  const { schema, operation } = work
  const tablesOf = (leaf: Entity): readonly Table[] => (goesWithRoot(schema, leaf) ? [leaf.root.table] : leaf.tables)
  // Of a row that is known to stay, not even a part may go.
  const isLeftAlone = ({ row }: Deletion): boolean =>
    tablesOf(row.leaf).length > 1 && operation.retry.undeletable.has(row.state.id)
  const named = layer.filter(({ byDatabase }) => !byDatabase)
  const writes = named
    .filter((deletion) => !isLeftAlone(deletion))
    .map((deletion) => ({ ...deletion, state: deletion.row.state }))
  const survivors = await storeBatch(work, writes, (batch) =>
    deleteParts(
      work,
      batch.map(({ row }) => row),
      tablesOf,
    ),
  )
  return [...survivors, ...named.filter(isLeftAlone).map(({ row }) => row)]
}

/** Subtypes' tables go before their bases'. Gives the rows of which some part is still there. */
export async function deleteParts(
  work: UnitOfWork,
  rows: readonly TrackedRow[],
  tablesOf: (leaf: Entity) => readonly Table[],
): Promise<TrackedRow[]> {
  const parts = rows.flatMap((row) => tablesOf(row.leaf).map((table) => ({ table, row })))
  const survivors = await waitForAll(
    [...groupBy(parts, ({ table }) => table)].reverse().map(async ([table, inTable]) => {
      const returned = await deleteRows(
        work,
        table,
        inTable.map(({ row }) => row.state.key),
      )
      if (returned.length === inTable.length) return []
      // A row that did not come back may be gone all the same, by a cascade or a rule.
      const stored = await selectByKey(
        work,
        table,
        inTable.map(({ row }) => row.state.key),
      )
      return inTable.filter((_, index) => stored[index]).map(({ row }) => row)
    }),
  )
  return [...new Set(survivors.flat())]
}
