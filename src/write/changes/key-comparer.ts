import type { Dialect } from '../../db/dialect.ts'
import type { TextEquality } from '../../db/table-traits.ts'
import { parseValue } from '../../db/values.ts'
import type { Column, Reference } from '../../model/types.ts'
import type { WriteSchema } from '../plan/write-schema.ts'
import { foreignKeyOf } from './foreign-key-values.ts'
import type { Snapshot } from './snapshot.ts'

/** Compares keys as their columns do, so that `MIRA` is `Mira` in a column that ignores case. */
export class KeyComparer {
  private readonly collated = new Map<TextEquality, CollatedTexts>()

  constructor(private readonly schema: WriteSchema) {}

  /** The same text for two keys exactly where the columns take them for equal. */
  hash(columns: readonly Column[], values: readonly unknown[]): string {
    return JSON.stringify(columns.map((column, index) => this.canonical(column, values[index])))
  }

  /** The hash of the key that the row points at, if it does. A foreign key compares as its target's columns do. */
  target(reference: Reference, dependent: Snapshot | undefined): string | undefined {
    const values = foreignKeyOf(reference, dependent)
    return values && this.hash(reference.references, values)
  }

  pointsAt(reference: Reference, dependent: Snapshot, target: Snapshot): boolean {
    return this.target(reference, dependent) === this.hash(reference.references, target.getAll(reference.references))
  }

  private canonical(column: Column, value: unknown): string | null {
    if (value === null || value === undefined) return null
    // As text, since a link may hold a number's digits.
    const text = String(this.schema.dialect.canonicalKey(column.type, value))
    const { equality } = this.schema.column(column)
    switch (equality?.kind) {
      case undefined:
        return text
      case 'ignoresCase':
        return text.toLowerCase()
      case 'ignoresAsciiCase':
        return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase())
      case 'ignoresTrailingSpaces':
        return text.replace(/ +$/, '')
      case 'collator': {
        const texts = this.collated.get(equality) ?? new CollatedTexts(equality.locale, equality.options)
        this.collated.set(equality, texts)
        return texts.firstEqualTo(text)
      }
    }
  }
}

/** A collator gives no canonical form, so the first text that was seen stands for all that equal it. */
class CollatedTexts {
  private readonly sorted: string[] = []
  private readonly collator: Intl.Collator

  constructor(locale: string, options: Intl.CollatorOptions) {
    this.collator = new Intl.Collator(locale, options)
  }

  firstEqualTo(text: string): string {
    let [low, high] = [0, this.sorted.length]
    while (low < high) {
      const middle = (low + high) >> 1
      const other = this.sorted[middle] ?? ''
      const order = this.collator.compare(text, other)
      if (order === 0) return other
      if (order < 0) high = middle
      else low = middle + 1
    }
    this.sorted.splice(low, 0, text)
    return text
  }
}

/** A link may join columns of two types. Undefined where the column can hold no such value. */
export function coerceKey(dialect: Dialect, column: Column, value: unknown): unknown {
  const { scalar } = column.type
  if (value === null || column.type.enum || (scalar !== 'String' && scalar !== 'Int' && scalar !== 'BigInt'))
    return value
  try {
    const coerced = parseValue(column.type, scalar === 'Int' ? Number(value) : String(value))
    // Reading matches "1" to the key 1, but not "01".
    if (String(coerced) !== String(value)) return undefined
    dialect.encode(column.type, coerced)
    return coerced
  } catch {
    return undefined
  }
}
