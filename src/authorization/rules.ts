// `@api.allow` rules, compiled to SQL conditions.

import type { Dialect } from '../db/dialect.ts'
import { type Bindings, or, type Sql, TRUE } from '../db/sql.ts'
import { itemType } from '../db/values.ts'
import { ApiError } from '../model/errors.ts'
import type { AccessAction, AccessRule, Entity, Field, Model } from '../model/types.ts'
import type { Authorizer } from '../sql/compile-context.ts'
import { type ParsedFilter, parseAnnotation } from '../sql/filter/annotations.ts'
import { hasRole } from '../sql/filter/claims.ts'
import type { Condition } from '../sql/filter/condition.ts'
import { conditionSql } from '../sql/filter/condition-sql.ts'
import { perType } from '../sql/per-type.ts'
import type { Row } from '../sql/row.ts'

/** What every statement is compiled with. */
export const accessRules: Authorizer = { allowsRow, allowsField }

/** The caller may perform the action on the row. */
export function allowsRow(row: Row, action: AccessAction): Sql {
  // Prisma's own join tables have no model to put a rule on; the rows at their ends decide.
  if (!row.compiler.model.hasAccessRules || row.entity.table.kind === 'implicit') return TRUE
  return perType(row, (leaf) => leaf.access[action], anyRule)
}

/** The caller may perform the action on the field, given that they may on its row. */
export function allowsField(row: Row, field: Field, action: AccessAction): Sql {
  const rules = field.access.filter((rule) => rule.actions.includes(action))
  const unguarded = action === 'read' ? rules.length === 0 : field.access.length === 0
  return unguarded ? TRUE : anyRule(rules, row)
}

/** On which rows of a type the caller's rules allow the action, as far as that can be told with no statement. */
export function callerAccess(
  target: { readonly model: Model; readonly dialect: Dialect },
  { claims, now }: Pick<Bindings, 'claims' | 'now'>,
  leaf: Entity,
  action: AccessAction,
): 'all' | 'some' | 'none' {
  if (!target.model.hasAccessRules || leaf.table.kind === 'implicit') return 'all'
  const applicable = leaf.access[action].filter((rule) =>
    appliesTo(rule, target, { values: [], parents: [], claims, now }),
  )
  return applicable.length === 0 ? 'none' : applicable.some((rule) => !rule.where) ? 'all' : 'some'
}

/** One of the rules holds for the row. `rewrite` may replace each rule's filter before it is compiled. */
export function anyRule(rules: readonly AccessRule[], row: Row, rewrite = (where: Condition) => where): Sql {
  const { model, dialect } = row.compiler
  const applicable = rules.filter((rule) =>
    row.compiler.decide((bindings) => appliesTo(rule, { model, dialect }, bindings)),
  )
  if (applicable.some((rule) => !rule.where)) return TRUE
  return or(
    applicable.map((rule) =>
      conditionSql(row.as(rule.owner).skippingAccessRules(true), rewrite(filterOf(model, rule).condition)),
    ),
  )
}

const filterOf = (model: Model, rule: AccessRule): ParsedFilter => parseAnnotation(model, rule.owner, rule.where)

/** The parts of a rule that need no row: the caller's role, and that they have each claim that it uses. */
function appliesTo(
  rule: AccessRule,
  { model, dialect }: { model: Model; dialect: Dialect },
  bindings: Bindings,
): boolean {
  const { claims } = bindings
  if (rule.signedIn !== undefined && rule.signedIn !== (claims !== undefined)) return false
  if (rule.roles && !hasRole(claims, rule.roles)) return false
  const uses = filterOf(model, rule).claims
  if (!claims) return uses.length === 0
  try {
    for (const { type, operand } of uses) {
      // Both calls throw for a claim that is missing or is no value of the type.
      const value = operand(bindings)
      for (const item of type.list && Array.isArray(value) ? value : [value]) dialect.encode(itemType(type), item)
    }
    return true
  } catch (error) {
    if (error instanceof ApiError) return false
    throw error
  }
}
