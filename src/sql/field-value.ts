// A field as its reader sees it. Selections, filters, order and aggregates all take it from here, and so agree.

import { coalesce, isNotNull, type Sql, sql, when } from '../db/sql.ts'
import { pathOf, scalarAt } from '../model/paths.ts'
import type { ApiType, EmbeddedField, Navigation, ScalarField, ValueType } from '../model/types.ts'
import { allowsReading } from './field-access.ts'
import { comparableSourceValues, joinRoute } from './join/routes.ts'
import { walkTree } from './join/tree.ts'
import type { Row } from './row.ts'
import { Select } from './select.ts'

/** The type in which every member of an interface can give that field. */
export function commonType(type: ApiType, path: readonly string[]): ValueType {
  const types = type.members.map((member) => scalarAt(member, path).type)
  const [first = scalarAt(type, path).type] = types
  return types.every((other) => other.native?.name === first.native?.name) ? first : { ...first, native: undefined }
}

/** In stored form; `as` is the field's own type, or that type with no `native`. */
export function valueAt(row: Row, path: readonly string[], as?: ValueType): Sql {
  const holder = row.entity.fields.get(path[0] ?? '') as ScalarField | EmbeddedField
  const field = scalarAt(row.entity, path)
  const value = convert(row, field, fieldValue(row, field), as ?? field.type)
  return holder === field ? value : when(allowsReading(row, holder), value)
}

function convert(row: Row, field: ScalarField, value: Sql, as: ValueType): Sql {
  return field.type.native && !as.native ? row.compiler.dialect.withoutNativeType(field.type, value) : value
}

export function fieldValue(row: Row, field: ScalarField): Sql {
  return row.source.memo(field, `${row.skipAccessRules} ${row.entity.name}`, () => {
    const own = row.stored(field.column)
    const value = field.fallback ? coalesce([own, ...inherited(row, field.fallback)]) : own
    return when(allowsReading(row, field), value)
  })
}

function inherited(row: Row, { via, field }: { via: Navigation; field: ScalarField }): Sql[] {
  return via.routes.map((route) => {
    const select = new Select(row.compiler)
    const [hop] = route.hops
    const repeats = field.fallback?.via === via
    if (!repeats) {
      const target = joinRoute(select, route, comparableSourceValues(row, via, route), {
        skipAccessRules: row.skipAccessRules,
        via,
      }).row
      return sql`(${select.query([fieldValue(target, scalarAt(target.entity, pathOf(field)) ?? field)])})`
    }
    const key = row.entity.root.table.key.map((column) => row.comparable(column))
    const { row: ancestor, depth } = walkTree(select, hop, key, { skipAccessRules: row.skipAccessRules, via })
    const value = when(allowsReading(ancestor, field), ancestor.stored(field.column))
    select.where(isNotNull(value))
    return sql`(${select.query([value])} ORDER BY ${depth} LIMIT 1)`
  })
}
