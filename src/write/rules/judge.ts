// `check`, `count` and `oneOf`, judged when the operation's last field is done.

import { and, isNotNull, join, or, raw, type Sql, sql, TRUE } from '../../db/sql.ts'
import { cached } from '../../model/collections.ts'
import type { Check, Count, Entity, Model, Navigation } from '../../model/types.ts'
import { parseAnnotation } from '../../sql/filter/annotations.ts'
import { ALWAYS } from '../../sql/filter/condition.ts'
import { conditionSql, relatedRows, someRelated } from '../../sql/filter/condition-sql.ts'
import type { Row } from '../../sql/row.ts'
import { describeRow, refusal } from '../errors.ts'
import { allNavigations, isA, isForward } from '../facts.ts'
import type { WriteOperation } from '../operation.ts'
import { lockRules } from '../store/locks.ts'
import type { Snapshot } from '../stored.ts'
import { Work } from '../work.ts'
import { isRelevant, Reach, reachedBy } from './dependencies.ts'
import { firstFailing } from './failing.ts'

interface Rule {
  readonly reach: Reach
  readonly field?: string
  holds(row: Row): Sql
  message(subject: string): string
}

function checkRule(model: Model, { owner, where, message }: Check): Rule {
  const { condition } = parseAnnotation(model, owner, where)
  const reach = new Reach(owner)
  reach.test(condition)
  const fields = Object.keys(where).filter((name) => owner.fields.get(name)?.hidden === false)
  return {
    reach,
    field: fields.length === 1 ? fields[0] : undefined,
    holds: (row) => conditionSql(row, condition),
    message: (subject) =>
      message
        ? `${subject}: ${message}`
        : `${subject} does not pass its check${fields.length > 0 ? ` on ${fields.join(' and ')}` : ''}.`,
  }
}

function countRule(model: Model, list: Navigation, { min, max, where }: Count): Rule {
  const { condition } = parseAnnotation(model, list.target, where)
  const reach = new Reach(list.owner as Entity)
  for (const end of reach.follow(list)) end.test(condition)
  const bounds =
    min === max
      ? `exactly ${min}`
      : [min && `at least ${min}`, max !== undefined && `at most ${max}`].filter(Boolean).join(' and ')
  const tested = Object.keys(where ?? {}).filter((name) => list.target.fields.get(name)?.hidden === false)
  const which =
    condition === ALWAYS ? '' : ` matching its rule${tested.length > 0 ? ` on ${tested.join(' and ')}` : ''}`
  const rows = `${bounds} ${(max ?? min) === 1 ? 'row' : 'rows'}${which}`
  return {
    reach,
    field: list.name,
    holds(row) {
      const counts = relatedRows(row, list).map(({ select, target }) => {
        select.where(conditionSql(target, condition))
        return sql`(${select.query([raw('count(*)')])})`
      })
      const count = sql`(${join(counts, ' + ')})`
      return max === undefined
        ? sql`${count} >= ${raw(min ?? 0)}`
        : sql`${count} BETWEEN ${raw(min ?? 0)} AND ${raw(max)}`
    },
    message: (subject) => `${subject} must have, in ${list.name}, ${rows}.`,
  }
}

function oneOfRule(union: Navigation): Rule {
  const reach = new Reach(union.owner as Entity)
  const isSet = (row: Row, part: Navigation): Sql =>
    isForward(part)
      ? or(part.routes.map(({ hops }) => and(hops[0].reference.columns.map((column) => isNotNull(row.stored(column))))))
      : someRelated(row, part, () => TRUE)
  for (const part of union.parts) if (!isForward(part)) reach.follow(part)
  return {
    reach,
    field: union.name,
    holds: (row) =>
      sql`(${join(
        union.parts.map((part) => sql`CASE WHEN ${isSet(row, part)} THEN 1 ELSE 0 END`),
        ' + ',
      )}) ${raw(union.required ? '=' : '<=')} 1`,
    message: (subject) =>
      `${subject} must have ${union.required ? 'exactly' : 'at most'} one of ${union.parts.map(({ name }) => name).join(', ')}.`,
  }
}

const rulesOf = cached((model: Model): Rule[] => [
  ...[...new Set(model.entities.flatMap(({ checks }) => checks))].map((check) => checkRule(model, check)),
  ...allNavigations(model).flatMap((navigation) => [
    ...navigation.counts.map((count) => countRule(model, navigation, count)),
    ...(navigation.origin === 'oneOf' ? [oneOfRule(navigation)] : []),
  ]),
])

export async function judgeRules(operation: WriteOperation): Promise<void> {
  const { edits, model } = operation
  const roots = new Set(edits.map(({ row }) => row.leaf.root))
  const written = ({ entity }: Reach): Snapshot[] =>
    edits.flatMap(({ after }) => (after && isA(after.leaf, entity) ? [after] : []))
  const concerned = rulesOf(model)
    .map((rule, index) => ({ ...rule, name: `rule ${index}` }))
    .filter(({ reach }) => [reach, ...reach.beyond].some(({ entity }) => roots.has(entity.root)))
    .filter(
      ({ reach }) =>
        written(reach).length > 0 || reach.beyond.some((other) => edits.some((edit) => isRelevant(other, edit))),
    )
  if (concerned.length === 0) return

  const work = new Work(operation)
  await lockRules(
    work,
    concerned.filter(({ reach }) => reach.needsLock).map(({ reach }) => reach.entity),
  )
  for (const { reach, name, field, holds, message } of concerned) {
    // Either the rule as a whole is locked, or each of its rows is.
    const reached = [...(await reachedBy(work, reach, edits, !reach.needsLock))].map(({ now }) => now)
    const suspects = [...new Map([...written(reach), ...reached].map((state) => [state.id, state])).values()]
    const failed = await firstFailing(
      work,
      name,
      { entity: reach.entity },
      suspects.map(({ key }) => key),
      holds,
    )
    const state = failed === undefined ? undefined : suspects[failed]
    if (!state) continue
    const mentions = edits.filter(({ after }) => after?.id === state.id).map(({ row }) => row)
    const place = mentions.find((row) => row.place)?.place
    // A new row's key is about to be taken back, and the caller need not be one who may read an old one.
    const subject = mentions.some((row) => row.created)
      ? `The new ${state.leaf.name}`
      : model.guarded
        ? `${place ? 'This' : 'One'} ${state.leaf.name}`
        : `The ${describeRow(state)}`
    throw refusal('RULE_VIOLATION', { type: state.leaf, field, place }, message(subject))
  }
}
