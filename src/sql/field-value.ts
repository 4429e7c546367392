// A field's value as SQL. Selections, filters, order, aggregates, cursors and keys all take it from here, and so agree.

import { coalesce, isNotNull, type Sql, sql, when } from '../db/sql.ts'
import { pathOf, scalarAt } from '../model/paths.ts'
import type { ApiType, Route, ScalarField, ValueType } from '../model/types.ts'
import { allowsReading } from './field-access.ts'
import { expressionOf, type FallbackExpression, type FieldExpression } from './field-expression.ts'
import { comparableSourceValues, joinRoute } from './join/routes.ts'
import { walkTree } from './join/tree.ts'
import type { Row } from './row.ts'
import { Select } from './select.ts'

/** In stored form; null where the caller may not read the field. */
export function fieldValue(row: Row, field: ScalarField): Sql {
  return row.source.memo(field, `${row.skipAccessRules} ${row.entity.name}`, () => {
    const value = expressionSql(row, expressionOf(field))
    return when(allowsReading(row, field), value)
  })
}

/** For a field that identifies the row, which no read rule hides. */
export const keyFieldValue = (row: Row, field: ScalarField): Sql => expressionSql(row, expressionOf(field))

/** `fieldValue` by path, so also inside an embedded object. `type` is the field's own, or that with no `native`. */
export function valueAt(row: Row, path: readonly string[], type?: ValueType): Sql {
  const field = scalarAt(row.entity, path)
  const stored = fieldValue(row, field)
  const dropsNativeType = field.type.native && type && !type.native
  const value = dropsNativeType ? row.compiler.dialect.withoutNativeType(field.type, stored) : stored
  const parent = row.entity.fields.get(path[0] ?? '')
  return parent?.kind === 'embedded' ? when(allowsReading(row, parent), value) : value
}

/** The type in which every member of an interface can give that field. */
export function commonType(type: ApiType, path: readonly string[]): ValueType {
  const types = type.members.map((member) => scalarAt(member, path).type)
  const [first = scalarAt(type, path).type] = types
  return types.every((other) => other.native?.name === first.native?.name) ? first : { ...first, native: undefined }
}

function expressionSql(row: Row, expression: FieldExpression): Sql {
  switch (expression.kind) {
    case 'column':
      return row.stored(expression.column)
    case 'fallback': {
      const subquery = expression.repeats ? nearestAncestorValue : relatedValue
      const own = row.stored(expression.column)
      return coalesce([own, ...expression.via.routes.map((route) => subquery(row, expression, route))])
    }
  }
}

function relatedValue(row: Row, { via, field }: FallbackExpression, route: Route): Sql {
  const select = new Select(row.compiler)
  const options = { skipAccessRules: row.skipAccessRules, via }
  const target = joinRoute(select, route, comparableSourceValues(row, via, route), options).row
  return sql`(${select.query([fieldValue(target, scalarAt(target.entity, pathOf(field)) ?? field)])})`
}

function nearestAncestorValue(row: Row, { via, field }: FallbackExpression, { hops: [hop] }: Route): Sql {
  const select = new Select(row.compiler)
  const key = row.entity.root.table.key.map((column) => row.comparable(column))
  const { row: ancestor, depth } = walkTree(select, hop, key, { skipAccessRules: row.skipAccessRules, via })
  const value = when(allowsReading(ancestor, field), ancestor.stored(field.column))
  select.where(isNotNull(value))
  return sql`(${select.query([value])} ORDER BY ${depth} LIMIT 1)`
}
