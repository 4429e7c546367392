// A row's own values, and the errors for those that break the model.

import { isNonNullType } from 'graphql'
import type { Cells } from '../../db/queryable.ts'
import { and, isNotNull, or, type Sql } from '../../db/sql.ts'
import { ApiError } from '../../model/errors.ts'
import type { EmbeddedField, Field, Navigation, ScalarField } from '../../model/types.ts'
import { allowsReading } from '../../sql/field-access.ts'
import { fieldValue } from '../../sql/field-value.ts'
import type { Row } from '../../sql/row.ts'
import type { Plan, Selected } from '../plan/plan.ts'
import type { Projection } from '../sql/projection.ts'
import { compileParts, IRREGULAR } from './object.ts'
import type { Read } from './output.ts'

export class RowValues {
  /** Only a plan that reports errors itself needs the key to name the row. */
  private readonly faultKey: readonly (readonly [string, (cells: Cells) => unknown])[]

  constructor(
    private readonly plan: Plan,
    private readonly row: Row,
    private readonly projection: Projection,
  ) {
    const key = plan.options.direct ? [] : row.entity.identity
    this.faultKey = key.map(({ name, type, column }) => [name, projection.value(type, row.stored(column))])
  }

  /** The row as the type that declares the field. */
  rowOf({ owner }: Field): Row {
    return owner.kind === 'entity' ? this.row.as(owner) : this.row
  }

  scalar(field: ScalarField, required: boolean): Read<Cells> {
    const read = this.projection.value(field.type, fieldValue(this.rowOf(field), field))
    const expected = field.type.enum?.name ?? field.type.scalar
    return (cells) => {
      const value = read(cells)
      if (value === undefined) return this.fault(cells, `holds no valid ${expected} in "${field.name}"`)
      return value === null && required ? this.fault(cells, `has no value for "${field.name}"`) : value
    }
  }

  nodeId(): Read<Cells> {
    const { entity } = this.row
    const reads = entity.identity.map((field) => this.scalar(field, true))
    return (cells, out) => {
      const key = reads.map((read) => read(cells, out))
      return key.find((value) => value instanceof Error) ?? this.plan.options.nodeIds.encode(entity, key)
    }
  }

  embedded(field: EmbeddedField, selected: Selected, required: boolean): Read<Cells> {
    const make = compileParts<Cells>(this.plan, selected, ({ name, definition }) => {
      const part = field.fields.get(name)
      return part && this.scalar(part, isNonNullType(definition?.type))
    })
    if (required) return make
    const row = this.rowOf(field)
    const hasValue = (): Sql =>
      and([allowsReading(row, field), or([...field.fields.values()].map((part) => isNotNull(fieldValue(row, part))))])
    const isThere = this.projection.condition(row.source.memo(field, row.entity.name, hasValue))
    return (cells, out) => (isThere(cells) ? make(cells, out) : null)
  }

  dangling(cells: Cells, { name, target }: Navigation): ApiError {
    const fault = this.fault(cells, `points at no ${target.name} in "${name}"`)
    if (!this.row.source.isPast) return fault
    return new ApiError('NOT_FOUND', `The ${target.name} that "${name}" led to then no longer exists. Leave it out.`)
  }

  /** Stands in the response in place of a value, and the executor reports it there. */
  fault(cells: Cells, problem: string): ApiError {
    if (this.plan.options.direct) throw IRREGULAR
    const { root } = this.row.entity
    const key = this.faultKey
      .map(([name, read]) => `${name} ${JSON.stringify(read(cells)) ?? '(unreadable)'}`)
      .join(' and ')
    return new ApiError(
      'INVALID_ROW',
      `The ${root.name} row${key && ` with ${key}`}, in the table "${root.table.dbName}", ${problem}. Mend the stored data.`,
    )
  }
}
