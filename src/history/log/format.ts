// A stored format: what the columns `type`, `key`, `before` and `after` of the change log hold.
import { ExactNumber } from '../../db/json.ts'
import { fromPrisma } from '../../db/prisma-values.ts'
import { cached } from '../../model/collections.ts'
import type { Column, Entity, Model, ValueType } from '../../model/types.ts'
import type { NodeAddress } from '../../read/node-id.ts'
import { isComplete, Snapshot } from '../../write/changes/snapshot.ts'
import { associationsTo } from '../../write/plan/associations.ts'
import { columnsOf, fieldsOn } from '../../write/plan/columns.ts'
import { readRuleColumns } from '../visibility/past-rules.ts'

export type StoredState = Readonly<Record<string, unknown>>

/** In `before`, where the row had another type than the event's. */
export const FORMER_TYPE = '__typename'

/** Prisma's name, which `@api.name` and a prefix leave alone. A variant, which Prisma does not know, goes by its table's name and its own. */
export function storedName(entity: Entity): string {
  if (entity.plain && entity.base) return `Plain${storedName(entity.base)}`
  return entity.base?.table === entity.table ? `${entity.table.name}.${entity.name}` : entity.table.name
}

export const storedKey = ({ root, key }: NodeAddress): string =>
  JSON.stringify([root.table.name, ...root.identity.map(({ type }, index) => toLogged(type, key[index]))])

export const addressOf = (state: Snapshot): NodeAddress => ({
  root: state.leaf.root,
  key: state.leaf.identity.map((field) => state.fieldValue(field)),
})

export class LogFormat {
  private readonly leaves: ReadonlyMap<string, Entity>

  constructor(private readonly model: Model) {
    const leaves = model.entities.filter((entity) => entity.subtypes.length === 0)
    this.leaves = new Map(leaves.map((leaf) => [storedName(leaf), leaf]))
  }

  /** By their names in the log. A hidden column, which may hold a secret, is there only if reading needs it. */
  readonly columnsOf = cached((leaf: Entity): Map<string, Column> => {
    const needed = new Set([
      ...leaf.root.table.key,
      ...(leaf.softDelete ? [leaf.softDelete.column] : []),
      ...associationsTo(this.model, leaf).flatMap(({ reference }) => reference.references),
      ...readRuleColumns(this.model, leaf),
    ])
    const all = columnsOf(leaf).toSorted((a, b) => leaf.tables.indexOf(a.table) - leaf.tables.indexOf(b.table))
    const named = new Map<string, Column>()
    for (const column of all) {
      const isRepeat = all.find(({ name }) => name === column.name) !== column
      if (needed.has(column) || fieldsOn(leaf, column).some(({ field }) => !field.hidden && field.kind !== 'embedded'))
        named.set(isRepeat ? `${column.table.name}.${column.name}` : column.name, column)
    }
    return named
  })

  /** Undefined for a type that the schema no longer has. */
  leafNamed(name: string): Entity | undefined {
    return this.leaves.get(name)
  }

  /** Undefined where the type has another key by now. */
  addressIn(stored: string, { root }: Entity): NodeAddress | undefined {
    const [, ...given]: unknown[] = JSON.parse(stored)
    const key = root.identity.map((field, index) => fromLogged(field, given[index]))
    return key.length === given.length && isComplete(key) ? { root, key } : undefined
  }

  pack(state: Snapshot, eventType: Entity): StoredState {
    const values = [...this.columnsOf(state.leaf)].map(([name, column]) => [
      name,
      toLogged(column.type, state.get(column) ?? null),
    ])
    return Object.fromEntries(state.leaf === eventType ? values : [[FORMER_TYPE, storedName(state.leaf)], ...values])
  }

  /** A column that was added since, or that can no longer hold its logged value, is left out. */
  unpack(stored: StoredState, eventType: Entity): Snapshot {
    const typeName = stored[FORMER_TYPE]
    const leaf = (typeof typeName === 'string' && this.leaves.get(typeName)) || eventType
    const values = new Map<Column, unknown>()
    for (const [name, column] of this.columnsOf(leaf)) {
      const value = Object.hasOwn(stored, name) ? fromLogged(column, stored[name]) : undefined
      if (value !== undefined) values.set(column, value)
    }
    return new Snapshot(leaf, values)
  }
}

/** An enum's values go by Prisma's names too. */
function toLogged(type: ValueType, value: unknown): unknown {
  if (!type.enum) return value
  if (Array.isArray(value)) return value.map((item) => toLogged(type, item))
  return type.enum.values.find(({ name }) => name === value)?.prisma ?? value
}

/** Undefined for a value that the type can no longer hold. */
function fromLogged({ type }: { type: ValueType }, value: unknown): unknown {
  try {
    return fromPrisma(type, type.scalar === 'Float' ? asDoubles(value) : value)
  } catch {
    return undefined
  }
}

/** The log has all the digits of a large Float, which the JSON reader takes for more than a double holds. */
function asDoubles(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asDoubles)
  return value instanceof ExactNumber ? Number(value.text) : value
}
