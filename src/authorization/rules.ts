// Access rules as SQL.
import type { Dialect } from '../db/dialect.ts'
import { and, type Bindings, FALSE, not, or, type Sql, TRUE } from '../db/sql.ts'
import { itemType } from '../db/values.ts'
import { ApiError } from '../model/errors.ts'
import type { AccessAction, AccessRule, Entity, Field, Model } from '../model/types.ts'
import { type ParsedFilter, parseAnnotation } from '../sql/filter/annotations.ts'
import { hasRole } from '../sql/filter/claims.ts'
import type { Condition } from '../sql/filter/condition.ts'
import { conditionSql } from '../sql/filter/condition-sql.ts'
import type { Row } from '../sql/row.ts'

/** Builds a condition from something that a hierarchy's types may differ in, testing types only where they do. */
export function perType<T>(
  row: Row,
  pick: (leaf: Entity) => readonly T[],
  build: (picked: readonly T[], row: Row) => Sql,
): Sql {
  const [first = [], ...others] = row.entity.leaves.map(pick)
  const same = (other: readonly T[]): boolean =>
    other.length === first.length && other.every((item, index) => item === first[index])
  if (others.every(same)) return build(first, row)
  const cases = row.entity.subtypes.map((subtype) => ({ subtype, holds: perType(row.as(subtype), pick, build) }))
  const open = cases.filter(({ holds }) => holds !== FALSE)
  if (row.entity.discriminator || open.length === 0)
    return or(open.map(({ subtype, holds }) => and([row.is(subtype), holds])))
  // A row may wrongly be in the tables of two subtypes, and one must not let it past the other's condition.
  return and([
    or(open.map(({ subtype }) => row.is(subtype))),
    ...cases.flatMap(({ subtype, holds }) => (holds === TRUE ? [] : [or([not(row.is(subtype)), holds])])),
  ])
}

/** The caller may do that to the row. */
export function allowsRow(row: Row, operation: AccessAction): Sql {
  // Prisma's own join tables have no model to put a rule on; the rows at their ends decide.
  if (!row.compiler.model.guarded || row.entity.table.kind === 'implicit') return TRUE
  return perType(row, (leaf) => leaf.access[operation], anyRule)
}

/** The caller may do that to the field, given that they may do it to the row. */
export function allowsField(row: Row, field: Field, operation: AccessAction): Sql {
  const rules = field.access.filter((rule) => rule.operations.includes(operation))
  const unguarded = operation === 'read' ? rules.length === 0 : field.access.length === 0
  return unguarded ? TRUE : anyRule(rules, row)
}

export function anyRule(rules: readonly AccessRule[], row: Row, reshape = (where: Condition) => where): Sql {
  const { model, dialect } = row.compiler
  const open = rules.filter((rule) => row.compiler.decide((bindings) => appliesTo(rule, { model, dialect }, bindings)))
  if (open.some((rule) => !rule.where)) return TRUE
  return or(
    open.map((rule) =>
      conditionSql(row.as(rule.owner).skippingAccessRules(true), reshape(filterOf(model, rule).condition)),
    ),
  )
}

const filterOf = (model: Model, rule: AccessRule): ParsedFilter => parseAnnotation(model, rule.owner, rule.where)

/** The parts of a rule that need no row: the caller's role, and that they have each claim that it uses. */
export function appliesTo(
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
      const value = operand(bindings)
      for (const item of type.list ? (value as unknown[]) : [value]) dialect.encode(itemType(type), item)
    }
    return true
  } catch (error) {
    if (error instanceof ApiError) return false
    throw error
  }
}
