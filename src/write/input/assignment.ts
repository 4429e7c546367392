// The columns that one write sets, and where each value came from.

import { ApiError } from '../../model/errors.ts'
import type { Column, Entity, Field } from '../../model/types.ts'
import { claimValue } from '../../sql/filter/claims.ts'
import { namesOf, refusal } from '../errors.ts'
import { fieldsOn, guardedFields, scalarFields } from '../facts.ts'
import { home, type Values } from '../stored.ts'
import type { Work } from '../work.ts'
import type { Data } from './data.ts'
import { inputValue } from './value.ts'

export class Assignment {
  readonly values: Map<Column, unknown>
  readonly given: Set<Column>
  readonly linked = new Set<Column>()
  readonly stamped = new Set<Column>()

  constructor(
    private readonly work: Work,
    readonly leaf: Entity,
    private readonly data: Data,
    readonly place: string,
  ) {
    this.values = new Map(data.values)
    this.given = new Set(data.values.keys())
  }

  /** The fields whose access rules apply: a foreign key and its relation stand for each other. */
  get fields(): Field[] {
    if (guardedFields(this.leaf).length === 0) return []
    const shown = [...this.given, ...this.linked].flatMap((column) =>
      fieldsOn(this.leaf, column).map(({ field }) => field),
    )
    return [...new Set([...this.data.fields, ...shown])].filter((field) => field.access.length > 0)
  }

  give(column: Column, value: unknown): void {
    this.values.set(column, value)
    this.given.add(column)
  }

  /** Adds what a nested write decided. */
  link(values: Values, place: string): void {
    for (const [given, value] of values) {
      const column = home(this.leaf, given)
      const earlier = this.values.get(column)
      // Unsetting one relation gives way to another that shares the column.
      if (value === null && earlier !== undefined) continue
      if (earlier !== undefined && earlier !== value && (earlier !== null || this.given.has(column))) {
        const field = namesOf(this.leaf, [column])
        throw refusal(
          'BAD_USER_INPUT',
          { type: this.leaf, field, place },
          `${this.leaf.name}.${field} is given two different values. Set the relation in one way only.`,
        )
      }
      this.values.set(column, value)
      this.linked.add(column)
    }
  }

  stamp(on: 'create' | 'update', only?: readonly Column[]): void {
    const { work, leaf, place } = this
    const { claims } = work.operation.context
    for (const field of scalarFields(leaf)) {
      const column = home(leaf, field.column)
      if (!field.stamp?.on.includes(on) || (only && !only.includes(column))) continue
      const culprit = { type: leaf, field: field.name, place }
      let value: unknown = null
      try {
        value = inputValue(work, claimValue(claims, field.stamp.claim, field.type), {
          leaf,
          field,
          name: field.name,
          place,
        })
      } catch (error) {
        if (!(error instanceof ApiError)) throw error
        if (field.required && !(on === 'create' && column.default)) {
          throw refusal(
            claims ? 'FORBIDDEN' : 'UNAUTHENTICATED',
            culprit,
            `${leaf.name}.${field.name} is set from the caller's claim "${field.stamp.claim}". Sign in with a token that has it.`,
          )
        }
        if (on === 'create' && column.default && !this.linked.has(column)) continue
      }
      if (this.linked.has(column) && this.values.get(column) !== value) {
        throw refusal(
          'FORBIDDEN',
          culprit,
          `${leaf.name}.${field.name} is set from the caller's claim "${field.stamp.claim}", so it cannot point at another row.`,
        )
      }
      this.values.set(column, value)
      this.stamped.add(column)
    }
  }
}
