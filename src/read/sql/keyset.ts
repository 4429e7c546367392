// The rows beyond a cursor.
import type { Dialect, Direction } from '../../db/dialect.ts'
import { and, FALSE, isNotNull, isNull, join, type Operand, or, raw, type Sql, sql, TRUE } from '../../db/sql.ts'
import type { ValueType } from '../../model/types.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { reverse } from './order.ts'
import { type Fixed, isFixed, type SortTerm } from './sort.ts'

interface Step {
  readonly direction: Direction
  readonly nullable: boolean
  readonly value: Sql
  /** Absent where the cursor's value is null. */
  readonly mark: Sql | undefined
}

/** `values` are one arm's values of the terms, and `cursor` gives the cursor's. */
export function beyond(
  compiler: CompileContext,
  side: 'after' | 'before',
  terms: readonly SortTerm[],
  values: readonly (Sql | Fixed)[],
  cursor: Operand<readonly unknown[]>,
): Sql {
  const { dialect } = compiler
  const steps: Step[] = []
  for (const [place, { type, nullable, ...term }] of terms.entries()) {
    const direction = side === 'after' ? term.direction : reverse(term.direction)
    const value = values[place] as Sql | Fixed
    const marked: Operand = (bindings) => cursor(bindings)[place]
    if (isFixed(value)) {
      // Settled here, which leaves the arm a plain range of an index.
      const sign = compiler.decide((bindings) => compare(value.value, marked(bindings) as Fixed['value'], direction))
      if (sign !== 0) return chain(steps, sign > 0 ? TRUE : FALSE)
    } else {
      const isMarked = compiler.decide((bindings) => marked(bindings) !== null)
      const mark = isMarked ? sortValue(dialect, type, marked) : undefined
      steps.push({ direction, nullable, value: dialect.sortable(type, dialect.comparable(type, value)), mark })
    }
  }
  return chain(steps, FALSE)
}

const sortValue = (dialect: Dialect, type: ValueType, value: Operand): Sql =>
  dialect.textNumbers?.covers(type)
    ? dialect.textNumbers.sortValue(value)
    : dialect.sortable(type, dialect.value(type, value))

function compare(value: Fixed['value'], mark: Fixed['value'], { descending, nullsFirst }: Direction): number {
  if (value === mark) return 0
  if (value === null || mark === null) return (value === null) === nullsFirst ? -1 : 1
  return value > mark === descending ? -1 : 1
}

/** `tie` is the verdict on a row that equals the cursor in every step. */
function chain(steps: readonly Step[], tie: Sql): Sql {
  const [step, ...rest] = steps
  if (!step) return tie
  const { value, mark, direction } = step
  const sign = direction.descending ? '<' : '>'
  const nullsFollow = (other: Step): boolean => other.nullable && !other.direction.nullsFirst

  if (steps.every((other) => other.mark && !other.nullable && other.direction.descending === direction.descending)) {
    const marks = steps.map((other) => other.mark as Sql)
    return sql`(${join(steps.map((other) => other.value))}) ${raw(tie === TRUE ? `${sign}=` : sign)} (${join(marks)})`
  }
  const later = chain(rest, tie)
  if (!mark) return direction.nullsFirst ? or([isNotNull(value), later]) : and([isNull(value), later])
  const onward = and([sql`${value} ${raw(sign)}= ${mark}`, or([sql`${value} ${raw(sign)} ${mark}`, later])])
  return nullsFollow(step) ? or([onward, isNull(value)]) : onward
}
