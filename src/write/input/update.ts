// What a caller does to a stored row, each under that row's own access rules. The row must be locked.

import type { Column, Entity } from '../../model/types.ts'
import { canonicalColumn, type Snapshot, type Values } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { addNumbers, validDerivedValue } from '../constraints/validation.ts'
import { refuseSkipped } from '../errors.ts'
import { remove } from '../execute/delete.ts'
import { load } from '../execute/load.ts'
import { update } from '../execute/update.ts'
import { isForward } from '../plan/columns.ts'
import { Assignment } from './assignment.ts'
import { checkDirectKeys } from './foreign-keys.ts'
import { emptyRowInput, parseRowInput, type RowInput } from './row-input.ts'
import type { InputWalk, PendingKey } from './walk.ts'

export const forwardKeys = (walk: InputWalk, { relations }: RowInput, row?: TrackedRow): PendingKey[] =>
  relations
    .filter(({ navigation }) => isForward(navigation))
    .map((relation) => walk.relations.forward(walk, relation, row))

/** Adds the keys to the assignment. Gives those that were left for later, since their targets wait for this row. */
export async function awaitKeys(
  { work }: InputWalk,
  assignment: Assignment,
  keys: readonly PendingKey[],
  canWait: (key: PendingKey) => boolean,
): Promise<PendingKey[]> {
  const outcomes = await Promise.all(
    keys.map((key) =>
      canWait(key)
        ? work.scheduler.waitUnlessDeadlocked('foreignKey', key.values)
        : key.values.then((value) => ({ value })),
    ),
  )
  return keys.filter((key, index) => {
    const outcome = outcomes[index]
    if (outcome) assignment.link(outcome.value, key.path)
    return !outcome
  })
}

/** With `optional`, the database may skip the row, which gives false. */
export async function updateRow(
  walk: InputWalk,
  row: TrackedRow,
  given: unknown,
  path: string,
  optional = false,
): Promise<boolean> {
  const input = parseRowInput(walk.work, row.leaf, given, path)
  const assignment = new Assignment(walk.work, row.leaf, input, path)
  walk.permissions.assertMayUpdate(row, assignment.guardedFields, path)
  if (input.fields.size === 0) return true
  const keys = forwardKeys(walk, input, row)
  // Both rows exist in the end whatever the order, so any key can wait.
  const postponed = await awaitKeys(walk, assignment, keys, () => true)
  if (!(await storeAssignment(walk, row, assignment, input, optional))) return false
  for (const key of keys) {
    if (postponed.includes(key)) setKeyLater(walk, row, key)
    else await key.afterwards?.()
  }
  walk.relations.backward(walk, { row: Promise.resolve(row), isNew: false }, input)
  return true
}

/** Sets or unsets a relation from its other side. */
export async function setKey(walk: InputWalk, row: TrackedRow, values: Values, path: string): Promise<void> {
  const input = emptyRowInput()
  const assignment = new Assignment(walk.work, row.leaf, input, path)
  assignment.link(values, path)
  await storeAssignment(walk, row, assignment, input, false)
}

export function setKeyLater(walk: InputWalk, row: TrackedRow, { values, path, afterwards }: PendingKey): void {
  walk.work.scheduler.spawn(
    refuseSkipped(values)
      .then((decided) => setKey(walk, row, decided, path))
      .then(afterwards),
  )
}

async function storeAssignment(
  walk: InputWalk,
  row: TrackedRow,
  assignment: Assignment,
  { increments }: RowInput,
  optional: boolean,
): Promise<boolean> {
  const { work } = walk
  const { leaf, values, path } = assignment
  walk.permissions.assertMayUpdate(row, assignment.guardedFields, path)
  // A row that this field created may be linked afterwards, but not away from its stamps.
  if (row.created) assignment.stamp('create', [...assignment.linked])
  else assignment.stamp('update')
  assignment.requireValues(values.keys())
  await checkDirectKeys(walk, assignment, row.state.with(values), { before: row.state })

  // The row is locked, so adding here is as atomic as adding in SQL, and exact on every database.
  const withIncrements = (current: Snapshot): Values => {
    const result = new Map<Column, unknown>(values)
    for (const increment of increments) {
      const column = canonicalColumn(leaf, increment.field.column)
      const sum = addNumbers(
        column.type,
        result.has(column) ? result.get(column) : current.get(column),
        increment.amount,
      )
      result.set(column, validDerivedValue(work, sum, increment))
    }
    return result
  }
  row.path ||= path
  const { inputColumns } = assignment
  return update(work, {
    row,
    path,
    optional,
    inputColumns,
    cause: 'input',
    values: increments.length > 0 ? withIncrements : values,
  })
}

/** With `optional`, the database may skip the row, which gives false. */
export function deleteRow(walk: InputWalk, row: TrackedRow, path: string, optional = false): Promise<boolean> {
  walk.permissions.assertMayDelete(row, path)
  row.path ||= path
  return remove(walk.work, { row, path, optional })
}

export async function restoreRow(walk: InputWalk, row: TrackedRow, path: string): Promise<void> {
  walk.permissions.assertMayDelete(row, path)
  const column = row.leaf.softDelete?.column
  if (!column || row.state.isLive) return
  const values = new Map([[column, column.type.scalar === 'Boolean' ? false : null]])
  await update(walk.work, { row, path, values, cause: 'derived' })
}

/** Restores the soft-deleted row that has those values, where a unique key leaves no room for a second one. */
export async function restoreByValues(
  walk: InputWalk,
  entity: Entity,
  values: Values,
  path: string,
): Promise<TrackedRow | undefined> {
  const keys = entity.tables.flatMap(({ uniques }) => uniques)
  if (!keys.some(({ columns }) => columns.every((column) => values.has(column)))) return undefined
  const search = { entity, columns: [...values.keys()], lock: 'update', withDeleted: true } as const
  const [marked] = await load(walk.work, search, [...values.values()])
  if (marked) await restoreRow(walk, marked, path)
  return marked
}
