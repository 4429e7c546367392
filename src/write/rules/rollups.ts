// Stored sums, counts and extremes, computed afresh for each row whose list has changed.

import { join, or, raw, type Sql, sql, when } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import { cached } from '../../model/collections.ts'
import { pathOf, scalarAt } from '../../model/paths.ts'
import type { Entity, Model, Rollup, ScalarField, ValueType } from '../../model/types.ts'
import { identify } from '../../read/plan/plan.ts'
import { measuredType } from '../../read/sql/measures.ts'
import { Projection } from '../../read/sql/projection.ts'
import { commonType, valueAt } from '../../sql/field-value.ts'
import { parseAnnotation } from '../../sql/filter/annotations.ts'
import { conditionSql, relatedRows } from '../../sql/filter/condition-sql.ts'
import type { Row } from '../../sql/row.ts'
import { Select } from '../../sql/select.ts'
import type { Edit } from '../changes.ts'
import { isA, scalarFields } from '../facts.ts'
import { derivedValue } from '../input/value.ts'
import { plainDefault } from '../store/defaults.ts'
import { lockRules } from '../store/locks.ts'
import { EVERYTHING, openMatching } from '../store/search.ts'
import { type Update, updateAll } from '../store/update.ts'
import type { Work } from '../work.ts'
import { isRelevant, Reach, reachedBy } from './dependencies.ts'

/** The value over an empty list. */
export function emptyRollup({ rollup, type, required }: ScalarField): unknown {
  if (rollup?.kind === 'any') return false
  if (!required && (rollup?.kind === 'min' || rollup?.kind === 'max')) return null
  if (type.scalar === 'DateTime') return '1970-01-01T00:00:00.000Z'
  return type.scalar === 'Int' || type.scalar === 'Float' ? 0 : type.scalar === 'String' ? '' : '0'
}

const rollupsOf = cached((model: Model) =>
  [...new Set(model.entities.flatMap(scalarFields))].flatMap((field) => {
    const { rollup } = field
    if (!rollup) return []
    const reach = new Reach(field.owner as Entity)
    for (const end of reach.follow(rollup.list)) {
      end.test(parseAnnotation(model, rollup.list.target, rollup.where).condition)
      if (rollup.field) end.read(scalarAt(end.entity, pathOf(rollup.field)))
    }
    return [{ field, rollup, reach }]
  }),
)

function computed(row: Row, { list, kind, field, where }: Rollup): { type: ValueType; stored: Sql } {
  const { dialect, model } = row.compiler
  const branches = relatedRows(row, list)
  for (const { select, target } of branches)
    select.where(conditionSql(target, parseAnnotation(model, list.target, where).condition))
  if (kind === 'any')
    return { type: scalarType('Int'), stored: when(or(branches.map(({ select }) => select.exists())), raw(1)) }

  const path = field && pathOf(field)
  const type = path ? { ...commonType(list.target, path), native: undefined } : scalarType('Int')
  const values = branches.map(({ select, target }) =>
    select.query([sql`${path ? valueAt(target, path, type) : raw(1)} AS item`]),
  )
  const item = raw('item')
  const measure =
    kind === 'sum' || kind === 'count'
      ? dialect.sum(type, item).stored
      : dialect.fromComparable(type, sql`${raw(kind)}(${dialect.comparable(type, item)})`)
  return {
    type: measuredType(kind === 'count' ? 'sum' : kind, type),
    stored: sql`(SELECT ${measure} FROM (${join(values, ' UNION ALL ')}) items)`,
  }
}

function asValueOf(work: Work, field: ScalarField, value: unknown): unknown {
  if (field.rollup?.kind === 'any') return value !== null
  if (value === null) return (field.required ? plainDefault(work, field.column) : undefined) ?? emptyRollup(field)
  return field.type.scalar === 'Int' || field.type.scalar === 'Float' ? Number(value) : value
}

export async function keepRollups(work: Work, edits: readonly Edit[]): Promise<void> {
  const roots = new Set(edits.map(({ row }) => row.leaf.root))
  const updates: Update[] = []
  for (const { field, rollup, reach } of rollupsOf(work.model)) {
    const reaches = [reach, ...reach.beyond]
    if (!reaches.some((other) => roots.has(other.entity.root) && edits.some((edit) => isRelevant(other, edit))))
      continue
    const { entity } = reach
    if (reach.needsLock) await lockRules(work, [entity])
    // Held before they are computed, so that the last of two racing transactions counts the other's rows too.
    const reached = await reachedBy(work, reach, edits, true)
    for (const edit of edits) if (isRelevant(reach, edit)) reached.add(edit.row)
    const owners = [...reached].filter((row) => !row.deleted && isA(row.leaf, entity))
    if (owners.length === 0) continue

    const { layout: read, rows } = await work.operation.query(
      `rollup ${identify([field])}`,
      (compiler) => {
        const select = new Select(compiler)
        const { row, place } = openMatching(select, { ...EVERYTHING, entity, columns: entity.root.table.key })
        const projection = new Projection(compiler.dialect)
        projection.add(place)
        const { type, stored } = computed(row, rollup)
        const layout = projection.value(type, stored)
        return { query: select.query(projection.outputs), layout }
      },
      owners.map(({ now }) => now.key),
    )
    for (const cells of rows) {
      const row = owners[Number(cells[0])] as (typeof owners)[number]
      const value = derivedValue(work, asValueOf(work, field, read(cells) ?? null), {
        leaf: row.leaf,
        field,
        name: field.name,
        place: '',
      })
      updates.push({ row, values: new Map([[field.column, value]]), place: '', quiet: true })
    }
  }
  await updateAll(work, updates)
}
