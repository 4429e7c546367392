// A stored format: base64url of the JSON `[order, ...sort values]`, where `order` is a digest of the list's sort terms.
import { createHash } from 'node:crypto'
import { formatValue, parseValue } from '../../db/values.ts'
import { badInput } from '../../model/errors.ts'
import type { ApiType } from '../../model/types.ts'
import { packToken, unpackToken } from '../token.ts'
import type { SortTerm } from './sort.ts'

export class Cursors {
  private readonly order: string

  constructor(
    private readonly type: ApiType,
    private readonly terms: readonly SortTerm[],
  ) {
    const parts = terms.map(
      ({ label, direction }) => `${label} ${Number(direction.descending)}${Number(direction.nullsFirst)}`,
    )
    this.order = createHash('sha256')
      .update([type.name, ...parts].join())
      .digest('base64url')
      .slice(0, 8)
  }

  encode(values: readonly unknown[]): string {
    return packToken([this.order, ...values])
  }

  decode(cursor: string, argument: string): unknown[] {
    const [order, ...values] = unpackToken(cursor) ?? []
    if (typeof order === 'string' && order.length === this.order.length && order !== this.order) {
      throw badInput(
        `The cursor in "${argument}" is from another order or list than this one of ${this.type.name}. Keep orderBy the same from page to page.`,
      )
    }
    try {
      if (order === this.order && values.length === this.terms.length) {
        return this.terms.map(({ type }, index) => (values[index] === null ? null : parseValue(type, values[index])))
      }
    } catch {
      // Reported below, as the cursor and not as the value inside it.
    }
    throw badInput(
      `"${argument}" is given ${formatValue(cursor)}, which is not a cursor. Give one as a page of ${this.type.name} returned it.`,
    )
  }
}
