// Every foreign key and link leads to a row, of a type that it may point at. The database checks what it can.

import { formatValue } from '../../db/values.ts'
import { cached, groupBy } from '../../model/collections.ts'
import type { ApiError } from '../../model/errors.ts'
import type { Entity } from '../../model/types.ts'
import type { Edit } from '../changes/change.ts'
import { foreignKeyOf } from '../changes/foreign-key-values.ts'
import type { Snapshot } from '../changes/snapshot.ts'
import { fieldNames, isPublicColumn, publicFieldName, publicTypeName, writeError } from '../errors.ts'
import { loadAll } from '../execute/load.ts'
import { ALL_ROWS, dependentsOf } from '../execute/search.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import type { Association } from '../plan/associations.ts'
import { rowConstraintsOf } from '../plan/row-constraints.ts'

/** A key that a row of the type `leaf` was given. */
export interface GivenKey {
  readonly association: Association
  readonly leaf: Entity
  readonly values: readonly unknown[]
  readonly path: string
}

export function missingTargetError({ association, leaf, values, path }: GivenKey): ApiError {
  const { columns } = association.reference
  const field = fieldNames(leaf, columns)
  const [only, ...others] = association.targets
  const target = publicTypeName(only && others.length === 0 ? only : association.target)
  // Nesting copies the key from the target, so it may be a value that the caller has never seen.
  const isPublic =
    columns.every((column) => isPublicColumn(leaf, column)) &&
    association.targetKey.every((column) => isPublicColumn(association.target, column))
  const problem = isPublic
    ? `is ${values.map(formatValue).join(', ')}, and there is no such ${target}`
    : `leads to no ${target}`
  return writeError(
    'FOREIGN_KEY_VIOLATION',
    { type: leaf, field, path: path && field && columns.length === 1 ? `${path}.${field}` : path },
    `${publicFieldName(leaf, field)} ${problem}. Give the key of one that exists.`,
  )
}

/** The keys of the rows that could be pointed at before this field, and that it removed, converted or gave another. */
function vacatedKeys(work: UnitOfWork, { targets, targetKey }: Association): Set<string> {
  const keyOf = (state: Snapshot | undefined): string | undefined =>
    state && targets.has(state.leaf) ? work.keys.hash(targetKey, state.getAll(targetKey)) : undefined
  return new Set(
    work.netEdits().flatMap(({ before, after }) => {
      const key = keyOf(before)
      return key !== undefined && key !== keyOf(after) ? [key] : []
    }),
  )
}

export async function checkReferences(work: UnitOfWork, edits: readonly Edit[]): Promise<void> {
  // A key that a referential action cleared and the input set again is no net change, but its target is gone.
  const vacated = cached((association: Association) => vacatedKeys(work, association))
  const given = edits.flatMap(({ row, before, after }) =>
    (after ? rowConstraintsOf(work.schema, after.leaf).unchecked : []).flatMap((association): GivenKey[] => {
      const values = foreignKeyOf(association.reference, after)
      const isNew = work.keys.target(association.reference, before) !== work.keys.target(association.reference, after)
      if (!values || !(isNew || vacated(association).has(work.keys.hash(association.targetKey, values)))) return []
      return [{ association, leaf: row.leaf, values, path: row.path }]
    }),
  )
  for (const [association, keys] of groupBy(given, (key) => key.association)) {
    const { target, targetKey, targets } = association
    // A row that is new or locked is known as it stands.
    const known = new Map<string, Entity>()
    for (const { locked, leaf, state } of work.rows())
      if (locked && leaf.root === target.root) known.set(work.keys.hash(targetKey, state.getAll(targetKey)), leaf)
    const leafOf = ({ values }: GivenKey): Entity | undefined => known.get(work.keys.hash(targetKey, values))
    const unknown = keys.filter((key) => !leafOf(key))
    const found = await loadAll(
      work,
      { ...ALL_ROWS, entity: target, columns: targetKey, lock: 'share' },
      unknown.map(({ values }) => values),
    )
    const loaded = new Map(unknown.map((key, index) => [key, found[index]?.[0]?.leaf]))
    for (const key of keys) {
      const leaf = leafOf(key) ?? loaded.get(key)
      if (leaf && targets.has(leaf)) continue
      if (leaf || !work.schema.constraintOf(association)?.deferred) throw missingTargetError(key)
      deferReferenceCheck(work, key)
    }
  }
}

/** The keys under deferred constraints that led nowhere when they were set. */
class DeferredKeys {
  readonly keys: GivenKey[] = []

  constructor(work: UnitOfWork) {
    work.operation.deferredChecks.push((last) => checkDeferred(last, this.keys))
  }
}

/** Under a deferred constraint, a later field of the operation may still create the target. */
export function deferReferenceCheck(work: UnitOfWork, key: GivenKey): void {
  work.local(DeferredKeys).keys.push(key)
}

async function checkDeferred(work: UnitOfWork, given: readonly GivenKey[]): Promise<void> {
  const created = new Set(work.operation.edits.flatMap(({ before, after }) => (after && !before ? [after.id] : [])))
  for (const [{ reference, target, targetKey, targets }, keys] of groupBy(given, (key) => key.association)) {
    const values = keys.map((key) => key.values)
    const search = { entity: target, columns: targetKey }
    const dependents = await loadAll(work, { ...ALL_ROWS, ...dependentsOf(reference) }, values)
    const stored = await loadAll(work, { ...ALL_ROWS, ...search }, values)
    const visible = await loadAll(work, search, values)
    for (const [index, key] of keys.entries()) {
      const [row] = stored[index] ?? []
      const isReachable = !!row && targets.has(row.leaf) && (created.has(row.state.id) || !!visible[index]?.length)
      if (!isReachable && dependents[index]?.length) throw missingTargetError(key)
    }
  }
}
