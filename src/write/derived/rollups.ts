// Stored sums, counts and extremes, computed afresh for each row whose list has changed.

import { join, or, raw, type Sql, sql, when } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import { pathOf } from '../../model/paths.ts'
import type { ScalarField, ValueType } from '../../model/types.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { measuredType } from '../../read/sql/measures.ts'
import { Projection } from '../../read/sql/projection.ts'
import { itemAt } from '../../sql/arrays.ts'
import { commonType, valueAt } from '../../sql/field-value.ts'
import { conditionSql, relatedRows } from '../../sql/filter/condition-sql.ts'
import type { Row } from '../../sql/row.ts'
import { Select } from '../../sql/select.ts'
import type { Edit } from '../changes/change.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { validDerivedValue } from '../constraints/validation.ts'
import { isAffected, rowsDependingOn } from '../execute/affected-rows.ts'
import { defaultOf } from '../execute/defaults.ts'
import { lockInvariants } from '../execute/named-locks.ts'
import { byPrimaryKey, selectMatching } from '../execute/search.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import { type Update, updateAll } from '../execute/update.ts'
import { isA } from '../plan/columns.ts'
import type { InvariantOf } from '../plan/invariants.ts'

type RollupInvariant = InvariantOf<'rollup'>

/** The value over an empty list. */
export function emptyRollup({ rollup, type, required }: ScalarField): unknown {
  if (rollup?.kind === 'any') return false
  if (!required && (rollup?.kind === 'min' || rollup?.kind === 'max')) return null
  if (type.scalar === 'DateTime') return '1970-01-01T00:00:00.000Z'
  return type.scalar === 'Int' || type.scalar === 'Float' ? 0 : type.scalar === 'String' ? '' : '0'
}

export async function updateRollups(
  work: UnitOfWork,
  rollups: readonly RollupInvariant[],
  edits: readonly Edit[],
): Promise<void> {
  let updates: Update[] = []
  for (const invariant of rollups) {
    const { reads } = invariant
    if (![reads, ...reads.descendants].some((node) => edits.some((edit) => isAffected(node, edit)))) continue
    if (reads.reachesFar) await lockInvariants(work, [reads.entity])
    // Locked before they are computed, so that the last of two racing transactions counts the other's rows too.
    const reached = await rowsDependingOn(work, reads, edits, true)
    for (const edit of edits) if (isAffected(reads, edit)) reached.add(edit.row)
    const owners = [...reached].filter((row) => !row.deleted && isA(row.leaf, reads.entity))
    if (owners.length > 0) updates = updates.concat(await recompute(work, invariant, owners))
  }
  await updateAll(work, updates)
}

async function recompute(
  work: UnitOfWork,
  invariant: RollupInvariant,
  owners: readonly TrackedRow[],
): Promise<Update[]> {
  const { field, reads } = invariant
  const { layout: read, rows } = await work.operation.query(
    `rollup ${identityKey([field])}`,
    (compiler) => {
      const select = new Select(compiler)
      const { row, index } = selectMatching(select, { ...byPrimaryKey(reads.entity), entity: reads.entity })
      const projection = new Projection(compiler.dialect)
      projection.add(index)
      const { type, stored } = rollupSql(row, invariant)
      const layout = projection.value(type, stored)
      return { query: select.query(projection.outputs), layout }
    },
    owners.map(({ state }) => state.key),
  )
  return rows.map((cells) => {
    const row = itemAt(owners, Number(cells[0]))
    const destination = { leaf: row.leaf, field, name: pathOf(field).join('.'), path: '' }
    const value = validDerivedValue(work, asFieldValue(work, field, read(cells) ?? null), destination)
    return { row, values: new Map([[field.column, value]]), cause: 'upkeep' }
  })
}

function rollupSql(
  row: Row,
  { rollup: { list, kind, field }, condition }: RollupInvariant,
): { type: ValueType; stored: Sql } {
  const { dialect } = row.compiler
  const branches = relatedRows(row, list)
  for (const { select, target } of branches) select.where(conditionSql(target, condition))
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

function asFieldValue({ schema }: UnitOfWork, field: ScalarField, value: unknown): unknown {
  if (field.rollup?.kind === 'any') return value !== null
  if (value !== null) return field.type.scalar === 'Int' || field.type.scalar === 'Float' ? Number(value) : value
  const fallback = defaultOf(schema, field.column)
  return (field.required && fallback.kind === 'constant' ? fallback.value : undefined) ?? emptyRollup(field)
}
