// A field as its reader sees it. Selections, filters, order and aggregates all take it from here, and so agree.

import { allowsField } from '../authorization/rules.ts'
import { coalesce, isNotNull, type Sql, sql, TRUE, when } from '../db/sql.ts'
import { pathOf, scalarAt } from '../model/paths.ts'
import type {
  ApiType,
  Column,
  EmbeddedField,
  Entity,
  Field,
  Navigation,
  ScalarField,
  ValueType,
} from '../model/types.ts'
import { comparableSourceValues, joinRoute } from './join/routes.ts'
import { walkTree } from './join/tree.ts'
import type { Row } from './row.ts'
import { Select } from './select.ts'

export const allowsReading = (row: Row, field: Field): Sql =>
  row.skipAccessRules ? TRUE : (row.source.knownReadAccess(field) ?? allowsField(row, field, 'read'))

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

/** The field that shows a column, where it has a read rule. */
export function guardedField(entity: Entity, column: Column): ScalarField | undefined {
  return [...entity.fields.values()]
    .flatMap((field) =>
      field.kind === 'embedded' ? [...field.fields.values()] : field.kind === 'scalar' ? [field] : [],
    )
    .find((field) => field.column === column && field.access.some((rule) => rule.operations.includes('read')))
}

/** A column that an annotation sorts or picks rows by, which would give its value away if the rules did not apply. */
export function readableColumnValue(row: Row, column: Column): Sql {
  const field = guardedField(row.entity, column)
  return when(field ? allowsReading(row, field) : TRUE, row.stored(column))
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
