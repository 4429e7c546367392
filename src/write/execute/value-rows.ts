// The values that a statement writes, as SQL. Any number of rows takes a fixed number of parameters.

import { and, join, raw, type Sql, sql } from '../../db/sql.ts'
import type { Column } from '../../model/types.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { type PickRows, storedParameterRows } from '../../sql/parameter-rows.ts'

export interface ValueSource {
  /** What to put after `FROM`. Absent for a single row, whose values are plain parameters. */
  readonly from: Sql | undefined
  readonly index: Sql
  /** In comparable form. */
  readonly key: readonly Sql[]
  /** In stored form. */
  readonly values: readonly Sql[]
}

/** Each of the bindings' parents has values for `key`, and then for `columns`. */
export function valueSource(
  compiler: CompileContext,
  key: readonly Column[],
  columns: readonly Column[],
  pick: PickRows = (parents) => parents,
): ValueSource {
  const { dialect } = compiler
  const likeTarget = (stored: Sql, index: number): Sql => inFormOfTarget(compiler, itemAt(columns, index), stored)
  if (!compiler.decide(({ parents }) => pick(parents).length === 1)) {
    const rows = storedParameterRows(compiler, columns, key, pick)
    return {
      from: rows.source,
      index: rows.index,
      key: rows.columns.slice(0, key.length),
      values: rows.stored.map(likeTarget),
    }
  }
  return {
    from: undefined,
    index: raw(0),
    key: key.map(({ type }, index) => dialect.value(type, ({ parents }) => pick(parents)[0]?.[index])),
    values: columns
      .map(({ type }, index) => {
        const parameter = dialect.writing.parameter(type)
        const value = dialect.value(parameter.type, ({ parents }) => {
          const given = pick(parents)[0]?.[key.length + index]
          return given === null ? null : parameter.encode(given)
        })
        return parameter.toStored(value)
      })
      .map(likeTarget),
  }
}

export const columnSql = ({ dialect }: CompileContext, alias: Sql, column: Column): Sql =>
  sql`${alias}.${dialect.identifier(column.dbName)}`

const comparableSql = (compiler: CompileContext, alias: Sql, column: Column): Sql =>
  compiler.dialect.comparable(column.type, columnSql(compiler, alias, column))

/** The row of `alias` has the key of the source's current row. */
export const joinsOnKey = (compiler: CompileContext, alias: Sql, key: readonly Column[], source: ValueSource): Sql =>
  and(key.map((column, index) => sql`${comparableSql(compiler, alias, column)} = ${itemAt(source.key, index)}`))

/** The row of `alias` has one of the keys that the statement is given. */
export function hasGivenKey(compiler: CompileContext, alias: Sql, key: readonly Column[]): Sql {
  const source = valueSource(compiler, key, [])
  if (!source.from) return joinsOnKey(compiler, alias, key, source)
  const own = key.map((column) => comparableSql(compiler, alias, column))
  return sql`(${join(own)}) IN (SELECT ${join(source.key)} FROM ${source.from})`
}

/** Where one instant has several stored forms, a foreign key must copy its target's, or the constraint would miss it. */
function inFormOfTarget(compiler: CompileContext, column: Column, stored: Sql): Sql {
  const { model, dialect } = compiler
  if (column.type.scalar !== 'DateTime' || !dialect.writing.hasSeveralDateForms) return stored
  const reference = model.references.find(({ enforced, columns }) => enforced && columns.includes(column))
  const target = reference?.references[reference.columns.indexOf(column)]
  if (!target) return stored
  const alias = compiler.alias()
  const same = sql`${comparableSql(compiler, alias, target)} = ${dialect.comparable(column.type, stored)}`
  return sql`coalesce((SELECT ${columnSql(compiler, alias, target)} FROM ${dialect.table(target.table)} ${alias} WHERE ${same}), ${stored})`
}
