// Parses an `orderBy` argument, and compiles the values that it sorts by.

import type { Direction } from '../../db/dialect.ts'
import { coalesce, isNotNull, join, raw, type Sql, sql, when } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import { badInput } from '../../model/errors.ts'
import { scalarAt } from '../../model/paths.ts'
import type { ApiType, Model, ValueType } from '../../model/types.ts'
import { allowsReading } from '../../sql/field-access.ts'
import { commonType, valueAt } from '../../sql/field-value.ts'
import { entriesOf, listOf } from '../../sql/filter/arguments.ts'
import { navigationOf, relatedRows } from '../../sql/filter/condition-sql.ts'
import { joinToOne } from '../../sql/join/routes.ts'
import type { Row } from '../../sql/row.ts'

export const ASCENDING: Direction = { descending: false, nullsFirst: false }

export const DIRECTIONS: Readonly<Record<string, Direction>> = {
  ASC: ASCENDING,
  DESC: { descending: true, nullsFirst: true },
  ASC_NULLS_FIRST: { descending: false, nullsFirst: true },
  DESC_NULLS_LAST: { descending: true, nullsFirst: false },
}

export const reverse = ({ descending, nullsFirst }: Direction): Direction => ({
  descending: !descending,
  nullsFirst: !nullsFirst,
})

export interface OrderEntry {
  readonly path: readonly string[]
  readonly direction: Direction
}

export function parseOrder(input: unknown): OrderEntry[] {
  const entries = new Map<string, OrderEntry>()
  // A second entry for one field could never decide anything.
  for (const entry of listOf(input ?? []).flatMap((given) => flatten(given, [])))
    if (!entries.has(entry.path.join())) entries.set(entry.path.join(), entry)
  return [...entries.values()]
}

function flatten(input: unknown, path: readonly string[]): OrderEntry[] {
  const direction = typeof input === 'string' && DIRECTIONS[input]
  if (direction) return [{ path, direction }]
  const entries = entriesOf(input, 'orderBy').filter(([, value]) => value !== null)
  const found = entries.flatMap(([name, value]) => flatten(value, [...path, name]))
  if (found.length <= 1) return found
  // GraphQL hands an object's fields over in the schema's order, not the client's.
  const names = found.map((entry) => entry.path.join('.')).join(' and ')
  throw badInput(
    `One orderBy entry names ${names}, which leaves open what comes first. Give a list with one field in each entry.`,
  )
}

export interface OrderValue {
  readonly type: ValueType
  readonly nullable: boolean
  /** In stored form; undefined where that row can have no such value. */
  of(row: Row): Sql | undefined
}

const firstOf = (values: readonly (Sql | undefined)[]): Sql | undefined => {
  const present = values.filter((value) => value !== undefined)
  return present.length > 0 ? coalesce(present) : undefined
}

export function orderValue(model: Model, type: ApiType, path: readonly string[]): OrderValue {
  const [name = '', ...rest] = path
  const field = type.fields.get(name)
  if (!field) {
    // The path is `_as`, a subtype's name, and a path in that type.
    const narrower = model.types.get(rest[0] ?? '')
    if (!narrower) throw new Error(`${type.name} cannot be sorted by ${path.join('.')}.`)
    const inner = orderValue(model, narrower, rest.slice(1))
    const of = (row: Row): Sql | undefined =>
      firstOf(
        row.narrowings(narrower).map(({ test, row: narrowed }) => {
          const value = inner.of(narrowed)
          return value && when(test, value)
        }),
      )
    return { type: inner.type, nullable: true, of }
  }
  if (field.kind !== 'navigation') {
    const common = commonType(type, path)
    const scalars = type.members.map((member) => scalarAt(member, path))
    const nullable = field.nullable || scalars.some((scalar) => scalar.nullable || scalar.column.nullable)
    return { type: common, nullable, of: (row) => valueAt(row, path, common) }
  }
  if (field.list) return { type: scalarType('Int'), nullable: field.nullable, of: (row) => countOf(row, name) }

  const inner = orderValue(model, field.target, rest)
  const of = (row: Row): Sql | undefined =>
    firstOf(
      joinToOne(row, navigationOf(row.entity, name)).map(({ row: target, presence }) => {
        const value = inner.of(target)
        return value && rest.at(-1) === '_count' ? when(isNotNull(presence), value) : value
      }),
    )
  return { type: inner.type, nullable: true, of }
}

function countOf(row: Row, name: string): Sql {
  const list = navigationOf(row.entity, name)
  const counts = relatedRows(row, list).map(({ select }) => sql`(${select.query([raw('count(*)')])})`)
  return when(allowsReading(row, list), sql`(${join(counts, ' + ')})`)
}
