// A condition on a row, as SQL.

import { and, exists, not, type Operand, or, type Sql, sql } from '../../db/sql.ts'
import { pathOf, scalarAt } from '../../model/paths.ts'
import type { Entity, Navigation, ScalarField } from '../../model/types.ts'
import { itemAt } from '../arrays.ts'
import type { ColumnComparison } from '../compile-context.ts'
import { valueAt } from '../field-value.ts'
import { comparableSourceValues, joinRoute } from '../join/routes.ts'
import type { Row } from '../row.ts'
import { Select } from '../select.ts'
import { type Condition, isConnective, type Logic, type RowTest, type ValueTest } from './condition.ts'
import { boundedList, testSql } from './value-sql.ts'

/** How an index may serve each operator. A pattern or a list's items match any share of the rows, as a range does. */
const INDEXABLE: Record<ValueTest['operator'], ColumnComparison['test'] | undefined> = {
  key: undefined,
  isNull: undefined,
  isEmpty: undefined,
  equals: 'equality',
  in: 'equality',
  lt: 'range',
  lte: 'range',
  gt: 'range',
  gte: 'range',
  contains: 'range',
  startsWith: 'range',
  endsWith: 'range',
  hasSome: 'range',
  hasEvery: 'range',
}

export function logicSql<Leaf extends { kind: string }>(logic: Logic<Leaf>, leafSql: (leaf: Leaf) => Sql): Sql {
  if (!isConnective<Leaf>(logic)) return leafSql(logic)
  if (logic.kind === 'not') return not(logicSql<Leaf>(logic.of, leafSql))
  return (logic.kind === 'all' ? and : or)(logic.of.map((part) => logicSql<Leaf>(part, leafSql)))
}

export function conditionSql(row: Row, condition: Condition): Sql {
  return logicSql<RowTest>(condition, (leaf) => {
    switch (leaf.kind) {
      case 'value': {
        const { type, column } = scalarAt(row.entity, leaf.path)
        const test = INDEXABLE[leaf.test.operator]
        if (test) row.compiler.comparisons.push({ column, test })
        return testSql(row.compiler, { type, stored: valueAt(row, leaf.path) }, leaf.test)
      }
      case 'is':
        return or(
          row.narrowings(leaf.type).map((narrowed) => and([narrowed.test, conditionSql(narrowed.row, leaf.where)])),
        )
      case 'related':
        return someRelated(row, navigationOf(row.entity, leaf.navigation), (target) => conditionSql(target, leaf.where))
      case 'covers':
        return covers(row, navigationOf(row.entity, leaf.navigation), leaf.values)
    }
  })
}

/** For a name that parsing has found to be a navigation's. */
export function navigationOf(entity: Entity, name: string): Navigation {
  const field = entity.fields.get(name)
  if (field?.kind !== 'navigation') throw new Error(`${entity.name}.${name} is not a relation.`)
  return field
}

/** The one field that a `values` list shows of each row. */
export function valuesFieldOf({ owner, name, values }: Navigation): ScalarField {
  if (!values) throw new Error(`${owner.name}.${name} is not a list of values.`)
  return values
}

/** For each route, a subquery over the rows that it leads to from `row`. */
export function relatedRows(row: Row, via: Navigation): { select: Select; target: Row }[] {
  return via.routes.map((route) => {
    const select = new Select(row.compiler)
    return {
      select,
      target: joinRoute(select, route, comparableSourceValues(row, via, route), {
        skipAccessRules: row.skipAccessRules,
        via,
      }).row,
    }
  })
}

/** Some row that `via` leads to passes `where`. */
export function someRelated(row: Row, via: Navigation, where: (target: Row) => Sql): Sql {
  const { compiler } = row
  const isTooDeep = ++compiler.depth > compiler.dialect.limits.subqueryDepth
  const tests = relatedRows(row, via).map(({ select, target }) => {
    select.where(where(target))
    return isTooDeep ? exists(sql`SELECT 1 FROM (${select.query([])} LIMIT 1) nested`) : select.exists()
  })
  compiler.depth--
  return or(tests)
}

/** None of the values is missing from a `values` list. */
function covers(row: Row, via: Navigation, values: Operand): Sql {
  const { compiler } = row
  const field = valuesFieldOf(via)
  const { type } = field
  const list = boundedList(compiler, values)
  const wanted = compiler.dialect.rows([type], (bindings) => list(bindings).map((value) => [value]), compiler.alias())
  const found = someRelated(
    row,
    via,
    (target) =>
      sql`${compiler.dialect.comparable(type, valueAt(target, pathOf(field)))} = ${itemAt(wanted.columns, 0)}`,
  )
  return not(exists(sql`SELECT 1 FROM ${wanted.source} WHERE ${not(found)}`))
}
