// Access rules for writes. What held before is known from when the row was locked; what holds after is asked at the end.

import { allowsField, allowsRow, callerAccess } from '../../authorization/rules.ts'
import { and } from '../../db/sql.ts'
import { groupBy } from '../../model/collections.ts'
import type { ApiError } from '../../model/errors.ts'
import { pathOf } from '../../model/paths.ts'
import type { AccessAction, ApiType, Entity, Field } from '../../model/types.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { publicFieldName, publicTypeName, writeError } from '../errors.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import { firstFailing } from './first-failing.ts'

type WriteAction = Exclude<AccessAction, 'read'>

interface PendingCheck {
  readonly row: TrackedRow
  readonly action: 'create' | 'update'
  readonly fields: ReadonlySet<Field>
  readonly path: string
}

function forbidden(type: ApiType, action: WriteAction, path: string, field?: Field): ApiError {
  const name = field && pathOf(field).join('.')
  const what = name
    ? `set ${publicFieldName(type, name).replace(/^A /, 'a ')}${action === 'create' ? ' on a new row' : ''}`
    : `${action} this ${publicTypeName(type)}`
  return writeError('FORBIDDEN', { type, field: name, path }, `No access rule lets you ${what}.`)
}

export class Permissions {
  private readonly pending = new Map<TrackedRow, PendingCheck>()
  private readonly access = new Map<Entity, Partial<Record<AccessAction, 'all' | 'some' | 'none'>>>()

  constructor(private readonly work: UnitOfWork) {}

  /** The caller may do that to every row of the type, so the database need not be asked. */
  allowsAll(leaf: Entity, action: AccessAction): boolean {
    return this.accessTo(leaf, action) === 'all'
  }

  /** Refuses a caller whom no rule could allow, before the database can tell them anything. */
  assertPossible(type: ApiType, action: WriteAction, path: string): void {
    if (type.leaves.every((leaf) => leaf.readonly)) {
      const subject = type.hidden ? 'The related rows are' : `${type.name} is`
      throw writeError('BAD_USER_INPUT', { type, path }, `${subject} read-only, and this would ${action} one.`)
    }
    if (type.leaves.every((leaf) => this.accessTo(leaf, action) === 'none')) throw forbidden(type, action, path)
  }

  assertMayUpdate(row: TrackedRow, fields: readonly Field[], path: string): void {
    if (!row.created) {
      this.assertPossible(row.leaf, 'update', path)
      if (row.denied.includes('update')) throw forbidden(row.leaf, 'update', path)
      this.assertMayUpdateFields(row, fields, path)
    }
    this.checkLater(row, row.created ? 'create' : 'update', fields, path)
  }

  assertMayUpdateFields(row: TrackedRow, fields: readonly Field[], path: string): void {
    const denied = fields.find((field) => row.denied.includes(field))
    if (denied) throw forbidden(row.leaf, 'update', path, denied)
  }

  assertMayDelete(row: TrackedRow, path: string): void {
    this.assertPossible(row.leaf, 'delete', path)
    if (row.denied.includes('delete')) throw forbidden(row.leaf, 'delete', path)
  }

  checkLater(row: TrackedRow, action: PendingCheck['action'], fields: readonly Field[], path: string): void {
    if (fields.length === 0 && this.allowsAll(row.leaf, action)) return
    const earlier = this.pending.get(row)
    this.pending.set(row, {
      row,
      action: earlier?.action === 'create' ? 'create' : action,
      fields: new Set([...(earlier?.fields ?? []), ...fields]),
      path: earlier?.path ?? path,
    })
  }

  /** The rules must hold on the rows as they are now stored. */
  async checkStoredRows(): Promise<void> {
    const checks = [...this.pending.values()].filter(({ row }) => !row.deleted)
    for (const [name, alike] of groupBy(
      checks,
      ({ row, action, fields }) => `may ${action} ${identityKey([row.leaf, ...fields])}`,
    )) {
      const { row, action, fields } = itemAt(alike, 0)
      const keys = alike.map((check) => check.row.state.key)
      const search = { entity: row.leaf, withDeleted: true }
      const failed = await firstFailing(this.work, name, search, keys, (stored) =>
        and([allowsRow(stored, action), ...[...fields].map((field) => allowsField(stored, field, action))]),
      )
      if (failed === undefined) continue
      const { path } = itemAt(alike, failed)
      for (const field of fields) {
        const fails = await firstFailing(this.work, undefined, search, keys.slice(failed, failed + 1), (stored) =>
          allowsField(stored, field, action),
        )
        if (fails !== undefined) throw forbidden(row.leaf, action, path, field)
      }
      throw forbidden(row.leaf, action, path)
    }
  }

  private accessTo(leaf: Entity, action: AccessAction): 'all' | 'some' | 'none' {
    const known = this.access.get(leaf) ?? {}
    this.access.set(leaf, known)
    known[action] ??= callerAccess(this.work, this.work.operation.context, leaf, action)
    return known[action]
  }
}
