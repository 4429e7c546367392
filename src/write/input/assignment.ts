// The columns that one write sets, and where each value came from.

import { cached } from '../../model/collections.ts'
import { ApiError } from '../../model/errors.ts'
import { pathOf } from '../../model/paths.ts'
import type { Column, Entity, Field, ScalarField, Stamp } from '../../model/types.ts'
import { claimValue } from '../../sql/filter/claims.ts'
import { canonicalColumn, type Values } from '../changes/snapshot.ts'
import { validValue } from '../constraints/validation.ts'
import { missingValueError } from '../constraints/values.ts'
import { emptyRollup } from '../derived/rollups.ts'
import { fieldNames, publicFieldName, writeError } from '../errors.ts'
import { defaultOf } from '../execute/defaults.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import { fieldsOn, fieldsWithAccessRules, isRequiredColumn, scalarFields } from '../plan/columns.ts'
import { isPosition } from '../plan/orderings.ts'
import type { RowInput } from './row-input.ts'

const stampedFields = cached((leaf: Entity) =>
  scalarFields(leaf).flatMap((field): { field: ScalarField; stamp: Stamp }[] =>
    field.stamp ? [{ field, stamp: field.stamp }] : [],
  ),
)

/** The values that Heirloom itself maintains, for a new row, where the schema gives them no default. */
const initialValues = cached((leaf: Entity): Values => {
  const values = new Map<Column, unknown>()
  for (const field of scalarFields(leaf)) {
    const { column } = field
    if (column.default) continue
    if (field === leaf.version) values.set(column, 1)
    else if (field === leaf.softDelete) values.set(column, column.type.scalar === 'Boolean' ? false : null)
    else if (field.rollup) values.set(column, emptyRollup(field))
  }
  return values
})

/** What reading an input takes of a unit of work. None of it needs a transaction. */
export interface InputContext extends Pick<UnitOfWork, 'schema' | 'model' | 'dialect' | 'keys'> {
  readonly operation: Pick<UnitOfWork['operation'], 'context' | 'nodeIds' | 'now'>
}

export class Assignment {
  readonly values: Map<Column, unknown>
  /** By a field of the input. */
  readonly given: Set<Column>
  /** By a nested write. */
  readonly linked = new Set<Column>()
  readonly stamped = new Set<Column>()

  constructor(
    private readonly work: InputContext,
    readonly leaf: Entity,
    private readonly input: RowInput,
    readonly path: string,
  ) {
    this.values = new Map(input.values)
    this.given = new Set(input.values.keys())
  }

  get inputColumns(): Column[] {
    return [...this.given, ...this.linked]
  }

  /** The fields whose access rules apply. A foreign key and its relation stand for each other. */
  get guardedFields(): Field[] {
    if (fieldsWithAccessRules(this.leaf).length === 0) return []
    const written = this.inputColumns.flatMap((column) => fieldsOn(this.leaf, column).map(({ field }) => field))
    return [...new Set([...this.input.fields, ...written])].filter((field) => field.access.length > 0)
  }

  give(column: Column, value: unknown): void {
    this.values.set(column, value)
    this.given.add(column)
  }

  /** Adds a foreign key that a nested write decided. */
  link(values: Values, path: string): void {
    for (const [given, value] of values) {
      const column = canonicalColumn(this.leaf, given)
      const earlier = this.values.get(column)
      // Unsetting one relation gives way to another that shares the column.
      if (value === null && earlier !== undefined) continue
      if (
        earlier !== undefined &&
        !this.isSameKey(column, earlier, value) &&
        (earlier !== null || this.given.has(column))
      ) {
        const field = fieldNames(this.leaf, [column])
        throw writeError(
          'BAD_USER_INPUT',
          { type: this.leaf, field, path },
          `${publicFieldName(this.leaf, field)} is given two different values. Set the relation in one way only.`,
        )
      }
      this.values.set(column, value)
      this.linked.add(column)
    }
  }

  stamp(on: 'create' | 'update', only?: readonly Column[]): void {
    const { work, leaf, path } = this
    const { claims } = work.operation.context
    for (const { field, stamp } of stampedFields(leaf)) {
      const column = canonicalColumn(leaf, field.column)
      if (!stamp.on.includes(on) || (only && !only.includes(column))) continue
      const name = pathOf(field).join('.')
      const subject = { type: leaf, field: name, path }
      const source = `${publicFieldName(leaf, name)} is set from the caller's claim "${stamp.claim}"`
      const hasDefault = on === 'create' && !!column.default
      let value: unknown = null
      try {
        value = validValue(work.dialect, claimValue(claims, stamp.claim, field.type), { leaf, field, name, path })
      } catch (error) {
        if (!(error instanceof ApiError)) throw error
        if (field.required && !hasDefault)
          throw writeError(
            claims ? 'FORBIDDEN' : 'UNAUTHENTICATED',
            subject,
            `${source}. Sign in with a token that has it.`,
          )
        if (hasDefault && !this.linked.has(column)) continue
      }
      if (this.linked.has(column) && !this.isSameKey(column, this.values.get(column), value))
        throw writeError('FORBIDDEN', subject, `${source}, so it cannot point at another row.`)
      this.values.set(column, value)
      this.stamped.add(column)
    }
  }

  addInitialValues(only?: readonly Column[]): void {
    for (const [column, value] of initialValues(this.leaf))
      if (!this.values.has(column) && (!only || only.includes(column))) this.values.set(column, value)
  }

  /**
   * Refuses early what `constraints/values.ts` or the database would refuse, so that the message can name the field.
   * With `keysPending`, a relation that is still unset may yet be set.
   */
  requireValues(columns: Iterable<Column>, keysPending = false): void {
    const { leaf } = this
    for (const column of columns) {
      const value = this.values.get(column)
      if ((value !== null && value !== undefined) || !isRequiredColumn(leaf, column)) continue
      if (value === undefined && this.isFilled(column)) continue
      const isForeignKey = fieldsOn(leaf, column).some(({ field }) => field.kind === 'navigation')
      if (!(column.nullable && isForeignKey && keysPending)) throw missingValueError(leaf, column, this.path)
    }
  }

  private isFilled(column: Column): boolean {
    const { schema, model } = this.work
    const isInDatabase = defaultOf(schema, column).kind === 'database' && schema.column(column).hasDefault
    return !!(
      column.default ||
      column.updatedAt ||
      column.type.list ||
      column === this.leaf.discriminator ||
      isPosition(model, column) ||
      isInDatabase
    )
  }

  private isSameKey(column: Column, left: unknown, right: unknown): boolean {
    const { keys, model } = this.work
    if (left === right) return true
    const reference = model.references.find(({ columns }) => columns.includes(column))
    const compared = [reference?.references[reference.columns.indexOf(column)] ?? column]
    return keys.hash(compared, [left]) === keys.hash(compared, [right])
  }
}
