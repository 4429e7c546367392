// What one caller may learn from each entry of the log.

import { cached, groupBy } from '../../model/collections.ts'
import type { Entity, Field } from '../../model/types.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { Snapshot } from '../../write/changes/snapshot.ts'
import { sameValues } from '../../write/changes/snapshot.ts'
import type { ChangeLog, LogEntry } from '../log/change-log.ts'
import { fieldsWithReadRules, readRuleColumns } from './past-rules.ts'
import { allowedRows, type CurrentRow, evaluatePastAccess, findCurrentRows, type PastAccess } from './read-access.ts'

export interface VisibleEvent {
  readonly entry: LogEntry
  /** The caller may read the row now, and so its events. */
  readonly isReadable: boolean
  /** The caller may also see the values that a deleted row had. */
  readonly showsDeletedValues: boolean
  /** The caller could read the row before this event and cannot after it, so to them it is a delete. */
  readonly endsAccess: boolean
  mayRead(state: Snapshot, field: Field): boolean
}

const statesOf = ({ before, after }: LogEntry): Snapshot[] => [before, after].filter((state) => state !== undefined)

const UNRESTRICTED: PastAccess = () => true

/** The number of statements depends on the types among the entries, and not on how many entries there are. */
export async function visibleEvents(
  log: ChangeLog,
  context: OperationContext,
  entries: readonly LogEntry[],
  withDeleted: boolean,
): Promise<VisibleEvent[]> {
  const allowsAll = cached((leaf: Entity) => ({
    read: allowedRows(log.model, context, leaf, 'read') === 'all',
    delete: allowedRows(log.model, context, leaf, 'delete') === 'all',
  }))
  /** The caller may see every row of the type, deleted ones too, so the row need not be looked up. */
  const isAlwaysReadable = (entry: LogEntry): boolean =>
    statesOf(entry).every(({ leaf }) => allowsAll(leaf).read && (allowsAll(leaf).delete || entry.passesLogRule))
  const restricted = entries.filter(
    (entry) => !isAlwaysReadable(entry) || statesOf(entry).some(({ leaf }) => fieldsWithReadRules(leaf).length > 0),
  )
  const currentRows = await currentRowsOf(log, context, restricted, withDeleted)
  const pastAccess = await evaluatePastAccess(log, context, restricted.flatMap(statesOf))
  const accessTo = (state: Snapshot): PastAccess => pastAccess.get(state) ?? UNRESTRICTED
  const wasReadable = (state: Snapshot | undefined): boolean => !!state?.isLive && accessTo(state)('certainly')

  return entries.map((entry): VisibleEvent => {
    const row = currentRows.get(entry)
    const { before, after, passesLogRule } = entry
    // Only a caller who may read the log itself is told of a row that they merely might have been able to read.
    const mayHaveLostAccess =
      passesLogRule && !!before?.isLive && accessTo(before)('possibly') && changesRuleInputs(log, before, after)
    return {
      entry,
      isReadable: !!row || isAlwaysReadable(entry),
      showsDeletedValues: passesLogRule && isAlwaysReadable(entry),
      endsAccess: (wasReadable(before) || mayHaveLostAccess) && !wasReadable(after),
      mayRead(state, field) {
        const couldRead = accessTo(state)
        if (row && hasField(row.leaf, field)) return !row.deniedFields.has(field) && couldRead('possibly', field)
        // The row is gone, or has been converted: only the rules of the type that it had can tell.
        return couldRead('certainly') && couldRead('certainly', field)
      },
    }
  })
}

const hasField = (leaf: Entity, { owner }: Field): boolean => owner.leaves.includes(leaf)

/** The event deleted or converted the row, or changed a column that its read rules use. */
function changesRuleInputs({ model }: ChangeLog, before: Snapshot, after: Snapshot | undefined): boolean {
  if (!after?.isLive || after.leaf !== before.leaf) return true
  const columns = readRuleColumns(model, before.leaf)
  return !sameValues(before.getAll(columns), after.getAll(columns))
}

/** The row that each entry is about, where it is still there and the caller may read it. */
async function currentRowsOf(
  log: ChangeLog,
  context: OperationContext,
  entries: readonly LogEntry[],
  withDeleted: boolean,
): Promise<Map<LogEntry, CurrentRow>> {
  const byKey = new Map<string, CurrentRow>()
  for (const [root, ofRoot] of groupBy(entries, ({ address }) => address.root)) {
    const keys = new Map(ofRoot.map(({ key, address }) => [key, address.key]))
    const search = { entity: root, fields: root.identity, withDeleted }
    const found = await findCurrentRows(log, context, search, [...keys.values()])
    for (const [index, key] of [...keys.keys()].entries()) if (found[index]) byKey.set(key, found[index])
  }
  if (byKey.size === 0) return new Map()
  // A key can be used again, so an entry may be about an earlier row. This is read after the rows, so that the
  // log has the CREATE event of each row that was found.
  let from = itemAt(entries, 0).id
  for (const { id } of entries) if (id < from) from = id
  const former = await log.lastOfFormerRows(context, [...byKey.keys()], from)
  return new Map(
    entries.flatMap((entry) => {
      const row = byKey.get(entry.key)
      return row && entry.id > (former.get(entry.key) ?? 0n) ? [[entry, row]] : []
    }),
  )
}
