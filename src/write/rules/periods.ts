// `temporal`: a new period closes the open one, and no two overlap.

import { scalarType } from '../../db/values.ts'
import { cached } from '../../model/collections.ts'
import type { Model, Navigation, Route } from '../../model/types.ts'
import { affects, type Edit } from '../changes.ts'
import { namesOf, refusal } from '../errors.ts'
import { allNavigations } from '../facts.ts'
import { compareValues } from '../input/value.ts'
import { type Update, updateAll } from '../store/update.ts'
import type { Stored } from '../stored.ts'
import type { Work } from '../work.ts'
import { holdLists, listKeyOf } from './lists.ts'

type Period = NonNullable<Route['period']>

const timelinesOf = cached((model: Model): { navigation: Navigation; route: Route; period: Period }[] =>
  allNavigations(model).flatMap((navigation) =>
    navigation.routes.flatMap((route) => (route.period ? [{ navigation, route, period: route.period }] : [])),
  ),
)

const compare = (left: unknown, right: unknown): number => compareValues(scalarType('DateTime'), left, right)

export async function keepPeriods(work: Work, edits: readonly Edit[]): Promise<void> {
  for (const { navigation, route, period } of timelinesOf(work.model)) {
    const [hop] = route.hops
    const { from, to } = period
    const changed = edits.filter(
      (edit) => listKeyOf(hop, edit.after) && affects(edit, [from, ...(to ? [to] : []), ...hop.reference.columns]),
    )
    if (changed.length === 0) continue
    const touched = new Set(changed.map(({ row }) => row))
    const arrived = new Set(
      changed
        .filter(({ before, after }) => !before?.isLive || listKeyOf(hop, before) !== listKeyOf(hop, after))
        .map(({ row }) => row),
    )
    const closings: Update[] = []

    for (const rows of await holdLists(work, hop, [
      ...new Set(changed.map(({ after }) => listKeyOf(hop, after) as string)),
    ])) {
      const startOf = (row: Stored): unknown => row.now.get(from)
      const timeline = rows
        .filter((row) => row.now.isLive && startOf(row) !== null)
        .sort((a, b) => compare(startOf(a), startOf(b)))
      // Of the periods so far, the one that ends last; an open one never ends.
      let longest: { row: Stored; end: unknown } | undefined
      for (const [index, row] of timeline.entries()) {
        // The caller need not be one who may read that row.
        const subject = work.model.guarded ? `One ${row.leaf.name}` : `The ${row.leaf.name} from ${startOf(row)}`
        const refuse = (problem: string): Error =>
          refusal(
            'RULE_VIOLATION',
            { type: row.leaf, field: namesOf(row.leaf, [from]), place: row.place || longest?.row.place },
            `${subject} ${problem}. Each ${navigation.owner.name} has one ${navigation.name} at a time.`,
          )
        const next = timeline[index + 1]
        let end: unknown = (to ? row.now.get(to) : undefined) ?? null
        if (end === null && next && (!to || arrived.has(next))) {
          end = startOf(next)
          if (compare(end, startOf(row)) === 0 && (touched.has(row) || touched.has(next)))
            throw refuse('starts at the same time as another')
          if (to) closings.push({ row, values: new Map([[to, end]]), place: '' })
        } else if (end !== null && touched.has(row) && compare(end, startOf(row)) <= 0)
          throw refuse('must end after it starts')

        const overlaps = longest && (longest.end === null || compare(longest.end, startOf(row)) > 0)
        if (longest && overlaps && (touched.has(row) || touched.has(longest.row))) throw refuse('overlaps another')
        if (!longest || (longest.end !== null && (end === null || compare(end, longest.end) > 0)))
          longest = { row, end }
      }
    }
    await updateAll(work, closings)
  }
}
