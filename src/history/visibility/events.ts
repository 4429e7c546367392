// What one caller may learn from each entry of the log.

import { groupBy } from '../../model/collections.ts'
import type { Entity, Field } from '../../model/types.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import { type Snapshot, sameValues } from '../../write/stored.ts'
import type { ChangeLog, LogEntry } from '../log/change-log.ts'
import { columnsJudged, fieldsWithReadRules } from './past-rules.ts'
import { judgePast, judgePresent, type Present, reach, type Verdict } from './read-access.ts'

export interface VisibleEvent {
  readonly entry: LogEntry
  /** The caller may read the row, and so its events. */
  readonly isOpen: boolean
  /** The caller may also see the values that a delete took away. */
  readonly showsDeleted: boolean
  /** This event took the row out of the caller's reach. */
  readonly isExit: boolean
  mayRead(state: Snapshot, field: Field): boolean
}

const statesOf = ({ before, after }: LogEntry): Snapshot[] => [before, after].filter((state) => state !== undefined)

/** The number of statements follows the types among the entries. */
export async function visibleEvents(
  log: ChangeLog,
  context: OperationContext,
  entries: readonly LogEntry[],
  withDeleted: boolean,
): Promise<VisibleEvent[]> {
  const { model } = log
  const keepers = new Map<Entity, { reads: boolean; deletes: boolean }>()
  /** The caller could see the row whatever became of it, so it need not be there now. */
  const keeps = (entry: LogEntry): boolean =>
    statesOf(entry).every(({ leaf }) => {
      const may = keepers.get(leaf) ?? {
        reads: reach(model, context, leaf, 'read') === 'all',
        deletes: reach(model, context, leaf, 'delete') === 'all',
      }
      keepers.set(leaf, may)
      return may.reads && (may.deletes || entry.admitted)
    })
  const doubtful = entries.filter(
    (entry) => !keeps(entry) || statesOf(entry).some(({ leaf }) => fieldsWithReadRules(leaf).length > 0),
  )
  const rows = await presentRows(log, context, doubtful, withDeleted)
  const verdicts = await judgePast(log, context, doubtful.flatMap(statesOf))
  const verdictOn = (state: Snapshot): Verdict => verdicts.get(state) ?? (() => true)

  return entries.map((entry): VisibleEvent => {
    const row = rows.get(entry)
    const { before, after, admitted } = entry
    const held = (state: Snapshot | undefined): boolean => !!state?.isLive && verdictOn(state)('surely')
    const mayHaveLeft = admitted && !!before?.isLive && verdictOn(before)('maybe') && bearsOnRules(log, before, after)
    return {
      entry,
      isOpen: !!row || keeps(entry),
      showsDeleted: admitted && keeps(entry),
      isExit: (held(before) || mayHaveLeft) && !held(after),
      mayRead(state, field) {
        const verdict = verdictOn(state)
        const isStillThere = !!row && hasField(row.leaf, field)
        if (isStillThere) return !row.refused.has(field) && verdict('maybe', field)
        // The row is gone, or has been converted: only the rules of the type that it had can tell.
        return verdict('surely') && verdict('surely', field)
      },
    }
  })
}

const hasField = (leaf: Entity, { owner }: Field): boolean => owner.leaves.includes(leaf)

function bearsOnRules({ model }: ChangeLog, before: Snapshot, after: Snapshot | undefined): boolean {
  if (!after?.isLive || after.leaf !== before.leaf) return true
  const columns = columnsJudged(model, before.leaf)
  return !sameValues(before.getAll(columns), after.getAll(columns))
}

/** The row that each entry is about, where it is still there and the caller may read it. */
async function presentRows(
  log: ChangeLog,
  context: OperationContext,
  entries: readonly LogEntry[],
  withDeleted: boolean,
): Promise<Map<LogEntry, Present>> {
  const byKey = new Map<string, Present>()
  for (const [root, ofRoot] of groupBy(entries, ({ address }) => address.root)) {
    const keys = new Map(ofRoot.map(({ key, address }) => [key, address.key]))
    const search = { entity: root, fields: root.identity, withDeleted }
    const found = await judgePresent(log, context, search, [...keys.values()])
    for (const [place, key] of [...keys.keys()].entries()) if (found[place]) byKey.set(key, found[place])
  }
  if (byKey.size === 0) return new Map()
  // Asked after the rows, so that it knows of the birth of each row that was found.
  let from = (entries[0] as LogEntry).id
  for (const { id } of entries) if (id < from) from = id
  const former = await log.lastOfFormerRows(context, [...byKey.keys()], from)
  return new Map(
    entries.flatMap((entry) => {
      const row = byKey.get(entry.key)
      return row && entry.id > (former.get(entry.key) ?? 0n) ? [[entry, row]] : []
    }),
  )
}
