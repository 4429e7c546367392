// The caller's read rules, evaluated on rows as they are now and on logged values.

import { allowsField, anyRule, callerAccess } from '../../authorization/rules.ts'
import { raw, type Sql, TRUE } from '../../db/sql.ts'
import { groupBy } from '../../model/collections.ts'
import type { AccessAction, AccessRule, Entity, Field, Model, ScalarField } from '../../model/types.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import { typeReader } from '../../read/output/row-type.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { Projection } from '../../read/sql/projection.ts'
import { compileSource, keySource } from '../../read/sql/source.ts'
import { itemAt } from '../../sql/arrays.ts'
import { ALWAYS } from '../../sql/filter/condition.ts'
import type { Row } from '../../sql/row.ts'
import { Select } from '../../sql/select.ts'
import type { Snapshot } from '../../write/changes/snapshot.ts'
import type { ChangeLog } from '../log/change-log.ts'
import { fromPastRows } from './past-row.ts'
import { approximate, type Certainty, fieldsWithReadRules, readRuleColumns } from './past-rules.ts'

/** On which rows of a type the caller's rules allow the operation. */
export const allowedRows = (
  model: Model,
  context: OperationContext,
  leaf: Entity,
  operation: AccessAction,
): 'all' | 'some' | 'none' => callerAccess({ model, dialect: context.db.dialect }, context, leaf, operation)

/** A row as it is now. */
export interface CurrentRow {
  readonly leaf: Entity
  readonly key: readonly unknown[]
  /** The fields that the caller may not read. */
  readonly deniedFields: ReadonlySet<Field>
}

export interface UniqueKeySearch {
  readonly entity: Entity
  /** A unique key. */
  readonly fields: readonly ScalarField[]
  readonly withDeleted: boolean
}

/** For each list of values, the row that has them now, if the caller may read it. */
export async function findCurrentRows(
  log: ChangeLog,
  context: OperationContext,
  { entity, fields, withDeleted }: UniqueKeySearch,
  keys: readonly (readonly unknown[])[],
): Promise<(CurrentRow | undefined)[]> {
  const { layout, rows } = await log.run(
    context,
    `present ${identityKey([entity, ...fields])}${withDeleted}`,
    (compiler) => {
      const { branches, parents } = compileSource(compiler, keySource([entity], fields, { withDeleted }), ALWAYS)
      const { row, select } = itemAt(branches, 0)
      const projection = new Projection(compiler.dialect)
      projection.add(parents?.index ?? raw(0))
      const layout = {
        typeOf: typeReader(row, projection),
        key: projection.key(row, entity.identity),
        fields: [...new Set(entity.leaves.flatMap(fieldsWithReadRules))].map((field) => ({
          field,
          isAllowed: projection.condition(allowsField(row.asOwnerOf(field), field, 'read')),
        })),
      }
      return { query: select.query(projection.outputs), layout }
    },
    { rows: keys },
  )
  const found: (CurrentRow | undefined)[] = keys.map(() => undefined)
  for (const cells of rows) {
    const leaf = layout.typeOf(cells)
    if (typeof leaf === 'string') continue
    const deniedFields = new Set(layout.fields.flatMap(({ field, isAllowed }) => (isAllowed(cells) ? [] : [field])))
    found[Number(cells[0])] = { leaf, key: layout.key(cells), deniedFields }
  }
  return found
}

/** Whether the caller's rules held while a row had some logged values: the row's rules or, if given, a field's. */
export type PastAccess = (certainty: Certainty, field?: Field) => boolean

export async function evaluatePastAccess(
  log: ChangeLog,
  context: OperationContext,
  states: readonly Snapshot[],
): Promise<Map<Snapshot, PastAccess>> {
  const access = new Map<Snapshot, PastAccess>()
  for (const [leaf, ofLeaf] of groupBy(states, (state) => state.leaf)) {
    const columns = [...new Set([...leaf.root.table.key, ...readRuleColumns(log.model, leaf)])]
    const { layout, rows } = await log.run(
      context,
      `past ${identityKey([leaf])}`,
      (compiler) => {
        const select = new Select(compiler)
        const { row, index } = fromPastRows(select, { leaf, columns })
        const projection = new Projection(compiler.dialect)
        projection.add(index)
        const tests = [undefined, ...fieldsWithReadRules(leaf)].map((field) => {
          const test = (certainty: Certainty): Sql => ruleSql(row, field, certainty)
          const [certainly, possibly] = [test('certainly'), test('possibly')]
          return [
            field,
            {
              always: certainly === TRUE,
              certainly: projection.condition(certainly),
              possibly: projection.condition(possibly),
            },
          ] as const
        })
        return { query: select.query(projection.outputs), layout: new Map(tests) }
      },
      { rows: ofLeaf.map((state) => state.getAll(columns)) },
    )
    for (const cells of rows) {
      const state = itemAt(ofLeaf, Number(cells[0]))
      // A newer rule may use a column that was not logged. The row is then possibly readable, and its guarded fields are not.
      const isPartial = columns.some((column) => state.get(column) === undefined)
      access.set(state, (certainty, field) => {
        const test = layout.get(field)
        return !test || test.always || (isPartial ? certainty === 'possibly' && !field : test[certainty](cells))
      })
    }
  }
  return access
}

function ruleSql(row: Row, field: Field | undefined, certainty: Certainty): Sql {
  if (!field && !row.compiler.model.hasAccessRules) return TRUE
  const rules: readonly AccessRule[] =
    field?.access.filter((rule) => rule.actions.includes('read')) ?? row.entity.access.read
  return anyRule(rules, row, (condition) => approximate(row.entity, condition, certainty))
}
