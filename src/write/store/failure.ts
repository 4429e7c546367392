// From a statement that the database refused, to the one row at fault and an error in the API's words.

import { apiErrorCause } from '../../db/prisma/adapter.ts'
import type { ApiError } from '../../model/errors.ts'
import type { Column } from '../../model/types.ts'
import { type Culprit, namesOf, refusal, TryAgain } from '../errors.ts'
import { isComplete, type Snapshot, type Stored } from '../stored.ts'
import type { Work } from '../work.ts'
import type { Kind } from './classify.ts'
import { classify } from './classify.ts'
import { loadAll } from './load.ts'
import { EVERYTHING } from './search.ts'

/** One row's part in a batch. */
export interface Attempt {
  /** As it is to be stored; for a delete, as it stands. */
  readonly state: Snapshot
  readonly row?: Stored
  readonly place: string
  /** It is inserted because it was not found, so another transaction may be inserting it too. */
  readonly racing?: boolean
}

/** Racing inserts see the winner's row on their next attempt; only a row that they cannot see keeps failing them. */
const RACING_ATTEMPTS = 4

/** Where statements are round trips, a first attempt leaves out those that only serve to explain a failure. */
export const isCareful = ({ operation, dialect }: Work): boolean =>
  operation.attempt > 0 || dialect.writing.singleWriter

/**
 * Stores a batch. If the database refuses it, its halves are stored in turn, down to the row at fault. That takes a
 * savepoint, so in an attempt that is not careful a failure starts the operation again.
 */
export async function storeBatch<Item extends Attempt>(
  work: Work,
  items: readonly Item[],
  store: (items: readonly Item[]) => Promise<void>,
): Promise<void> {
  if (items.length === 0) return
  const { context } = work.operation
  const careful = isCareful(work)
  const control = (text: string): Promise<unknown> => context.db.query(text, [])
  if (careful) await control('SAVEPOINT batch')
  try {
    await store(items)
    if (careful) await control('RELEASE batch')
  } catch (error) {
    const kind = error instanceof Duplicate ? 'unique' : classify(error)
    if (!kind || kind === 'conflict' || kind === 'locked') throw apiErrorCause(error) ?? error
    if (!careful) throw new TryAgain()
    await control('ROLLBACK TO batch')
    await control('RELEASE batch')
    const half = items.length >> 1
    if (half === 0) throw await explain(work, items[0] as Item, kind)
    await storeBatch(work, items.slice(0, half), store)
    await storeBatch(work, items.slice(half), store)
  }
}

/** A unique key that the database itself would not have missed, had both rows spelled their dates alike. */
class Duplicate extends Error {}

const uniqueKeysOf = ({ leaf }: Snapshot): (readonly Column[])[] =>
  leaf.tables.flatMap((table) => table.uniques.map(({ columns }) => columns))

export async function refuseDateTwins(work: Work, items: readonly Attempt[]): Promise<void> {
  const [first] = items
  if (!first || !work.dialect.writing.spellsDatesFreely) return
  for (const columns of uniqueKeysOf(first.state).filter((key) => key.some(({ type }) => type.scalar === 'DateTime'))) {
    const found = await loadAll(
      work,
      { ...EVERYTHING, entity: first.state.leaf.root, columns },
      items.map(({ state }) => state.getAll(columns)),
    )
    if (found.some((rows, place) => rows.some((row) => row !== items[place]?.row))) throw new Duplicate()
  }
}

async function explain(work: Work, item: Attempt, kind: Kind): Promise<Error> {
  const { leaf } = item.state
  const culprit: Culprit = { type: leaf, place: item.place }
  switch (kind) {
    case 'unique':
      return item.racing && work.operation.attempt < RACING_ATTEMPTS && !work.dialect.writing.singleWriter
        ? new TryAgain()
        : duplicate(work, item)
    case 'foreignKey':
      return refusal(
        'FOREIGN_KEY_VIOLATION',
        culprit,
        `The change to this ${leaf.name} breaks a foreign key of the database. Change the related rows first.`,
      )
    case 'missing':
      return refusal(
        'BAD_USER_INPUT',
        culprit,
        `The database needs a value for this ${leaf.name} where the schema does not. Give the optional fields that were left out.`,
      )
    case 'value':
      return refusal(
        'BAD_USER_INPUT',
        culprit,
        `A value of this ${leaf.name} does not fit its column: it is too long, out of range or of the wrong form.`,
      )
    default:
      return refusal(
        'RULE_VIOLATION',
        culprit,
        `A constraint or trigger of the database refuses the change to this ${leaf.name}.`,
      )
  }
}

async function duplicate(work: Work, { state, row, place }: Attempt): Promise<ApiError> {
  const { leaf } = state
  for (const columns of uniqueKeysOf(state)) {
    const values = state.getAll(columns)
    const [found = []] = isComplete(values)
      ? await loadAll(work, { ...EVERYTHING, entity: leaf.root, columns }, [values])
      : []
    const other = found.find((candidate) => candidate !== row)
    if (!other) continue
    const field = namesOf(leaf, columns)
    const advice =
      other.now.isLive || work.model.guarded
        ? 'Give another value.'
        : 'That one is marked as deleted: restore it, or give another value.'
    const at = place && columns.length === 1 ? `${place}.${field}` : place
    return refusal(
      'UNIQUE_VIOLATION',
      { type: leaf, field, place: at },
      `Another ${leaf.name} already has this ${field}. ${advice}`,
    )
  }
  return refusal(
    'UNIQUE_VIOLATION',
    { type: leaf, place },
    `This ${leaf.name} repeats values that the database keeps unique. Give others.`,
  )
}
