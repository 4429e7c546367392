// Access rules for writes. What held before is known from when the row was locked; what holds after is asked at the end.

import { allowsField, allowsRow, appliesTo } from '../../authorization/rules.ts'
import { and } from '../../db/sql.ts'
import { groupBy } from '../../model/collections.ts'
import type { ApiError } from '../../model/errors.ts'
import { pathOf } from '../../model/paths.ts'
import type { AccessRule, ApiType, Column, Entity, Field } from '../../model/types.ts'
import { identify } from '../../read/plan/plan.ts'
import { refusal } from '../errors.ts'
import { fieldsOn } from '../facts.ts'
import type { Stored } from '../stored.ts'
import type { Work } from '../work.ts'
import { firstFailing } from './failing.ts'

type Action = 'create' | 'update' | 'delete'

interface Pending {
  readonly action: 'create' | 'update'
  readonly fields: Set<Field>
  readonly place: string
}

function forbidden(type: ApiType, action: Action, place: string, field?: Field): ApiError {
  const name = field && pathOf(field).join('.')
  const what = name
    ? `set ${type.name}.${name}${action === 'create' ? ' on a new row' : ''}`
    : `${action} this ${type.name}`
  return refusal('FORBIDDEN', { type, field: name, place }, `No access rule lets you ${what}.`)
}

export class Permissions {
  private readonly pending = new Map<Stored, Pending>()
  private readonly possible = new Set<string>()
  private readonly settled = new Map<readonly AccessRule[], boolean>()

  constructor(private readonly work: Work) {}

  /** A relation is written from either side or by its key, so a field's own input is not the only way to change it. */
  static refuseReadonly(row: Stored, column: Column, place: string, byLink: boolean): void {
    const { leaf } = row
    const isFixed = (field: Field): boolean => {
      if (!field.readonly || (!byLink && field.kind !== 'navigation')) return false
      return !leaf.root.table.key.includes(column) || (field.kind === 'scalar' && !!field.stamp)
    }
    const field = row.created ? undefined : fieldsOn(leaf, column).find((shown) => isFixed(shown.field))?.field
    if (field)
      throw refusal(
        'BAD_USER_INPUT',
        { type: leaf, field: field.name, place },
        `${leaf.name}.${field.name} is read-only, and this would change it.`,
      )
  }

  /** Refuses a caller whom no rule could allow, before the database can tell them anything. */
  assertPossible(type: ApiType, action: Action, place: string): void {
    const id = `${type.name} ${action}`
    if (this.possible.has(id)) return
    if (type.leaves.every((leaf) => leaf.readonly))
      throw refusal('BAD_USER_INPUT', { type, place }, `${type.name} is read-only, and this would ${action} one.`)
    const applies = (leaf: Entity): boolean =>
      !this.isGuarded(leaf) || leaf.access[action].some((rule) => this.applies(rule))
    if (!type.leaves.some(applies)) throw forbidden(type, action, place)
    this.possible.add(id)
  }

  assertMayUpdate(row: Stored, fields: readonly Field[], place: string): void {
    if (!row.created) {
      this.assertPossible(row.leaf, 'update', place)
      if (row.denied.includes('update')) throw forbidden(row.leaf, 'update', place)
      this.assertMayUpdateFields(row, fields, place)
    }
    this.verifyLater(row, row.created ? 'create' : 'update', fields, place)
  }

  assertMayUpdateFields(row: Stored, fields: readonly Field[], place: string): void {
    const denied = fields.find((field) => row.denied.includes(field))
    if (denied) throw forbidden(row.leaf, 'update', place, denied)
  }

  assertMayDelete(row: Stored, place: string): void {
    this.assertPossible(row.leaf, 'delete', place)
    if (row.denied.includes('delete')) throw forbidden(row.leaf, 'delete', place)
  }

  verifyLater(row: Stored, action: Pending['action'], fields: readonly Field[], place: string): void {
    if (fields.length === 0 && this.isFree(row.leaf, action)) return
    const earlier = this.pending.get(row)
    const merged = earlier?.action === 'create' ? 'create' : action
    this.pending.set(row, {
      action: merged,
      fields: new Set([...(earlier?.fields ?? []), ...fields]),
      place: earlier?.place ?? place,
    })
  }

  /** The rules hold on the rows as they are now stored. */
  async verify(): Promise<void> {
    const items = [...this.pending].filter(([row]) => !row.deleted).map(([row, pending]) => ({ row, ...pending }))
    for (const [name, alike] of groupBy(
      items,
      ({ row, action, fields }) => `may ${action} ${identify([row.leaf, ...fields])}`,
    )) {
      const { row, action, fields } = alike[0] as (typeof items)[number]
      const keys = alike.map((item) => item.row.now.key)
      const search = { entity: row.leaf, withDeleted: true }
      const failed = await firstFailing(this.work, name, search, keys, (stored) =>
        and([allowsRow(stored, action), ...[...fields].map((field) => allowsField(stored, field, action))]),
      )
      if (failed === undefined) continue
      const { place } = alike[failed] as Pending
      for (const field of fields) {
        const fails = await firstFailing(this.work, undefined, search, keys.slice(failed, failed + 1), (stored) =>
          allowsField(stored, field, action),
        )
        if (fails !== undefined) throw forbidden(row.leaf, action, place, field)
      }
      throw forbidden(row.leaf, action, place)
    }
  }

  /** The caller may do that to any row of the type, so the database need not be asked. */
  isFree(leaf: Entity, action: Action | 'read'): boolean {
    if (!this.isGuarded(leaf)) return true
    const rules = leaf.access[action]
    if (!this.settled.has(rules))
      this.settled.set(
        rules,
        rules.some((rule) => !rule.where && this.applies(rule)),
      )
    return this.settled.get(rules) as boolean
  }

  private applies(rule: AccessRule): boolean {
    const { claims, now } = this.work.operation.context
    return appliesTo(rule, this.work, { claims, now, values: [], parents: [] })
  }

  private isGuarded(leaf: Entity): boolean {
    return this.work.model.guarded && leaf.table.kind !== 'implicit'
  }
}
