import type { Reference } from '../../model/types.ts'
import { nullForeignKey } from '../changes/foreign-key-values.ts'
import { canonicalColumn, Snapshot } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { insert } from '../execute/insert.ts'
import { columnsOf } from '../plan/columns.ts'
import { Assignment } from './assignment.ts'
import { checkDirectKeys, keyPointingAt } from './foreign-keys.ts'
import { canBeSetLater, Placeholders } from './placeholders.ts'
import { type CreateInput, parseRowInput } from './row-input.ts'
import type { RowKey } from './row-key.ts'
import { awaitKeys, forwardKeys, setKeyLater } from './update.ts'
import type { InputWalk, PendingKey } from './walk.ts'

export interface CreateOptions {
  /** The rows that it is nested in. They may be waiting to be inserted themselves. */
  readonly parents?: readonly { readonly reference: Reference; readonly row: Promise<TrackedRow> }[]
  /** The key by which it was looked for, and not found. */
  readonly sought?: RowKey
  /** Another transaction may be creating the same row, as it may any that was sought. */
  readonly mayRace?: boolean
}

/**
 * Settles once the row itself is inserted, while what is nested in it goes on. Rejects with `RowSkipped` if the database
 * skips the row or one of its parents.
 */
export function createRow(
  walk: InputWalk,
  { leaf, input: given, path }: CreateInput,
  options: CreateOptions = {},
): Promise<TrackedRow> {
  const { work } = walk
  const { scheduler } = work
  walk.permissions.assertPossible(leaf, 'create', path)
  const input = parseRowInput(work, leaf, given, path)
  const ownKeys = forwardKeys(walk, input)
  const parentKeys = (options.parents ?? []).map(
    ({ reference, row }): PendingKey => ({
      path,
      references: [reference],
      values: row.then((parent) => keyPointingAt(work, reference, parent.state, path)),
    }),
  )
  const row = scheduler.spawn(
    insertWithKeys(walk, new Assignment(work, leaf, input, path), [...parentKeys, ...ownKeys], options),
  )
  if (input.ref !== undefined) walk.refs.define(input.ref, row, path)
  if (input.relations.length === 0) return row

  const writeNested = (): void => walk.relations.backward(walk, { row, isNew: true }, input)
  // A row that is skipped gets no children, and a row beyond a join would not wait for it by itself.
  if (work.schema.hasTriggers(leaf))
    scheduler.spawn(scheduler.waitUnlessDeadlocked('foreignKey', row).then(writeNested))
  else writeNested()
  return row
}

async function insertWithKeys(
  walk: InputWalk,
  assignment: Assignment,
  keys: readonly PendingKey[],
  { sought, mayRace = sought !== undefined }: CreateOptions,
): Promise<TrackedRow> {
  const { work } = walk
  const { leaf, values, path } = assignment
  const canWait = ({ references }: PendingKey): boolean =>
    references.every((reference) => canBeSetLater(work, reference))
  const postponed = keys.length > 0 ? await awaitKeys(walk, assignment, keys, canWait) : []
  for (const [column, value] of sought?.defaultsFor(leaf, values) ?? []) assignment.give(column, value)
  assignment.stamp('create')
  assignment.addInitialValues()
  const state = new Snapshot(leaf, values)
  await checkDirectKeys(walk, assignment, state, {
    postpone(key, meanwhile) {
      postponed.push(key)
      for (const [column, value] of meanwhile) values.set(canonicalColumn(leaf, column), value)
    },
  })
  for (const reference of postponed.flatMap(({ references }) => references.filter((each) => !nullForeignKey(each))))
    for (const column of reference.columns.map((each) => canonicalColumn(leaf, each)))
      if (!values.has(column)) values.set(column, work.local(Placeholders).valueFor(column))
  assignment.requireValues(columnsOf(leaf), postponed.length > 0)

  const row = await insert(work, { state, path, mayRace })
  walk.permissions.checkLater(row, 'create', assignment.guardedFields, path)
  for (const key of postponed) setKeyLater(walk, row, key)
  return row
}
