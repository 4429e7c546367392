// The bindings' parents, as rows in a statement.
import type { ValueRows } from '../db/dialect.ts'
import type { Bindings, Sql } from '../db/sql.ts'
import type { Column, ValueType } from '../model/types.ts'
import type { CompileContext } from './compile-context.ts'

type Rows = Bindings['parents']

/** What PostgreSQL takes a list for when it cannot see it. */
const FEW = 10

/** `scanned` says that no index will find the rows that these are joined to. */
export function parameterRows(
  compiler: CompileContext,
  types: readonly ValueType[],
  scanned = false,
  pick: (parents: Rows) => Rows = (parents) => parents,
): ValueRows {
  const few = compiler.decide(({ parents }) => parents.length <= FEW)
  return compiler.dialect.rows(types, ({ parents }) => pick(parents), compiler.alias(), { scanned, few })
}

/** Each parent has values for `key`, which come in comparable form, and then for `columns`, which come as stored. */
export function storedParameterRows(
  compiler: CompileContext,
  columns: readonly Column[],
  key: readonly Column[] = [],
): ValueRows & { stored: Sql[] } {
  const carriers = columns.map(({ type }) => compiler.dialect.writing.carrier(type))
  const carry = (value: unknown, place: number): unknown => {
    const carrier = carriers[place - key.length]
    return carrier && value !== null ? carrier.carry(value) : value
  }
  const carried = new WeakMap<Rows, Rows>()
  const types = [...key, ...carriers].map(({ type }) => type)
  const rows = parameterRows(compiler, types, false, (parents) => {
    const known = carried.get(parents) ?? parents.map((row) => row.map(carry))
    carried.set(parents, known)
    return known
  })
  return { ...rows, stored: carriers.map(({ stored }, place) => stored(rows.columns[key.length + place] as Sql)) }
}
