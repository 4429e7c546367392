import type { Dialect } from '../../db/dialect.ts'
import type { Cells } from '../../db/queryable.ts'
import { raw, type Sql, when } from '../../db/sql.ts'
import type { ScalarField, ValueType } from '../../model/types.ts'
import { keyFieldValue } from '../../sql/field-value.ts'
import type { Row } from '../../sql/row.ts'

/** A select list being built. Adding a value to it gives the function that reads that value from a result row. */
export class Projection {
  readonly outputs: Sql[] = []
  private readonly indexes = new Map<Sql, number>()

  constructor(private readonly dialect: Dialect) {}

  /** Gives the output's index. Outputs with the same `identity` share a column. */
  add(output: Sql, identity: Sql = output): number {
    const index = this.indexes.get(identity) ?? this.outputs.push(output) - 1
    this.indexes.set(identity, index)
    return index
  }

  /** Reads undefined from a cell that holds no value of the type. */
  value(type: ValueType, stored: Sql): (cells: Cells) => unknown {
    const index = this.add(this.dialect.output(type, stored), stored)
    const decode = this.dialect.decoder(type)
    return (cells) => {
      const cell = cells[index]
      return cell === null || cell === undefined ? null : decode(cell)
    }
  }

  /** The values of fields that identify the row. */
  key(row: Row, fields: readonly ScalarField[]): (cells: Cells) => unknown[] {
    const reads = fields.map((field) => this.value(field.type, keyFieldValue(row, field)))
    return (cells) => reads.map((read) => read(cells))
  }

  isSet(type: ValueType, stored: Sql): (cells: Cells) => boolean {
    const index = this.add(this.dialect.output(type, stored), stored)
    return (cells) => cells[index] !== null
  }

  condition(condition: Sql): (cells: Cells) => boolean {
    const index = this.add(when(condition, raw(1)), condition)
    return (cells) => cells[index] !== null
  }
}
