// What a read rule says of a row that is known only by its logged values.

import { cached } from '../../model/collections.ts'
import { scalarAt } from '../../model/paths.ts'
import type { Column, Entity, Field, Model, Navigation } from '../../model/types.ts'
import { parseAnnotation } from '../../sql/filter/annotations.ts'
import { ALWAYS, allOf, type Condition, NEVER, noneOf, type RowTest } from '../../sql/filter/condition.ts'
import { fieldsOn, isA, isForward, pointerColumns } from '../../write/facts.ts'
import { home } from '../../write/stored.ts'

/** Other rows may have changed since, so a rule that needs them has only bounds. */
export type Bound = 'surely' | 'maybe'

export const fieldsAndParts = (leaf: Entity): Field[] =>
  [...leaf.fields.values()].flatMap((field): Field[] =>
    field.kind === 'embedded' ? [field, ...field.fields.values()] : [field],
  )

export const fieldsWithReadRules = cached((leaf: Entity): Field[] =>
  fieldsAndParts(leaf).filter((field) => field.access.some((rule) => rule.operations.includes('read'))),
)

/** The columns on which it depends who may read the row or a field of it. */
export function columnsJudged(model: Model, leaf: Entity): Column[] {
  const used = new Set<Column>()
  const rules = [...leaf.access.read, ...fieldsWithReadRules(leaf).flatMap((field) => field.access)]
  for (const { operations, owner, where } of rules)
    if (operations.includes('read')) bounded(leaf, parseAnnotation(model, owner, where).condition, 'maybe', used)
  return [...used].map((column) => home(leaf, column))
}

/** The condition with each test that needs another row taken as failed (`surely`) or as passed (`maybe`). */
export function bounded(leaf: Entity, condition: Condition, bound: Bound, used = new Set<Column>()): Condition {
  const own = (test: RowTest, now: Bound): Condition => {
    if (test.kind === 'is') return isA(leaf, test.type) ? mapTests(test.where, now, own) : NEVER
    if (test.kind === 'value') {
      const { column, fallback } = scalarAt(leaf, test.path)
      used.add(column)
      if (!fallback) return test
      for (const pointer of pointersOf(fallback.via)) used.add(pointer)
      return unknown(now)
    }
    const navigation = leaf.fields.get(test.navigation) as Navigation
    for (const pointer of pointersOf(navigation)) used.add(pointer)
    return test.kind === 'related' ? byForeignKey(leaf, navigation, test.where, now) : unknown(now)
  }
  return mapTests(condition, bound, own)
}

const unknown = (bound: Bound): Condition => (bound === 'maybe' ? ALWAYS : NEVER)

const pointersOf = ({ routes }: Navigation): Column[] =>
  routes.flatMap(({ hops: [hop] }) => (hop.forward ? pointerColumns(hop.reference) : []))

function mapTests(condition: Condition, bound: Bound, map: (test: RowTest, bound: Bound) => Condition): Condition {
  switch (condition.kind) {
    case 'all':
    case 'any':
      return { kind: condition.kind, of: condition.of.map((part) => mapTests(part, bound, map)) }
    case 'not':
      return noneOf(mapTests(condition.of, bound === 'maybe' ? 'surely' : 'maybe', map))
    default:
      return map(condition as RowTest, bound)
  }
}

/** `owner: { id: … }` asks nothing that the row's own foreign key does not tell. */
function byForeignKey(leaf: Entity, navigation: Navigation, where: Condition, bound: Bound): Condition {
  const hop = navigation.routes[0]?.hops[0]
  if (!hop || navigation.routes.length > 1 || !isForward(navigation) || hop.reference.tag) return unknown(bound)
  const { reference, target } = hop
  const keys = reference.columns.map((column) => fieldsOn(leaf, column).find(({ field }) => field.kind === 'scalar'))
  const isSet = keys.map(
    (key): Condition =>
      key
        ? noneOf({ kind: 'value', path: key.path, test: { operator: 'isNull', operand: () => true } })
        : unknown(bound),
  )
  const tests = mapTests(where, bound, (test, now) => {
    const field = test.kind === 'value' ? scalarAt(target, test.path) : undefined
    const key =
      keys[reference.references.findIndex((column) => field && home(target, column) === home(target, field.column))]
    const isAlike = key?.field.kind === 'scalar' && key.field.type.scalar === field?.type.scalar
    return test.kind === 'value' && isAlike && key.field.type.enum === field?.type.enum && !key.field.fallback
      ? { ...test, path: key.path }
      : unknown(now)
  })
  const wasThere = reference.enforced && target === reference.target && !target.leaves.some((each) => each.softDelete)
  return allOf([...isSet, tests, wasThere ? ALWAYS : unknown(bound)])
}
