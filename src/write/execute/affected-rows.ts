// From a change to a row that a rule or rollup reads, back to the rows whose rule or rollup it is.

import type { Entity } from '../../model/types.ts'
import { sourceColumns } from '../../sql/join/hops.ts'
import { affects, type Edit } from '../changes/change.ts'
import { foreignKeyOf } from '../changes/foreign-key-values.ts'
import type { Snapshot } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { isA } from '../plan/columns.ts'
import type { Dependency, DependencyEdge } from '../plan/dependencies.ts'
import { loadAll, lockParents } from './load.ts'
import { ALL_ROWS } from './search.ts'
import type { UnitOfWork } from './unit-of-work.ts'

const statesOf = ({ before, after }: Edit, entity: Entity): Snapshot[] =>
  [before, after].flatMap((state) => (state && isA(state.leaf, entity) ? [state] : []))

export const isAffected = (node: Dependency, edit: Edit): boolean =>
  statesOf(edit, node.entity).length > 0 && affects(edit, node.columns)

/** The rows at the root of the dependencies for which the edits changed something further out. */
export async function rowsDependingOn(
  work: UnitOfWork,
  root: Dependency,
  edits: readonly Edit[],
  lock: boolean,
): Promise<Set<TrackedRow>> {
  const found = new Set<TrackedRow>()
  for (const node of root.descendants) {
    let states = edits.filter((edit) => isAffected(node, edit)).flatMap((edit) => statesOf(edit, node.entity))
    for (let { edge } = node; edge && states.length > 0; edge = edge.from.edge) {
      const rows = await walkBack(work, edge, states, lock && edge.from === root)
      states = [...rows].map(({ state }) => state)
      if (edge.from === root) for (const row of rows) if (isA(row.leaf, root.entity)) found.add(row)
    }
  }
  return found
}

async function walkBack(
  work: UnitOfWork,
  { hop, repeats }: DependencyEdge,
  states: readonly Snapshot[],
  lock: boolean,
): Promise<Set<TrackedRow>> {
  const { reference, forward } = hop
  const side = forward ? { entity: reference.dependent, tag: reference.tag } : { entity: reference.target }
  const search = { ...ALL_ROWS, ...side, columns: sourceColumns(hop) }
  const found = new Set<TrackedRow>()
  for (let wave = states; wave.length > 0; ) {
    const keys = wave.flatMap((state) => {
      const key = forward ? state.getAll(reference.references) : foreignKeyOf(reference, state)
      return key ? [key] : []
    })
    const lists = await (lock ? lockParents(work, hop.target, search, keys) : loadAll(work, search, keys))
    const fresh = new Set([...new Set(lists)].flat().filter((row) => !found.has(row)))
    for (const row of fresh) found.add(row)
    wave = repeats ? [...fresh].map(({ state }) => state) : []
  }
  return found
}
