// `temporal`: a new period closes the open one, and no two overlap.

import { scalarType } from '../../db/values.ts'
import { affects, type Edit } from '../changes/change.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { compareValues } from '../constraints/validation.ts'
import { fieldNames, isPublicColumn, publicTypeName, writeError } from '../errors.ts'
import { type ListKey, listKeyOf, loadLists } from '../execute/lists.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import { type Update, updateAll } from '../execute/update.ts'
import type { InvariantOf } from '../plan/invariants.ts'

type Periods = InvariantOf<'periods'>

const compare = (left: unknown, right: unknown): number => compareValues(scalarType('DateTime'), left, right)

export async function closePeriods(work: UnitOfWork, periods: Periods, edits: readonly Edit[]): Promise<void> {
  const { hop, from, to } = periods
  const { reference, target } = hop
  const lists = new Map<string, ListKey>()
  const written = new Set<TrackedRow>()
  const arrived = new Set<TrackedRow>()
  for (const edit of edits) {
    const list = listKeyOf(work, reference, target, edit.after)
    if (!list || !affects(edit, [from, ...(to ? [to] : []), ...reference.columns])) continue
    lists.set(list.hash, list)
    written.add(edit.row)
    if (!edit.before?.isLive || listKeyOf(work, reference, target, edit.before)?.hash !== list.hash)
      arrived.add(edit.row)
  }
  if (lists.size === 0) return
  const timelines = await loadLists(work, reference, target, [...lists.values()])
  await updateAll(
    work,
    timelines.flatMap((rows) => closingsIn(work, periods, rows, { written, arrived })),
  )
}

/** Only the rows that were written are held to the rules, so that older faults do not bar every write. */
function closingsIn(
  work: UnitOfWork,
  periods: Periods,
  rows: readonly TrackedRow[],
  { written, arrived }: { readonly written: ReadonlySet<TrackedRow>; readonly arrived: ReadonlySet<TrackedRow> },
): Update[] {
  const { from, to } = periods
  const startOf = (row: TrackedRow): unknown => row.state.get(from)
  const timeline = rows
    .filter((row) => row.state.isLive && startOf(row) !== null)
    .sort((a, b) => compare(startOf(a), startOf(b)))
  const closings: Update[] = []
  // Of the periods so far, the one that ends last; an open one never ends.
  let longest: { row: TrackedRow; end: unknown } | undefined
  for (const [index, row] of timeline.entries()) {
    const refuse = (problem: string): Error => violation(work, periods, row, row.path || longest?.row.path, problem)
    const next = timeline[index + 1]
    let end: unknown = (to ? row.state.get(to) : undefined) ?? null
    if (end === null && next && (!to || arrived.has(next))) {
      end = startOf(next)
      if (compare(end, startOf(row)) === 0 && (written.has(row) || written.has(next)))
        throw refuse('starts at the same time as another')
      if (to) closings.push({ row, values: new Map([[to, end]]), cause: 'derived' })
    } else if (end !== null && written.has(row) && compare(end, startOf(row)) <= 0)
      throw refuse('must end after it starts')
    const overlaps = longest && (longest.end === null || compare(longest.end, startOf(row)) > 0)
    if (longest && overlaps && (written.has(row) || written.has(longest.row))) throw refuse('overlaps another')
    if (!longest || (longest.end !== null && (end === null || compare(end, longest.end) > 0))) longest = { row, end }
  }
  return closings
}

function violation(
  { model }: UnitOfWork,
  { current, from }: Periods,
  { leaf, state }: TrackedRow,
  path: string | undefined,
  problem: string,
): Error {
  // The caller need not be one who may read that row.
  const subject =
    !model.hasAccessRules && isPublicColumn(leaf, from)
      ? `The ${leaf.name} from ${state.get(from)}`
      : `One ${publicTypeName(leaf)}`
  const name = current.hidden || current.owner.hidden ? 'of them' : current.name
  return writeError(
    'RULE_VIOLATION',
    { type: leaf, field: fieldNames(leaf, [from]), path },
    `${subject} ${problem}. Each ${publicTypeName(current.owner)} has one ${name} at a time.`,
  )
}
