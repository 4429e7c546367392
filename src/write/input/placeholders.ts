// Rows that need each other through required keys can be stored only under deferred constraints: one goes in with a key
// that leads nowhere, and gets the right one before the commit looks.

import { randomInt, randomUUID } from 'node:crypto'
import type { Column, Reference } from '../../model/types.ts'
import { nullForeignKey } from '../changes/foreign-key-values.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import { associationOf } from '../plan/associations.ts'

/** The row can be stored without this foreign key, and be given it afterwards. */
export const canBeSetLater = ({ schema, model }: UnitOfWork, reference: Reference): boolean =>
  !!nullForeignKey(reference) || !!schema.constraintOf(associationOf(model, reference))?.deferred

/** They count down from far above real keys. No two are alike, since the column may be unique. */
export class Placeholders {
  private count = 0
  /** So that two transactions do not wait for each other's. */
  private readonly offset = randomInt(2 ** 29)

  valueFor({ type }: Column): unknown {
    const count = this.count++
    const number = 2 ** 31 - 1 - this.offset - count
    if (type.enum) return type.enum.values[0]?.name
    switch (type.scalar) {
      case 'Int':
        return type.native?.name === 'SmallInt' ? 32767 - count : number
      case 'String':
        return randomUUID().slice(0, type.native?.name.endsWith('Char') ? Number(type.native.args[0] ?? 36) : 36)
      case 'DateTime':
        return new Date(number * 1000).toISOString()
      case 'Bytes':
        return Buffer.from(randomUUID()).toString('base64')
      case 'Boolean':
        return false
      default:
        return type.scalar === 'Float' ? number : String(number)
    }
  }
}
