import { groupBy } from '../../model/collections.ts'
import type { Column } from '../../model/types.ts'
import { namesOf, refusal } from '../errors.ts'
import { pointersTo } from '../pointer-index.ts'
import { home, type Snapshot, type Stored, sameValues, type Values } from '../stored.ts'
import type { Work } from '../work.ts'
import { adapt } from './adapt.ts'
import { plainDefault } from './defaults.ts'
import { loadAll } from './load.ts'
import { EVERYTHING, holders } from './search.ts'
import { sealRows } from './statements.ts'
import type { Planned, Update } from './update.ts'
import { refuseImmutable } from './update.ts'

interface Followers {
  /** The database changes these by itself. */
  readonly cascaded: { row: Stored; state: Snapshot; values: Values }[]
  readonly updates: Update[]
  readonly seen: Set<Stored>
}

/** What becomes of the rows that point at a key that changes. They must be found before it does. */
export async function followKeys(
  work: Work,
  planned: readonly Pick<Planned, 'row' | 'state' | 'place'>[],
  found: Followers = { cascaded: [], updates: [], seen: new Set() },
): Promise<Followers> {
  const moved = planned.flatMap((item) =>
    pointersTo(work.model, item.row.leaf).flatMap((pointer) => {
      const { references } = pointer.reference
      return sameValues(item.row.now.getAll(references), item.state.getAll(references)) ? [] : [{ ...item, pointer }]
    }),
  )
  for (const [{ reference, constrained, safe }, targets] of groupBy(moved, ({ pointer }) => pointer)) {
    const { columns, references, onUpdate, dependent } = reference
    await sealRows(
      work,
      safe ? (references[0] as Column).table : reference.target.root.table,
      targets.map(({ row }) => row.now.key),
    )
    const lists = await loadAll(
      work,
      { ...EVERYTHING, ...holders(reference), lock: 'update' },
      targets.map(({ row }) => row.now.getAll(references)),
    )
    const next = targets.flatMap(({ state, place }, index) =>
      (lists[index] ?? []).map((row) => {
        if (onUpdate === 'Restrict' || onUpdate === 'NoAction') {
          const field = namesOf(state.leaf, references)
          throw refusal(
            'FOREIGN_KEY_VIOLATION',
            { type: state.leaf, field, place },
            `${state.leaf.name}.${field} cannot change while ${dependent.name} rows point at it.`,
          )
        }
        const follow = (column: Column, at: number): unknown =>
          onUpdate === 'Cascade'
            ? adapt(work, column, state.get(references[at] as Column))
            : onUpdate === 'SetDefault'
              ? plainDefault(work, column)
              : null
        const values = new Map(columns.map((column, at) => [home(row.leaf, column), follow(column, at) ?? null]))
        refuseImmutable(row, columns, place)
        return { row, values, state: row.now.with(values), place }
      }),
    )
    for (const { row, values, state, place } of next) {
      if (constrained) found.cascaded.push({ row, values, state })
      found.updates.push({ row, values, place })
    }
    const unseen = next.filter(({ row }) => !found.seen.has(row))
    for (const { row } of unseen) found.seen.add(row)
    if (constrained) await followKeys(work, unseen, found)
  }
  return found
}
