// From a statement that the database refused, to an error in the API's words.

import { accessRefusal } from '../../db/errors.ts'
import { comparableName } from '../../db/read-catalog.ts'
import type { DatabaseRefusal } from '../../db/writing.ts'
import { groupBy } from '../../model/collections.ts'
import { ApiError } from '../../model/errors.ts'
import { commonBase } from '../../model/lineage.ts'
import type { Column, Entity } from '../../model/types.ts'
import { isComplete, type Snapshot } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { fieldNames, publicFieldName, publicTypeName, Retry, writeError } from '../errors.ts'
import { hasColumn } from '../plan/columns.ts'
import { loadAll } from './load.ts'
import { ALL_ROWS } from './search.ts'
import type { UnitOfWork } from './unit-of-work.ts'

/** One row's part in a batch. */
export interface RowWrite {
  /** As it is to be stored; for a delete, as it stands. */
  readonly state: Snapshot
  readonly row?: TrackedRow
  readonly path: string
  /** It is inserted because it was not found, so another transaction may be inserting it too. */
  readonly mayRace?: boolean
}

/** A racing insert sees the winner's row on its next attempt. Only a row that it cannot see keeps failing it. */
const RACING_ATTEMPTS = 4

/** A duplicate key that the database would miss, since the two rows store one instant in different forms. */
export class DuplicateInstant extends Error {
  readonly refusal: DatabaseRefusal = { kind: 'unique' }
}

const declaredKeys = (leaf: Entity): (readonly Column[])[] =>
  leaf.tables.flatMap((table) => table.uniques.map(({ columns }) => columns))

export async function refuseDuplicateInstants(work: UnitOfWork, items: readonly RowWrite[]): Promise<void> {
  if (!work.dialect.writing.hasSeveralDateForms) return
  for (const [leaf, ofLeaf] of groupBy(items, ({ state }) => state.leaf)) {
    for (const columns of declaredKeys(leaf).filter((key) => key.some(({ type }) => type.scalar === 'DateTime'))) {
      const keys = ofLeaf.map(({ state }) => state.getAll(columns))
      const found = await loadAll(work, { ...ALL_ROWS, entity: leaf.root, columns }, keys)
      if (found.some((rows, index) => rows.some((row) => row !== ofLeaf[index]?.row))) throw new DuplicateInstant()
    }
  }
}

/** The row's own columns that the refusal names. A trigger may have failed on quite another table. */
function refusedColumns({ schema, operation }: UnitOfWork, leaf: Entity, refusal: DatabaseRefusal): readonly Column[] {
  const same = (name: string, other: string): boolean =>
    comparableName(operation.transaction, name) === comparableName(operation.transaction, other)
  const key = leaf.tables
    .flatMap((table) => schema.table(table).uniqueKeys)
    .find(({ name }) => name === refusal.constraint)
  if (key && refusal.kind === 'unique') return key.columns
  return leaf.tables
    .filter(({ dbName }) => refusal.table === undefined || same(dbName, refusal.table))
    .flatMap(({ columns }) => columns)
    .filter(({ dbName }) => refusal.columns?.some((name) => same(name, dbName)))
}

/** The transaction must be usable, which after a failed statement takes a savepoint. */
export const needsQueryToExplain = (
  work: UnitOfWork,
  { state: { leaf } }: RowWrite,
  refusal: DatabaseRefusal,
): boolean =>
  refusal.kind === 'unique' &&
  (refusedColumns(work, leaf, refusal).length === 0 || leaf.root.leaves.some(({ softDelete }) => softDelete))

