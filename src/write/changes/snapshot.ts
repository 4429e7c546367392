import { stringifyJson } from '../../db/json.ts'
import type { Column, Entity, ScalarField } from '../../model/types.ts'

/** Values are in the API's form, by their columns' own types. */
export type Values = ReadonlyMap<Column, unknown>

/** Every table of a hierarchy repeats the root's key. A row's values hold it once, under the root's columns. */
export function canonicalColumn(entity: Entity, column: Column): Column {
  const { table } = entity.root
  const index = column.table === table ? -1 : column.table.key.indexOf(column)
  return index < 0 ? column : (table.key[index] ?? column)
}

/** A row at one moment. */
export class Snapshot {
  constructor(
    readonly leaf: Entity,
    readonly values: Values,
  ) {}

  /** Undefined for a column that was not loaded. */
  get(column: Column): unknown {
    return this.values.get(canonicalColumn(this.leaf, column))
  }

  /** With null for a column that was not loaded. */
  getAll(columns: readonly Column[]): unknown[] {
    return columns.map((column) => this.get(column) ?? null)
  }

  /** As the field shows it, which for an `@api.enum` is a name. */
  fieldValue({ column, type }: ScalarField): unknown {
    const value = this.get(column) ?? null
    const values = column.type.enum ? undefined : type.enum?.values
    if (!values) return value
    const isPadded = column.type.native?.name === 'Char'
    const name = (stored: unknown): unknown => {
      const unpadded = isPadded && typeof stored === 'string' ? stored.replace(/ +$/, '') : stored
      return values.find((known) => known.stored === unpadded)?.name ?? null
    }
    return Array.isArray(value) ? value.map(name) : name(value)
  }

  get key(): unknown[] {
    return this.getAll(this.leaf.root.table.key)
  }

  /** Tells the row from every other in the model. */
  get id(): string {
    return rowIdentity(this.leaf, this.key)
  }

  /** Not soft-deleted. */
  get isLive(): boolean {
    return !(this.leaf.softDelete && this.get(this.leaf.softDelete.column))
  }

  with(values: Values, leaf: Entity = this.leaf): Snapshot {
    const merged = new Map(this.values)
    for (const [column, value] of values) merged.set(canonicalColumn(leaf, column), value)
    return new Snapshot(leaf, merged)
  }
}

export const rowIdentity = (entity: Entity, key: readonly unknown[]): string => entity.root.name + JSON.stringify(key)

/** Json values and lists compare by content. */
export const sameValue = (left: unknown, right: unknown): boolean =>
  left === right ||
  (typeof left === 'object' && typeof right === 'object' && stringifyJson(left) === stringifyJson(right))

export const sameValues = (left: readonly unknown[], right: readonly unknown[]): boolean =>
  left.every((value, index) => sameValue(value, right[index]))

/** None is null. */
export const isComplete = (values: readonly unknown[]): boolean =>
  values.every((value) => value !== null && value !== undefined)
