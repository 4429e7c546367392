// `check`, `count` and `oneOf`. They are checked when the operation's last field is done.

import { and, isNotNull, join, or, raw, type Sql, sql, TRUE } from '../../db/sql.ts'
import type { ApiType, FilterLiteral, Navigation } from '../../model/types.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { ALWAYS } from '../../sql/filter/condition.ts'
import { conditionSql, relatedRows, someRelated } from '../../sql/filter/condition-sql.ts'
import type { Row } from '../../sql/row.ts'
import type { Edit } from '../changes/change.ts'
import type { Snapshot } from '../changes/snapshot.ts'
import { describeRow, publicTypeName, writeError } from '../errors.ts'
import { isAffected, rowsDependingOn } from '../execute/affected-rows.ts'
import { lockInvariants } from '../execute/named-locks.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import { firstHops, isA, isForward } from '../plan/columns.ts'
import type { InvariantOf } from '../plan/invariants.ts'
import { firstFailing } from './first-failing.ts'

export type RuleInvariant = InvariantOf<'check' | 'count' | 'oneOf'>

export async function checkRules(
  work: UnitOfWork,
  rules: readonly RuleInvariant[],
  edits: readonly Edit[],
): Promise<void> {
  const ownRows = ({ reads }: RuleInvariant): Snapshot[] =>
    edits.flatMap(({ after }) => (after && isA(after.leaf, reads.entity) ? [after] : []))
  const affected = rules.filter(
    (rule) =>
      ownRows(rule).length > 0 || rule.reads.descendants.some((node) => edits.some((edit) => isAffected(node, edit))),
  )
  await lockInvariants(
    work,
    affected.filter(({ reads }) => reads.reachesFar).map(({ reads }) => reads.entity),
  )
  for (const rule of affected) {
    const { reads } = rule
    // Either the rule as a whole is locked, or each of its rows is.
    const reached = [...(await rowsDependingOn(work, reads, edits, !reads.reachesFar))].map(({ state }) => state)
    const candidates = [...new Map([...ownRows(rule), ...reached].map((state) => [state.id, state])).values()]
    const keys = candidates.map(({ key }) => key)
    const failed = await firstFailing(work, `rule ${identityKey([rule])}`, { entity: reads.entity }, keys, (row) =>
      ruleSql(rule, row),
    )
    const state = candidates[failed ?? -1]
    if (state) throw violation(work, rule, state, edits)
  }
}

function ruleSql(rule: RuleInvariant, row: Row): Sql {
  switch (rule.kind) {
    case 'check':
      return conditionSql(row, rule.condition)
    case 'count': {
      const counts = relatedRows(row, rule.list).map(({ select, target }) => {
        select.where(conditionSql(target, rule.condition))
        return sql`(${select.query([raw('count(*)')])})`
      })
      const { min = 0, max } = rule.count
      const count = sql`(${join(counts, ' + ')})`
      return max === undefined ? sql`${count} >= ${raw(min)}` : sql`${count} BETWEEN ${raw(min)} AND ${raw(max)}`
    }
    case 'oneOf': {
      const flags = rule.union.parts.map((part) => sql`CASE WHEN ${isSet(row, part)} THEN 1 ELSE 0 END`)
      return sql`(${join(flags, ' + ')}) ${raw(rule.union.required ? '=' : '<=')} 1`
    }
  }
}

const isSet = (row: Row, part: Navigation): Sql =>
  isForward(part)
    ? or(firstHops(part).map(({ reference }) => and(reference.columns.map((column) => isNotNull(row.stored(column))))))
    : someRelated(row, part, () => TRUE)

const visibleFieldsIn = (type: ApiType, where: FilterLiteral = {}): string[] =>
  type.hidden ? [] : Object.keys(where).filter((name) => type.fields.get(name)?.hidden === false)

/** The field at fault, and what follows the row's name in the message. */
function describeRule(rule: RuleInvariant): { field: string | undefined; text: string } {
  switch (rule.kind) {
    case 'check': {
      const { owner, where, message } = rule.check
      const fields = visibleFieldsIn(owner, where)
      const text = message
        ? `: ${message}`
        : ` does not pass its check${fields.length > 0 ? ` on ${fields.join(' and ')}` : ''}.`
      return { field: fields.length === 1 ? fields[0] : undefined, text }
    }
    case 'count': {
      const { list, condition } = rule
      const { min, max, where } = rule.count
      const bounds =
        min === max
          ? `exactly ${min}`
          : [min && `at least ${min}`, max !== undefined && `at most ${max}`].filter(Boolean).join(' and ')
      const tested = visibleFieldsIn(list.target, where)
      const which =
        condition === ALWAYS ? '' : ` matching its rule${tested.length > 0 ? ` on ${tested.join(' and ')}` : ''}`
      const name = list.hidden || list.owner.hidden ? 'one of its lists' : list.name
      return {
        field: list.name,
        text: ` must have, in ${name}, ${bounds} ${(max ?? min) === 1 ? 'row' : 'rows'}${which}.`,
      }
    }
    case 'oneOf': {
      const { name, required, parts, owner, hidden } = rule.union
      const isShown = !owner.hidden && parts.every((part) => !part.hidden)
      const which = isShown
        ? `of ${parts.map((part) => part.name).join(', ')}`
        : hidden || owner.hidden
          ? 'of several relations'
          : name
      return { field: name, text: ` must have ${required ? 'exactly' : 'at most'} one ${which}.` }
    }
  }
}

function violation({ model }: UnitOfWork, rule: RuleInvariant, state: Snapshot, edits: readonly Edit[]): Error {
  const { leaf, id } = state
  const written = edits.filter(({ after }) => after?.id === id).map(({ row }) => row)
  const path = written.find((row) => row.path)?.path
  // A new row's key is about to be taken back, and the caller need not be one who may read an old one.
  const existing = model.hasAccessRules
    ? `${path ? 'This' : 'One'} ${publicTypeName(leaf)}`
    : `The ${describeRow(state)}`
  const subject = written.some((row) => row.created) ? `The new ${publicTypeName(leaf)}` : existing
  const { field, text } = describeRule(rule)
  return writeError('RULE_VIOLATION', { type: leaf, field, path }, subject + text)
}
