// Lets the database pass over the entries of the log that are certainly not for this caller.

import { allowsRow, anyRule } from '../../authorization/rules.ts'
import type { Dialect } from '../../db/dialect.ts'
import { and, FALSE, isNotNull, isNull, join, or, type Sql, sql, TRUE } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import { scalarAt } from '../../model/paths.ts'
import type { Column, Entity, ValueType } from '../../model/types.ts'
import type { Condition } from '../../sql/filter/condition.ts'
import { Row } from '../../sql/row.ts'
import { Select } from '../../sql/select.ts'
import { canonicalColumn } from '../../write/changes/snapshot.ts'
import type { ChangeLog, LogRow } from '../log/change-log.ts'
import { FORMER_TYPE, storedName } from '../log/format.ts'
import { PastRowSource } from './past-row.ts'
import { approximate, assumed, mapTests } from './past-rules.ts'

const [TEXT, JSON_VALUE] = [scalarType('String'), scalarType('Json')]

/** Holds for every entry that `visibleEvents` would show, which still decides. `restricted` types have a rule to test. */
export function mayBeVisible(log: ChangeLog, entry: LogRow, restricted: readonly Entity[]): Sql {
  const { dialect } = entry.row.compiler
  const cases = restricted.map((leaf) => {
    const ways = or([mayBeReadableNow(entry, leaf), and([isNotNull(entry.before), mayEndAccess(log, entry, leaf)])])
    return sql`WHEN ${dialect.literal(storedName(leaf))} THEN ${ways}`
  })
  return cases.length > 0 ? sql`CASE ${entry.type} ${join(cases, ' ')} ELSE ${TRUE} END` : TRUE
}

function mayBeReadableNow({ row: { compiler }, key }: LogRow, { root }: Entity): Sql {
  const { dialect } = compiler
  const select = new Select(compiler)
  const row = select.fromEntity(root)
  const unknown: Sql[] = []
  for (const [index, { type, column }] of root.identity.entries()) {
    const part = dialect.jsonAt(key, () => [String(index + 1)])
    const value = storedValue(dialect, type, part)
    if (!value) return TRUE
    unknown.push(isNull(value))
    select.where(sql`${dialect.comparable(type, row.stored(column))} = ${value}`)
  }
  // With the offset it stays a lookup by key, where the planner might read all of the table's readable rows first.
  return or([sql`EXISTS (${select.query([])} LIMIT 1 OFFSET 0)`, ...unknown])
}

function mayEndAccess(log: ChangeLog, entry: LogRow, leaf: Entity): Sql {
  const { select } = entry.row.source
  const { dialect } = select.compiler
  const logged = (name: string): Sql => dialect.jsonAt(entry.before, () => [name])
  const values = new Map<Column, { json: Sql; value: Sql }>()
  for (const [name, column] of log.format.columnsOf(leaf)) {
    const json = logged(name)
    const value = storedValue(dialect, column.type, json)
    if (value) values.set(canonicalColumn(leaf, column), { json, value })
  }
  // A value that was logged under another type of the column may still be read as this one.
  const unknown = new Set<Sql>()
  const unloggedValue = (_: Row, column: Column): Sql => {
    const found = values.get(column)
    if (found) unknown.add(and([isNotNull(found.json), isNull(found.value)]))
    return found?.value ?? dialect.typedNull(column.type)
  }
  const before = new Row(new PastRowSource(select, { leaf, columns: [], unloggedValue }, []), leaf, false)
  const testable = (condition: Condition): Condition =>
    mapTests(approximate(leaf, condition, 'certainly'), 'possibly', (test, certainty) =>
      test.kind === 'value' && values.has(canonicalColumn(leaf, scalarAt(leaf, test.path).column))
        ? test
        : assumed(certainty),
    )
  const wasReadable = anyRule(leaf.access.read, before, testable)
  const wasConverted = leaf.root.leaves.length > 1 ? isNotNull(logged(FORMER_TYPE)) : FALSE
  return or([allowsRow(entry.row, 'read'), wasConverted, wasReadable, ...unknown])
}

/** A logged value as its column stores it, or null if it is of another kind. Undefined for a type that SQL cannot read. */
function storedValue(dialect: Dialect, type: ValueType, json: Sql): Sql | undefined {
  if (type.list) return undefined
  const text = dialect.jsonAs('String', json)
  if (type.enum) {
    const cases = type.enum.values.map(
      ({ name, prisma }) => sql`WHEN ${dialect.literal(prisma)} THEN ${dialect.value(type, () => name)}`,
    )
    return type.native ? undefined : sql`CASE ${text} ${join(cases, ' ')} END`
  }
  if (!['Text', 'VarChar', 'Uuid', 'Integer', 'SmallInt', 'BigInt', undefined].includes(type.native?.name))
    return undefined
  switch (type.scalar) {
    case 'String':
    case 'BigInt':
      return dialect.coerce(TEXT, text, type)
    case 'Int':
      return dialect.coerce(TEXT, dialect.coerce(type, dialect.jsonAs('Float', json), TEXT), type)
    case 'Boolean':
      return sql`(${json} = ${dialect.value(JSON_VALUE, () => true)})`
    default:
      return undefined
  }
}
