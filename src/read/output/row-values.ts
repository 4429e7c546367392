// A row's own values, and the errors for those that break the model.

import { isNonNullType } from 'graphql'
import type { Cells } from '../../db/queryable.ts'
import { and, isNotNull, or, type Sql } from '../../db/sql.ts'
import { ApiError } from '../../model/errors.ts'
import type { EmbeddedField, Navigation, ScalarField } from '../../model/types.ts'
import { allowsReading } from '../../sql/field-access.ts'
import { fieldValue } from '../../sql/field-value.ts'
import type { Row } from '../../sql/row.ts'
import type { Plan, SelectedField } from '../plan/plan.ts'
import type { Projection } from '../sql/projection.ts'
import { compileParts } from './object.ts'
import type { Output, Read } from './output.ts'

export class RowValues {
  /** Names the row in an error. It is always selected, but decoded only then. */
  private readonly readKey: (cells: Cells) => unknown[]

  constructor(
    private readonly plan: Plan,
    private readonly row: Row,
    private readonly projection: Projection,
  ) {
    this.readKey = projection.key(row, row.entity.identity)
  }

  scalar(field: ScalarField, required: boolean): Read<Cells> {
    const read = this.projection.value(field.type, fieldValue(this.row.asOwnerOf(field), field))
    const expected = field.type.enum?.name ?? field.type.scalar
    return (cells, out) => {
      const value = read(cells)
      if (value === undefined) return this.invalid(cells, out, `holds no valid ${expected} in "${field.name}"`)
      return value === null && required ? this.invalid(cells, out, `has no value for "${field.name}"`) : value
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

  embedded(field: EmbeddedField, selected: SelectedField, required: boolean): Read<Cells> {
    const make = compileParts<Cells>(this.plan, selected, ({ name, definition }) => {
      const part = field.fields.get(name)
      return part && this.scalar(part, isNonNullType(definition?.type))
    })
    if (required) return make
    const row = this.row.asOwnerOf(field)
    const hasValue = (): Sql =>
      and([allowsReading(row, field), or([...field.fields.values()].map((part) => isNotNull(fieldValue(row, part))))])
    const exists = this.projection.condition(row.source.memo(field, row.entity.name, hasValue))
    return (cells, out) => (exists(cells) ? make(cells, out) : null)
  }

  missingTarget(cells: Cells, out: Output, { name, target }: Navigation): ApiError {
    const error = this.invalid(cells, out, `points at no ${target.name} in "${name}"`)
    if (!this.row.source.isPast) return error
    return new ApiError('NOT_FOUND', `The ${target.name} that "${name}" led to then no longer exists. Leave it out.`)
  }

  /** An error to put in place of a value. `buildResponse`, or a GraphQL executor, reports it at that path. */
  invalid(cells: Cells, out: Output, problem: string): ApiError {
    out.run.hasInvalidValues = true
    const { root, identity } = this.row.entity
    const values = this.readKey(cells)
    const key = identity
      .map(({ name }, index) => `${name} ${JSON.stringify(values[index]) ?? '(unreadable)'}`)
      .join(' and ')
    return new ApiError(
      'INVALID_ROW',
      `The ${root.name} row${key && ` with ${key}`}, in the table "${root.table.dbName}", ${problem}. Mend the stored data.`,
    )
  }
}
