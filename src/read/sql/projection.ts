import type { Dialect } from '../../db/dialect.ts'
import type { Cells } from '../../db/queryable.ts'
import { raw, type Sql, when } from '../../db/sql.ts'
import type { ValueType } from '../../model/types.ts'

/** A select list in the making. Adding to it gives the function that reads the addition from a row. */
export class Projection {
  readonly outputs: Sql[] = []
  private readonly places = new Map<Sql, number>()

  constructor(private readonly dialect: Dialect) {}

  add(output: Sql, identity: Sql = output): number {
    const place = this.places.get(identity) ?? this.outputs.push(output) - 1
    this.places.set(identity, place)
    return place
  }

  /** Reads undefined from a cell that holds no value of the type. */
  value(type: ValueType, stored: Sql): (cells: Cells) => unknown {
    const place = this.add(this.dialect.output(type, stored), stored)
    const decode = this.dialect.decoder(type)
    return (cells) => {
      const cell = cells[place]
      return cell === null || cell === undefined ? null : decode(cell)
    }
  }

  isSet(type: ValueType, stored: Sql): (cells: Cells) => boolean {
    const place = this.add(this.dialect.output(type, stored), stored)
    return (cells) => cells[place] !== null
  }

  condition(condition: Sql): (cells: Cells) => boolean {
    const place = this.add(when(condition, raw(1)), condition)
    return (cells) => cells[place] !== null
  }
}
