// Read rules, rewritten for a row that is known only by its logged values.

import { cached } from '../../model/collections.ts'
import { scalarAt } from '../../model/paths.ts'
import type { Column, Entity, Field, Model, Navigation } from '../../model/types.ts'
import { expressionInputs, expressionOf } from '../../sql/field-expression.ts'
import { parseAnnotation } from '../../sql/filter/annotations.ts'
import { ALWAYS, allOf, type Condition, isConnective, NEVER, noneOf, type RowTest } from '../../sql/filter/condition.ts'
import { navigationOf } from '../../sql/filter/condition-sql.ts'
import { canonicalColumn } from '../../write/changes/snapshot.ts'
import { fieldsOn, isA, isForward, referenceColumns } from '../../write/plan/columns.ts'

/**
 * The log has a row's own values, but not its related rows as they were then. So a rule that tests related rows can
 * only be approximated: `certainly` takes each such test as failed, and `possibly` as passed.
 */
export type Certainty = 'certainly' | 'possibly'

/** With the fields inside embedded objects. */
export const allFields = (leaf: Entity): Field[] =>
  [...leaf.fields.values()].flatMap((field): Field[] =>
    field.kind === 'embedded' ? [field, ...field.fields.values()] : [field],
  )

export const fieldsWithReadRules = cached((leaf: Entity): Field[] =>
  allFields(leaf).filter((field) => field.access.some((rule) => rule.actions.includes('read'))),
)

/** The columns that decide who may read the row or a field of it. */
export function readRuleColumns(model: Model, leaf: Entity): Column[] {
  const used = new Set<Column>()
  const rules = [...leaf.access.read, ...fieldsWithReadRules(leaf).flatMap((field) => field.access)]
  for (const { actions, owner, where } of rules)
    if (actions.includes('read')) approximate(leaf, parseAnnotation(model, owner, where).condition, 'possibly', used)
  return [...used].map((column) => canonicalColumn(leaf, column))
}

/** The condition without its tests of other rows. The columns that it depends on are added to `used`. */
export function approximate(
  leaf: Entity,
  condition: Condition,
  certainty: Certainty,
  used = new Set<Column>(),
): Condition {
  const rewrite = (test: RowTest, testCertainty: Certainty): Condition => {
    if (test.kind === 'is') return isA(leaf, test.type) ? mapTests(test.where, testCertainty, rewrite) : NEVER
    if (test.kind === 'value') {
      const { columns, related } = expressionInputs(expressionOf(scalarAt(leaf, test.path)))
      for (const column of [...columns, ...related.flatMap(({ via }) => foreignKeyColumns(via))]) used.add(column)
      return related.length === 0 ? test : assumed(testCertainty)
    }
    const navigation = navigationOf(leaf, test.navigation)
    for (const column of foreignKeyColumns(navigation)) used.add(column)
    return test.kind === 'related' ? byForeignKey(leaf, navigation, test.where, testCertainty) : assumed(testCertainty)
  }
  return mapTests(condition, certainty, rewrite)
}

/** What stands for a test that cannot be evaluated. */
export const assumed = (certainty: Certainty): Condition => (certainty === 'possibly' ? ALWAYS : NEVER)

const foreignKeyColumns = ({ routes }: Navigation): Column[] =>
  routes.flatMap(({ hops: [hop] }) => (hop.forward ? referenceColumns(hop.reference) : []))

/** Replaces each test, and keeps the logic around them. */
export function mapTests(
  condition: Condition,
  certainty: Certainty,
  map: (test: RowTest, certainty: Certainty) => Condition,
): Condition {
  if (!isConnective<RowTest>(condition)) return map(condition, certainty)
  // A negation certainly holds only where its operand cannot possibly hold, and the other way round.
  if (condition.kind === 'not')
    return noneOf(mapTests(condition.of, certainty === 'possibly' ? 'certainly' : 'possibly', map))
  return { kind: condition.kind, of: condition.of.map((part) => mapTests(part, certainty, map)) }
}

/** A test of the target's key, such as `owner: { id: 7 }`, becomes a test of the row's own logged foreign key. */
function byForeignKey(leaf: Entity, navigation: Navigation, where: Condition, certainty: Certainty): Condition {
  const hop = navigation.routes[0]?.hops[0]
  if (!hop || navigation.routes.length > 1 || !isForward(navigation) || hop.reference.tag) return assumed(certainty)
  const { reference, target } = hop
  const keys = reference.columns.map((column) => fieldsOn(leaf, column).find(({ field }) => field.kind === 'scalar'))
  const isSet = keys.map(
    (key): Condition =>
      key
        ? noneOf({ kind: 'value', path: key.path, test: { operator: 'isNull', operand: () => true } })
        : assumed(certainty),
  )
  const tests = mapTests(where, certainty, (test, testCertainty) => {
    const field = test.kind === 'value' ? scalarAt(target, test.path) : undefined
    const key =
      keys[
        reference.references.findIndex(
          (column) => field && canonicalColumn(target, column) === canonicalColumn(target, field.column),
        )
      ]
    const hasSameType = key?.field.kind === 'scalar' && key.field.type.scalar === field?.type.scalar
    return test.kind === 'value' &&
      hasSameType &&
      key.field.type.enum === field?.type.enum &&
      expressionOf(key.field).kind === 'column'
      ? { ...test, path: key.path }
      : assumed(testCertainty)
  })
  const targetExisted =
    reference.enforced && target === reference.target && !target.leaves.some((each) => each.softDelete)
  return allOf([...isSet, tests, targetExisted ? ALWAYS : assumed(certainty)])
}
