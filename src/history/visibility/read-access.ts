// The caller's read rules, judged on rows as they are now and on logged values.

import { allowsField, anyRule, appliesTo } from '../../authorization/rules.ts'
import { raw, type Sql, TRUE } from '../../db/sql.ts'
import { groupBy } from '../../model/collections.ts'
import type { AccessAction, AccessRule, Entity, Field, Model, ScalarField } from '../../model/types.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import { typeReader } from '../../read/output/row-type.ts'
import { identify } from '../../read/plan/plan.ts'
import { Projection } from '../../read/sql/projection.ts'
import { compileSource, keySource } from '../../read/sql/source.ts'
import { ALWAYS } from '../../sql/filter/condition.ts'
import type { Row } from '../../sql/row.ts'
import { Select } from '../../sql/select.ts'
import type { Snapshot } from '../../write/stored.ts'
import type { ChangeLog } from '../log/change-log.ts'
import { openPast } from './past-row.ts'
import { type Bound, bounded, columnsJudged, fieldsWithReadRules } from './past-rules.ts'

/** Which rows of a type the caller's rules can hold for. */
export function reach(
  model: Model,
  context: OperationContext,
  leaf: Entity,
  operation: AccessAction,
): 'all' | 'some' | 'none' {
  if (!model.guarded) return 'all'
  const bindings = { values: [], parents: [], claims: context.claims, now: context.now }
  const open = leaf.access[operation].filter((rule) =>
    appliesTo(rule, { model, dialect: context.db.dialect }, bindings),
  )
  return open.length === 0 ? 'none' : open.some((rule) => !rule.where) ? 'all' : 'some'
}

export interface Present {
  readonly leaf: Entity
  readonly key: readonly unknown[]
  readonly refused: ReadonlySet<Field>
}

export interface UniqueKeySearch {
  readonly entity: Entity
  /** A unique key. */
  readonly fields: readonly ScalarField[]
  readonly withDeleted: boolean
}

/** For each list of values, the row that has them now, if the caller may read it. */
export async function judgePresent(
  log: ChangeLog,
  context: OperationContext,
  { entity, fields, withDeleted }: UniqueKeySearch,
  keys: readonly (readonly unknown[])[],
): Promise<(Present | undefined)[]> {
  const { layout, rows } = await log.run(
    context,
    `present ${identify([entity, ...fields])}${withDeleted}`,
    (compiler) => {
      const { branches, parents } = compileSource(compiler, keySource([entity], fields, { withDeleted }), ALWAYS, false)
      const [{ row, select }] = branches as [(typeof branches)[number]]
      const projection = new Projection(compiler.dialect)
      projection.add(parents?.index ?? raw(0))
      const layout = {
        typeOf: typeReader(row, projection),
        key: entity.identity.map(({ type, column }) => projection.value(type, row.stored(column))),
        fields: [...new Set(entity.leaves.flatMap(fieldsWithReadRules))].map((field) => ({
          field,
          holds: projection.condition(allowsField(row.as(field.owner as Entity), field, 'read')),
        })),
      }
      return { query: select.query(projection.outputs), layout }
    },
    { rows: keys },
  )
  const found: (Present | undefined)[] = keys.map(() => undefined)
  for (const cells of rows) {
    const leaf = layout.typeOf(cells)
    if (typeof leaf === 'string') continue
    const refused = new Set(layout.fields.flatMap(({ field, holds }) => (holds(cells) ? [] : [field])))
    found[Number(cells[0])] = { leaf, key: layout.key.map((read) => read(cells)), refused }
  }
  return found
}

/** Whether the caller could read the row, or a field of it, while it had some logged values. */
export type Verdict = (bound: Bound, field?: Field) => boolean

export async function judgePast(
  log: ChangeLog,
  context: OperationContext,
  states: readonly Snapshot[],
): Promise<Map<Snapshot, Verdict>> {
  const verdicts = new Map<Snapshot, Verdict>()
  for (const [leaf, ofLeaf] of groupBy(states, (state) => state.leaf)) {
    const columns = [...new Set([...leaf.root.table.key, ...columnsJudged(log.model, leaf)])]
    const { layout, rows } = await log.run(
      context,
      `past ${identify([leaf])}`,
      (compiler) => {
        const select = new Select(compiler)
        const { row, index } = openPast(select, { leaf, columns })
        const projection = new Projection(compiler.dialect)
        projection.add(index)
        const tests = [undefined, ...fieldsWithReadRules(leaf)].map((field) => {
          const test = (bound: Bound): Sql => ruleSql(row, field, bound)
          const [surely, maybe] = [test('surely'), test('maybe')]
          return [
            field,
            { always: surely === TRUE, surely: projection.condition(surely), maybe: projection.condition(maybe) },
          ] as const
        })
        return { query: select.query(projection.outputs), layout: new Map(tests) }
      },
      { rows: ofLeaf.map((state) => state.getAll(columns)) },
    )
    for (const cells of rows) {
      const state = ofLeaf[Number(cells[0])] as Snapshot
      // The rules have since come to name a column that was not logged. A field's value is then not given away on a guess.
      const isPartial = columns.some((column) => state.get(column) === undefined)
      verdicts.set(state, (bound, field) => {
        const test = layout.get(field)
        return !test || test.always || (isPartial ? bound === 'maybe' && !field : test[bound](cells))
      })
    }
  }
  return verdicts
}

function ruleSql(row: Row, field: Field | undefined, bound: Bound): Sql {
  if (!field && !row.compiler.model.guarded) return TRUE
  const rules: readonly AccessRule[] =
    field?.access.filter((rule) => rule.operations.includes('read')) ?? row.entity.access.read
  return anyRule(rules, row, (condition) => bounded(row.entity, condition, bound))
}
