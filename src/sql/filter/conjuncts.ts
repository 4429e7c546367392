// The parts of a condition that must all hold, which is what an index can serve.

import { scalarAt } from '../../model/paths.ts'
import type { Column, Entity } from '../../model/types.ts'
import type { Condition } from './condition.ts'

export function conjunctsOf(condition: Condition): Condition[] {
  const isConjunction = condition.kind === 'all' || (condition.kind === 'any' && condition.of.length === 1)
  return isConjunction ? condition.of.flatMap(conjunctsOf) : [condition]
}

/** The columns that the condition confines to given values. */
export const fixedColumns = (entity: Entity, condition: Condition): Column[] =>
  conjunctsOf(condition).flatMap((part) =>
    part.kind === 'value' && ['key', 'equals', 'in'].includes(part.test.operator) && !part.test.insensitive
      ? [scalarAt(entity, part.path).column]
      : [],
  )

/** The condition gives the values of a unique key, so that its index finds the rows whatever else is asked. */
export function fixesUniqueKey(entity: Entity, condition: Condition): boolean {
  const fixed = fixedColumns(entity, condition)
  return fixed.some(({ table }) =>
    [table.key, ...table.uniques.map(({ columns }) => columns)].some(
      (key) => key.length > 0 && key.every((column) => fixed.includes(column)),
    ),
  )
}

export function countTests(condition: Condition): number {
  switch (condition.kind) {
    case 'all':
    case 'any':
      return condition.of.reduce((sum, part) => sum + countTests(part), 0)
    case 'not':
      return countTests(condition.of)
    case 'related':
    case 'is':
      return 1 + countTests(condition.where)
    default:
      return 1
  }
}
