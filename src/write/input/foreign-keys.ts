// A foreign key that the input sets directly is a `connect`: the caller must be able to see its target. That the target
// exists and is of the right type is a constraint, which holds however the key was set.

import { formatValue } from '../../db/values.ts'
import { cached } from '../../model/collections.ts'
import type { Column, Reference } from '../../model/types.ts'
import { foreignKeyOf, nullForeignKey, tagValue } from '../changes/foreign-key-values.ts'
import { coerceKey } from '../changes/key-comparer.ts'
import { canonicalColumn, isComplete, type Snapshot, type Values } from '../changes/snapshot.ts'
import { Permissions } from '../constraints/permissions.ts'
import { deferReferenceCheck, type GivenKey, missingTargetError } from '../constraints/references.ts'
import { fieldNames, publicFieldName, publicTypeName, writeError } from '../errors.ts'
import { usesSavepoints } from '../execute/batch.ts'
import { load } from '../execute/load.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import { type Association, associationsFrom } from '../plan/associations.ts'
import { fieldsOn, isA, referenceColumns } from '../plan/columns.ts'
import type { Assignment } from './assignment.ts'
import type { InputWalk, PendingKey } from './walk.ts'

/** The foreign key with which a row points at `target`. */
export function keyPointingAt({ dialect }: UnitOfWork, reference: Reference, target: Snapshot, path: string): Values {
  const key = target.getAll(reference.references)
  const values = reference.columns.map((column, index) => coerceKey(dialect, column, key[index]))
  if (!isComplete(values)) {
    const field = fieldNames(target.leaf, reference.references)
    const rows = reference.dependent.hidden ? 'other' : reference.dependent.name
    throw writeError(
      'BAD_USER_INPUT',
      { type: target.leaf, field, path },
      `This ${publicTypeName(target.leaf)} has no ${field ?? 'key'} for ${rows} rows to point at. Give it one first.`,
    )
  }
  if (reference.tag) values.push(tagValue(reference.tag))
  return new Map(referenceColumns(reference).map((column, index) => [column, values[index]]))
}

/** Nothing about the target is hidden from a caller who may read its type, and it is seldom still to be inserted. */
const isOpenTarget = cached(
  ({ reference, target, targetKey }: Association): boolean =>
    target.root !== reference.dependent.root &&
    target.leaves.every(
      (leaf) =>
        !leaf.softDelete &&
        !leaf.hidden &&
        targetKey.every((column) => fieldsOn(leaf, column).every(({ field }) => field.access.length === 0)),
    ),
)

/** Any row that the constraint accepts would do for this caller. */
export const isLeftToDatabase = (work: UnitOfWork, association: Association): boolean =>
  work.schema.isGuaranteed(association) &&
  !work.schema.constraintOf(association)?.deferred &&
  isOpenTarget(association) &&
  association.target.leaves.every((leaf) => work.local(Permissions).allowsAll(leaf, 'read'))

interface DirectKeyOptions {
  readonly before?: Snapshot
  /** Takes a key whose target cannot be stored first, and the values that the row has until it is. */
  readonly postpone?: (key: PendingKey, meanwhile: Values) => void
}

/** Gives undefined when there is nothing to wait for. */
export function checkDirectKeys(
  walk: InputWalk,
  { given, stamped, linked, path }: Assignment,
  state: Snapshot,
  { before, postpone }: DirectKeyOptions,
): Promise<unknown> | undefined {
  const { work } = walk
  const { leaf } = state
  const associations = associationsFrom(work.model, leaf)
  const checks = associations.flatMap((association) => {
    // That saves a round trip. Should the constraint refuse, the operation starts again and finds out why.
    if (!usesSavepoints(work) && isLeftToDatabase(work, association)) return []
    const { reference, target } = association
    const columns = referenceColumns(reference).map((column) => canonicalColumn(leaf, column))
    const isSet = (column: Column): boolean => given.has(column) || stamped.has(column) || linked.has(column)
    if (!columns.some(isSet) || columns.every((column) => linked.has(column))) return []
    const values = foreignKeyOf(reference, state)
    if (!values) return refuseUnknownTag(reference, associations, state, path)
    const isOwnKey = isA(leaf, target) && work.keys.pointsAt(reference, state, state)
    if (isOwnKey || work.keys.target(reference, before) === work.keys.target(reference, state)) return []
    const skipAccessRules = target.hidden || columns.every((column) => stamped.has(column))
    return [findTarget(walk, { association, leaf, values, path }, skipAccessRules, postpone)]
  })
  return checks.length > 0 ? Promise.all(checks) : undefined
}

function refuseUnknownTag(
  { tag, columns }: Reference,
  associations: readonly Association[],
  state: Snapshot,
  path: string,
): [] {
  if (!tag || !isComplete(state.getAll(columns))) return []
  const siblings = associations.filter(({ reference }) => reference.tag?.column === tag.column)
  if (siblings.some(({ reference }) => foreignKeyOf(reference, state))) return []
  const field = fieldNames(state.leaf, [tag.column])
  const known = siblings
    .flatMap(({ reference, target }) => (target.hidden ? [] : [formatValue(reference.tag?.value)]))
    .join(', ')
  throw writeError(
    'BAD_USER_INPUT',
    { type: state.leaf, field, path: field ? `${path}.${field}` : path },
    `${publicFieldName(state.leaf, field)} must be one of ${known}, not ${formatValue(state.get(tag.column) ?? null)}.`,
  )
}

async function findTarget(
  walk: InputWalk,
  key: GivenKey,
  skipAccessRules: boolean,
  postpone: DirectKeyOptions['postpone'],
): Promise<void> {
  const { work } = walk
  const { association, values, path } = key
  const { reference, target, targetKey } = association
  const lock = work.schema.isGuaranteed(association) ? undefined : ('share' as const)
  const search = { entity: target, columns: targetKey, fromInput: true, lock }
  if ((await load(work, { ...search, skipAccessRules }, values)).length > 0) return
  if (
    work.model.hasAccessRules &&
    (await load(work, { ...search, skipAccessRules: true }, values)).some((row) => row.created)
  )
    return
  if (work.schema.constraintOf(association)?.deferred) return deferReferenceCheck(work, key)

  const inserted = walk.refs.awaitKey(targetKey, values, () => missingTargetError(key))
  const pending = inserted.then((row) => keyPointingAt(work, reference, row.state, path))
  const unset = nullForeignKey(reference)
  if (!postpone || !unset) await pending
  else if (!(await work.scheduler.waitUnlessDeadlocked('foreignKey', pending)))
    postpone({ path, values: pending, references: [reference] }, unset)
}
