// A bulk `where` that has lost a condition would reach more rows than its author meant.
import { type FieldNode, Kind, visit } from 'graphql'
import type { ApiType, Model } from '../../model/types.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import type { Condition } from '../../sql/filter/condition.ts'
import { parseFilter } from '../../sql/filter/parse.ts'
import { writeError } from '../errors.ts'

/** `some: {}` and `_as: { Car: {} }` say something; any other empty filter says nothing. */
function hasEmptyPart(condition: Condition, mayBeEmpty = false): boolean {
  switch (condition.kind) {
    case 'all':
      return condition.of.length === 0 ? !mayBeEmpty : condition.of.some((part) => hasEmptyPart(part))
    case 'any':
      return condition.of.some((part) => hasEmptyPart(part))
    case 'not':
      return hasEmptyPart(condition.of)
    case 'related':
    case 'is':
      return hasEmptyPart(condition.where, true)
    default:
      return false
  }
}

function unsetVariable(node: FieldNode, variables: InputObject): string | undefined {
  let unset: string | undefined
  for (const argument of node.arguments?.filter(({ name }) => name.value === 'where') ?? []) {
    visit(argument, {
      [Kind.OBJECT_FIELD]: ({ name }) => (name.value === 'mode' ? false : undefined),
      [Kind.VARIABLE]({ name }) {
        if (variables[name.value] === undefined) unset ??= name.value
      },
    })
  }
  return unset
}

export function bulkFilter(
  model: Model,
  type: ApiType,
  where: unknown,
  node: FieldNode,
  variables: InputObject,
): Condition {
  const unset = unsetVariable(node, variables)
  const condition = parseFilter(model, type, where)
  if (!unset && !hasEmptyPart(condition)) return condition
  const cause = unset ? `uses the variable $${unset}, which is not set` : 'is empty, or holds an empty condition'
  throw writeError(
    'BAD_USER_INPUT',
    { type, path: 'where' },
    `The filter of ${node.name.value} ${cause}. Complete it, or say { _all: true } to mean every ${type.name}.`,
  )
}
