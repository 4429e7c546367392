// Reads the log forward, for one caller and some types.
import { sizeLimitError } from '../../db/errors.ts'
import type { Entity } from '../../model/types.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { type ChangeEvent, toEvent } from '../event.ts'
import type { ChangeLog, EntryFilter, LogEntry } from '../log/change-log.ts'
import { checkCursor } from '../log/cursor.ts'
import { visibleEvents } from '../visibility/events.ts'
import { mayBeVisible } from '../visibility/prefilter.ts'
import { allowedRows } from '../visibility/read-access.ts'
import { Pager } from './pager.ts'

const LARGEST_PAGE = 1000
/** Each adds its rules' tables to one statement. */
const MAX_FILTERED_TYPES = 50

export interface ScanResult {
  readonly events: ChangeEvent[]
  /** The last id that was looked at, unless the log came to its end first. */
  readonly lastScanned: bigint | undefined
}

/**
 * Looks at one page. Without `after`, from the oldest entry that is kept. With `skipsHidden`, the database passes over
 * the entries that are not for this caller, so the page may span any part of the log.
 */
export async function scanOnce(
  pager: Pager,
  context: OperationContext,
  leaves: readonly Entity[],
  after: bigint | undefined,
  skipsHidden = false,
): Promise<ScanResult> {
  const { log } = pager
  const readable = leaves.filter((leaf) => allowedRows(log.model, context, leaf, 'read') !== 'none')
  // A conversion is logged under the row's new type, which may be any of its hierarchy.
  const searched = [...new Set(readable.flatMap(({ root }) => root.leaves))]
  const filter = skipsHidden ? visibilityFilter(log, context, searched) : undefined
  const { entries, lastScanned } = await pager.read(context, after ?? 0n, searched, filter)
  // Checked after the page, since the log may have been pruned just before that was read.
  if (after !== undefined && entries[0]?.id !== after + 1n) checkCursor(after, await log.extent(context))
  const isWanted = (leaf: Entity): boolean => leaves.includes(leaf)
  const relevant = entries.filter((entry) => !staysDeleted(entry) && concerns(entry, isWanted))
  const visibleEntries = await visibleEvents(log, context, relevant, false)
  return { events: visibleEntries.flatMap((visible) => toEvent(visible, isWanted) ?? []), lastScanned }
}

function visibilityFilter(
  log: ChangeLog,
  context: OperationContext,
  leaves: readonly Entity[],
): EntryFilter | undefined {
  const restricted = leaves.filter((leaf) => allowedRows(log.model, context, leaf, 'read') !== 'all')
  if (restricted.length === 0 || restricted.length > MAX_FILTERED_TYPES) return undefined
  return { name: identityKey(restricted), condition: (entry) => mayBeVisible(log, entry, restricted) }
}

/** A client would bring back a soft-deleted row if it were told that its position, rollup or key had changed. */
const staysDeleted = ({ before, after }: LogEntry): boolean => !!after && !after.isLive && !before?.isLive

const concerns = ({ before, after }: LogEntry, isWanted: (leaf: Entity) => boolean): boolean =>
  [before, after].some((state) => state && isWanted(state.leaf))

/** Gives fewer than `count` only at the end of the log, however many entries the caller may not see. */
export async function scanLog(
  log: ChangeLog,
  context: OperationContext,
  leaves: readonly Entity[],
  after: bigint | undefined,
  count: number,
): Promise<ChangeEvent[]> {
  const events: ChangeEvent[] = []
  const pager = new Pager(log, count, LARGEST_PAGE)
  // Only what is kept counts toward the operation's bytes, so that other people's events never use them up.
  const budget = context.options.deadline?.budget
  let position = after
  do {
    // Most calls end with their first page, which is spared the larger statement.
    const found = await scanOnce(pager, context, leaves, position, position !== after)
    for (const event of found.events.slice(0, count - events.length)) {
      events.push(event)
      if (budget) budget.bytes -= event.entry.bytes
    }
    if (budget && budget.bytes < 0) throw sizeLimitError()
    position = found.lastScanned
  } while (events.length < count && position !== undefined)
  return events
}
