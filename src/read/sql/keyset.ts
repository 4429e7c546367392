// Keyset pagination: the condition for the rows after, or before, a cursor.

import type { Dialect, Direction } from '../../db/dialect.ts'
import { and, FALSE, isNotNull, isNull, join, type Operand, or, raw, type Sql, sql, TRUE } from '../../db/sql.ts'
import type { ValueType } from '../../model/types.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { reverse } from './order.ts'
import { isConstant, type SortConstant, type SortTerm, type SortValue } from './sort.ts'

interface Step {
  readonly direction: Direction
  readonly nullable: boolean
  readonly value: Sql
  /** Absent where the cursor's value is null. */
  readonly bound: Sql | undefined
}

/** `values` are one branch's values of the terms, and `cursor` gives the cursor's. */
export function keysetCondition(
  compiler: CompileContext,
  side: 'after' | 'before',
  terms: readonly SortTerm[],
  values: readonly SortValue[],
  cursor: Operand<readonly unknown[]>,
): Sql {
  const { dialect } = compiler
  const steps: Step[] = []
  for (const [index, { type, nullable, ...term }] of terms.entries()) {
    const direction = side === 'after' ? term.direction : reverse(term.direction)
    const value = itemAt(values, index)
    const cursorValue: Operand = (bindings) => cursor(bindings)[index]
    if (isConstant(value)) {
      // Decided at compile time, which leaves the branch's condition a plain range of an index.
      const sign = compiler.decide((bindings) => compare(value.value, cursorValue(bindings), direction))
      if (sign !== 0) return compareSteps(steps, sign > 0 ? TRUE : FALSE)
    } else {
      const hasValue = compiler.decide((bindings) => cursorValue(bindings) !== null)
      const bound = hasValue ? sortableParameter(dialect, type, cursorValue) : undefined
      steps.push({ direction, nullable, value: dialect.sortable(type, dialect.comparable(type, value)), bound })
    }
  }
  return compareSteps(steps, FALSE)
}

const sortableParameter = (dialect: Dialect, type: ValueType, value: Operand): Sql =>
  dialect.textNumbers?.covers(type)
    ? dialect.textNumbers.sortValue(value)
    : dialect.sortable(type, dialect.value(type, value))

function compare(value: SortConstant['value'], bound: unknown, { descending, nullsFirst }: Direction): number {
  if (value === bound) return 0
  if (value === null || bound === null) return (value === null) === nullsFirst ? -1 : 1
  const isGreater = typeof value === 'number' ? value > Number(bound) : value > String(bound)
  return isGreater === descending ? -1 : 1
}

/** `whenEqual` is the result for a row that equals the cursor in every step. */
function compareSteps(steps: readonly Step[], whenEqual: Sql): Sql {
  const [step, ...rest] = steps
  if (!step) return whenEqual
  const { value, bound, direction } = step
  const sign = direction.descending ? '<' : '>'
  const nullsFollow = (other: Step): boolean => other.nullable && !other.direction.nullsFirst

  const bounds = steps.flatMap((other) => other.bound ?? [])
  const isUniform = steps.every((other) => !other.nullable && other.direction.descending === direction.descending)
  // One comparison of row values, which an index can serve.
  if (isUniform && bounds.length === steps.length) {
    return sql`(${join(steps.map((other) => other.value))}) ${raw(whenEqual === TRUE ? `${sign}=` : sign)} (${join(bounds)})`
  }
  const later = compareSteps(rest, whenEqual)
  if (!bound) return direction.nullsFirst ? or([isNotNull(value), later]) : and([isNull(value), later])
  const onward = and([sql`${value} ${raw(sign)}= ${bound}`, or([sql`${value} ${raw(sign)} ${bound}`, later])])
  return nullsFollow(step) ? or([onward, isNull(value)]) : onward
}
