// `immutable`, and the foreign keys of `readonly` relations.

import { groupBy } from '../../model/collections.ts'
import type { Column, Entity, Navigation } from '../../model/types.ts'
import type { Edit } from '../changes/change.ts'
import { foreignKeyOf } from '../changes/foreign-key-values.ts'
import { type Snapshot, sameValue } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { fieldNames, publicFieldName, publicTypeName, writeError } from '../errors.ts'
import { loadAll } from '../execute/load.ts'
import { ALL_ROWS } from '../execute/search.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import type { Association } from '../plan/associations.ts'
import { fieldsOn, hasColumn, isA } from '../plan/columns.ts'
import { rowConstraintsOf } from '../plan/row-constraints.ts'

export function checkImmutable({ schema }: UnitOfWork, { row, before, after }: Edit): void {
  if (!before) return
  const { leaf } = before
  if (leaf.immutable && (!after || row.updated)) throw immutableRowError(row, before)
  if (!after) return
  // A type cannot be left with a field that is immutable.
  const changed = rowConstraintsOf(schema, leaf).immutable.filter(
    (column) =>
      !hasColumn(after.leaf, column) ||
      (row.writtenColumns?.has(column) && !sameValue(before.get(column), after.get(column))),
  )
  if (changed.length > 0) throw immutableFieldError(leaf, changed, row.path)
}

/** For a change that cannot even be tried, where this is the first thing that is wrong with it. */
export function immutableErrorFor(
  { schema }: UnitOfWork,
  row: TrackedRow,
  columns: readonly Column[],
): Error | undefined {
  if (row.created) return undefined
  if (row.leaf.immutable) return immutableRowError(row, row.state)
  const fixed = columns.filter((column) => rowConstraintsOf(schema, row.leaf).immutable.includes(column))
  return fixed.length > 0 ? immutableFieldError(row.leaf, fixed, row.path) : undefined
}

function immutableFieldError(leaf: Entity, columns: readonly Column[], path: string): Error {
  const field = fieldNames(leaf, columns)
  return writeError(
    'RULE_VIOLATION',
    { type: leaf, field, path },
    `${publicFieldName(leaf, field)} is immutable, and this would change it.`,
  )
}

function immutableRowError({ cascade, path, deleted }: TrackedRow, { leaf }: Snapshot): Error {
  const rows = leaf.hidden ? 'Some of the rows' : `${leaf.name} rows`
  if (!cascade || !deleted)
    return writeError(
      'RULE_VIOLATION',
      { type: leaf, path },
      `${rows} are immutable, and this would change or delete one. Add a new one instead.`,
    )
  const field = fieldNames(leaf, cascade.reference.columns)
  const reached = field ? `by ${leaf.name}.${field}, and ${rows}` : 'to rows that'
  return writeError(
    'RULE_VIOLATION',
    { type: leaf, field, path },
    `This would cascade ${reached} are immutable. Keep the ${publicTypeName(cascade.target)}.`,
  )
}

/** `readonly` is a rule about input, so a referential action may change such a key. */
export function checkReadonlyKeys({ schema }: UnitOfWork, { row, before, after }: Edit): void {
  if (!before || !after || !row.inputColumns) return
  for (const { leaf } of [before, after]) {
    for (const column of rowConstraintsOf(schema, leaf).readonlyKeys) {
      const isKept = hasColumn(before.leaf, column) && hasColumn(after.leaf, column)
      if (!isKept || !row.inputColumns.has(column) || sameValue(before.get(column), after.get(column))) continue
      const field = fieldsOn(leaf, column)
        .find((found) => found.field.readonly)
        ?.path.join('.')
      throw writeError(
        'BAD_USER_INPUT',
        { type: leaf, field, path: row.path },
        `${publicFieldName(leaf, field)} is read-only, and this would change it.`,
      )
    }
  }
}

interface Move {
  readonly association: Association
  readonly row: TrackedRow
  /** The key that the row left or came to point at, and the one at the move's other end. */
  readonly key: readonly unknown[]
  readonly otherEnd: string | undefined
}

/** On the side of a one-to-one that has no foreign key, the field changes when the row on the other side does. */
export async function checkImmutableInverses(work: UnitOfWork, edits: readonly Edit[]): Promise<void> {
  const moves = edits.flatMap(({ row, before, after }) => {
    const associations = [before, after].flatMap((state) =>
      state ? rowConstraintsOf(work.schema, state.leaf).immutableInverses : [],
    )
    return [...new Set(associations)].flatMap((association): Move[] => {
      const { reference } = association
      const [left, entered] = [before, after].map((state) => (state?.isLive ? state : undefined))
      if (work.keys.target(reference, left) === work.keys.target(reference, entered)) return []
      return [
        [left, entered],
        [entered, left],
      ].flatMap(([end, other]) => {
        const key = foreignKeyOf(reference, end)
        return key ? [{ association, row, key, otherEnd: work.keys.target(reference, other) }] : []
      })
    })
  })
  for (const [association, alike] of groupBy(moves, (move) => move.association)) {
    const { target: entity, targetKey, immutableInverses } = association
    const keys = alike.map(({ key }) => key)
    const targets = await loadAll(work, { ...ALL_ROWS, entity, columns: targetKey }, keys)
    for (const [index, { row, otherEnd }] of alike.entries()) {
      const [target] = targets[index] ?? []
      const original = target && work.netEdit(target).before
      // The target is gone or new, or it is the same one under a new key.
      if (!target || !original || work.keys.hash(targetKey, original.getAll(targetKey)) === otherEnd) continue
      const hasField = ({ owner }: Navigation): boolean => isA(original.leaf, owner) && isA(target.leaf, owner)
      const field = immutableInverses.find(hasField)?.name
      if (field)
        throw writeError(
          'RULE_VIOLATION',
          { type: target.leaf, field, path: row.path },
          `${publicFieldName(target.leaf, field)} is immutable, and this would change it.`,
        )
    }
  }
}
