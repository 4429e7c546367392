// `Bindings.parents` as a table that a statement can join.

import type { ValueRows } from '../db/dialect.ts'
import type { Bindings, Sql } from '../db/sql.ts'
import type { Column, ValueType } from '../model/types.ts'
import { zipExact } from './arrays.ts'
import type { CompileContext } from './compile-context.ts'

type Rows = Bindings['parents']

/** The rows to use, where they are not the parents themselves. */
export type PickRows = (parents: Rows) => Rows

/** PostgreSQL's estimate of the length of a list whose value it cannot see. */
const FEW_ROWS = 10

/** `scanned` says that no index will find the rows that these are joined to. */
export function parameterRows(
  compiler: CompileContext,
  types: readonly ValueType[],
  scanned = false,
  pick: PickRows = (parents) => parents,
): ValueRows {
  const few = compiler.decide(({ parents }) => pick(parents).length <= FEW_ROWS)
  return compiler.dialect.rows(types, ({ parents }) => pick(parents), compiler.alias(), { scanned, few })
}

/** Each parent has values for `key`, which come in comparable form, and then for `columns`, which come as stored. */
export function storedParameterRows(
  compiler: CompileContext,
  columns: readonly Column[],
  key: readonly Column[] = [],
  pick: PickRows = (parents) => parents,
): ValueRows & { stored: Sql[] } {
  const parameters = columns.map(({ type }) => compiler.dialect.writing.parameter(type))
  const convert = (value: unknown, index: number): unknown => {
    const parameter = parameters[index - key.length]
    return parameter && value !== null ? parameter.encode(value) : value
  }
  // Each column's parameter asks for the rows, and they are converted only once.
  const converted = new WeakMap<Rows, Rows>()
  const types = [...key, ...parameters].map(({ type }) => type)
  const rows = parameterRows(compiler, types, false, (parents) => {
    const known = converted.get(parents) ?? pick(parents).map((row) => row.map(convert))
    converted.set(parents, known)
    return known
  })
  return {
    ...rows,
    stored: zipExact(parameters, rows.columns.slice(key.length)).map(([{ toStored }, value]) => toStored(value)),
  }
}
