// Finds the rows that a delete reaches, as far as anything depends on knowing them.

import { groupBy } from '../../model/collections.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { fieldNames, publicTypeName, writeError } from '../errors.ts'
import { deleteSteps, type PlannedStep, type ReferentialStep } from '../plan/referential-actions.ts'
import { findDependents } from './dependents.ts'
import type { UnitOfWork } from './unit-of-work.ts'

export interface Removal {
  /** It must be locked. */
  readonly row: TrackedRow
  readonly path: string
  /** The database may skip the row, as in a bulk delete. Otherwise that is an error. */
  readonly optional?: boolean
}

export interface Deletion extends Removal {
  /** It was asked for, and not reached by a cascade. */
  readonly isRequested: boolean
  /** The database's own cascade deletes it, so no statement names it. */
  byDatabase: boolean
}

export interface DependentRow {
  readonly row: TrackedRow
  readonly step: ReferentialStep
  readonly target: Removal
}

export interface DeleteGraph {
  readonly deletions: ReadonlyMap<TrackedRow, Deletion>
  /** Every row that was found to point at one which goes, whether or not it goes too. */
  readonly dependents: readonly DependentRow[]
}

interface Origin {
  readonly target: Removal
  readonly steps: readonly ReferentialStep[]
}

/** `staying` is a row that is not deleted, and can no longer be pointed at along some steps. Throws if one restricts. */
export async function findDeleteGraph(
  work: UnitOfWork,
  removals: readonly Removal[],
  staying?: Origin,
): Promise<DeleteGraph> {
  const { schema, operation, dialect } = work
  const deletions = new Map<TrackedRow, Deletion>()
  for (const removal of removals)
    if (!deletions.has(removal.row)) deletions.set(removal.row, { ...removal, isRequested: true, byDatabase: false })

  // A row that is already in memory would go stale if the database changed it unseen.
  const trackedRoots = [...work.rootsBeside(deletions)]
  const isFollowed = (step: PlannedStep): boolean =>
    step.needsRows ||
    operation.retry.followsAllReferences ||
    (step.action === 'restrict' && dialect.writing.restrictsRowByRow) ||
    trackedRoots.some((root) => step.reaches.has(root))
  const originOf = (target: Removal): Origin => ({
    target,
    steps: deleteSteps(schema, target.row.leaf).filter(isFollowed),
  })
  const { undeletable } = operation.retry

  let dependents: DependentRow[] = []
  let origins: Origin[] = []
  let wave = [...deletions.values()]
    .filter(({ row }) => undeletable.size === 0 || !undeletable.has(row.state.id))
    .map(originOf)
  if (staying) wave.push(staying)
  while (wave.length > 0) {
    const found = await dependentsAlong(work, wave, ({ action }) => action !== 'restrict')
    dependents = dependents.concat(found)
    origins = origins.concat(wave)
    wave = []
    for (const { row, step, target } of found.filter(({ step }) => step.action === 'cascade')) {
      const known = deletions.get(row)
      if (known) known.byDatabase &&= step.byDatabase
      else {
        const deletion = { row, path: target.path, isRequested: false, byDatabase: step.byDatabase }
        deletions.set(row, deletion)
        row.cascade ??= { reference: step.association.reference, target: target.row.leaf }
        row.path ||= target.path
        wave.push(originOf(deletion))
      }
    }
  }

  // One more row than are being deleted is enough to refuse.
  const restricting = await dependentsAlong(work, origins, ({ action }) => action === 'restrict', deletions.size + 1)
  for (const dependent of restricting) {
    const deletion = deletions.get(dependent.row)
    if (!deletion) throw stillReferenced(dependent)
    // The database takes its cascades in an order of its own, in which this row might still be in the way.
    if (dependent.row !== dependent.target.row) deletion.byDatabase = false
  }
  return { deletions, dependents: [...dependents, ...restricting] }
}

async function dependentsAlong(
  work: UnitOfWork,
  origins: readonly Origin[],
  isWanted: (step: ReferentialStep) => boolean,
  limit?: number,
): Promise<DependentRow[]> {
  const pairs = origins.flatMap(({ target, steps }) => steps.filter(isWanted).map((step) => ({ target, step })))
  const dependents: DependentRow[] = []
  // The types of a hierarchy have a step each for the same association, and one statement serves them all.
  for (const group of groupBy(pairs, ({ step }) => step.association).values()) {
    const rows = group.map(({ target }) => target.row)
    const lists = await findDependents(work, itemAt(group, 0).step, rows, limit)
    for (const [index, pair] of group.entries())
      for (const row of itemAt(lists, index)) dependents.push({ row, ...pair })
  }
  return dependents
}

export function stillReferenced({ row, step, target }: DependentRow): Error {
  const { leaf } = target.row
  const field = fieldNames(row.leaf, step.association.reference.columns)
  const marked = row.state.isLive ? '' : ', in a row that is marked as deleted,'
  return writeError(
    'FOREIGN_KEY_VIOLATION',
    field ? { type: row.leaf, field, path: target.path } : { type: leaf, path: target.path },
    `${field ? `${row.leaf.name}.${field}${marked} still points` : 'Other rows still point'} at this ${publicTypeName(leaf)}. Delete or move such rows first.`,
  )
}