export async function explainRefusal(work: UnitOfWork, item: RowWrite, refusal: DatabaseRefusal): Promise<Error> {
  const { leaf } = item.state
  const field = fieldNames(leaf, refusedColumns(work, leaf, refusal))
  const subject = { type: leaf, field, path: item.path }
  const row = `this ${publicTypeName(leaf)}`
  switch (refusal.kind) {
    case 'unique': {
      const mayHaveLostRace = item.mayRace && work.operation.retry.attempt < RACING_ATTEMPTS
      return mayHaveLostRace && !work.dialect.writing.singleWriter ? new Retry() : duplicateError(work, item, refusal)
    }
    case 'foreignKey':
      return writeError(
        'FOREIGN_KEY_VIOLATION',
        subject,
        `The change to ${row} breaks a foreign key of the database. Change the related rows first.`,
      )
    case 'notNull':
      return writeError(
        'BAD_USER_INPUT',
        subject,
        field
          ? `The database needs a value for ${publicFieldName(leaf, field)} where the schema does not. Give it one.`
          : `The database needs a value for ${row} where the schema does not. Give the optional fields that were left out.`,
      )
    case 'check': {
      const constraint = refusal.constraint ? `The constraint "${refusal.constraint}"` : 'A constraint'
      const on = field && !refusal.constraint ? ` on ${field}` : ''
      return writeError('RULE_VIOLATION', subject, `${constraint} of the database${on} refuses the change to ${row}.`)
    }
    case 'invalidValue':
      return writeError(
        'BAD_USER_INPUT',
        subject,
        `A value of ${row} does not fit its column: it is too long, out of range or of the wrong form.`,
      )
    case 'permission':
      return writeError('FORBIDDEN', subject, `A privilege or policy of the database refuses the change to ${row}.`)
    default: {
      const reason = refusal.message ? `: ${refusal.message}` : '.'
      return writeError('RULE_VIOLATION', subject, `A trigger of the database refuses the change to ${row}${reason}`)
    }
  }
}

async function duplicateError(work: UnitOfWork, item: RowWrite, refusal: DatabaseRefusal): Promise<ApiError> {
  const { state, path } = item
  const { leaf } = state
  const named = refusedColumns(work, leaf, refusal)
  const candidates = named.length > 0 ? [named] : declaredKeys(leaf)
  const found = needsQueryToExplain(work, item, refusal) ? await findDuplicate(work, item, candidates) : undefined
  const columns = found?.columns ?? named
  const field = fieldNames(leaf, columns)
  if (!field)
    return writeError(
      'UNIQUE_VIOLATION',
      { type: leaf, path },
      `This ${publicTypeName(leaf)} repeats values that the database keeps unique. Give others.`,
    )
  // The other row may be of any type that has those columns.
  const sharing = leaf.root.leaves.filter((other) => columns.every((column) => hasColumn(other, column)))
  const type = commonBase(sharing) ?? leaf
  const advice =
    found && !found.other.state.isLive && !work.model.hasAccessRules
      ? 'That one is marked as deleted: restore it, or give another value.'
      : 'Give another value.'
  return writeError(
    'UNIQUE_VIOLATION',
    { type: leaf, field, path: path && columns.length === 1 ? `${path}.${field}` : path },
    `Another ${publicTypeName(type)} already has this ${field}. ${advice}`,
  )
}

async function findDuplicate(
  work: UnitOfWork,
  { state, row }: RowWrite,
  keys: readonly (readonly Column[])[],
): Promise<{ columns: readonly Column[]; other: TrackedRow } | undefined> {
  for (const columns of keys.filter((key) => isComplete(state.getAll(key)))) {
    const [rows = []] = await loadAll(work, { ...ALL_ROWS, entity: state.leaf.root, columns }, [state.getAll(columns)])
    const other = rows.find((candidate) => candidate !== row)
    if (other) return { columns, other }
  }
  return undefined
}

/** For a refusal that no row can be named for, such as that of a constraint which is deferred to the commit. */
export function unexplainedRefusal(refusal: DatabaseRefusal): ApiError | undefined {
  const { kind, message, constraint } = refusal
  const broken = `The changes together break ${constraint ? `the constraint "${constraint}"` : 'a constraint'} of the database, so nothing was stored.`
  switch (kind) {
    case 'unique':
      return new ApiError('UNIQUE_VIOLATION', broken)
    case 'foreignKey':
      return new ApiError('FOREIGN_KEY_VIOLATION', broken)
    case 'check':
      return new ApiError('RULE_VIOLATION', broken)
    case 'raised':
      return new ApiError(
        'RULE_VIOLATION',
        `A trigger of the database refuses the changes${message ? `: ${message}` : '.'}`,
      )
    default:
      return accessRefusal(refusal)
  }
}
