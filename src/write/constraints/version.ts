import { formatValue } from '../../db/values.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { describeRow, publicTypeName, writeError } from '../errors.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import { Permissions } from './permissions.ts'

interface VersionCheck {
  readonly action: 'update' | 'delete'
  /** As the input gave it. */
  readonly version: unknown
  readonly path: string
  /** For the mutations that need a version wherever the row has one. */
  readonly required?: boolean
}

/** The row must be locked. */
export function checkVersion(
  work: UnitOfWork,
  row: TrackedRow,
  { action, version, path, required }: VersionCheck,
): void {
  const { leaf } = row
  const isGiven = version !== null && version !== undefined
  if (!leaf.version || (!isGiven && !required)) return
  // A caller who may not write the row is not to probe its version.
  if (action === 'delete') work.local(Permissions).assertMayDelete(row, path)
  else work.local(Permissions).assertMayUpdate(row, [], path)
  const subject = { type: leaf, field: leaf.version.name, path }
  if (!isGiven)
    throw writeError(
      'BAD_USER_INPUT',
      subject,
      `This ${publicTypeName(leaf)} has a version. Give the one that you read as "version".`,
    )
  // What this very field has changed does not make the caller's copy stale.
  const read = (work.netEdit(row).before ?? row.state).get(leaf.version.column)
  if (Number(read ?? 0) !== version)
    throw writeError(
      'VERSION_CONFLICT',
      subject,
      `The ${describeRow(row.state)} has changed since version ${formatValue(version)}. Read it again, and retry.`,
    )
}
