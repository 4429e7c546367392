// The SQL that finds rows for writing: through the one door, with their type, structural columns and rules.

import { allowsField, allowsRow } from '../../authorization/rules.ts'
import type { Cells } from '../../db/queryable.ts'
import { and, EMPTY, join, not, raw, type Sql, sql } from '../../db/sql.ts'
import { ApiError } from '../../model/errors.ts'
import type { Column, Entity, Field, Reference } from '../../model/types.ts'
import { typeReader } from '../../read/output/row-type.ts'
import { identify } from '../../read/plan/plan.ts'
import { Projection } from '../../read/sql/projection.ts'
import { allowsReading } from '../../sql/field-access.ts'
import { parameterRows } from '../../sql/parameter-rows.ts'
import type { Row } from '../../sql/row.ts'
import { Select, type VisibilityOptions } from '../../sql/select.ts'
import { columnsOf, fieldsOn, guardedFields, isStructural } from '../facts.ts'
import type { Compile } from '../operation.ts'
import { Snapshot, type Stored } from '../stored.ts'

export const EVERYTHING: VisibilityOptions = { skipAccessRules: true, withDeleted: true }

export interface Search extends VisibilityOptions {
  readonly entity: Entity
  readonly columns: readonly Column[]
  readonly tag?: Reference['tag']
  readonly lock?: 'share' | 'update'
  /** Fails where it would have to wait for the lock. */
  readonly impatient?: boolean
  /** The values are the caller's own, who finds nothing by a field that they may not read. */
  readonly asked?: boolean
  /** For all the values together. */
  readonly limit?: number
}

/** The rows that point at another through that reference. */
export const holders = (
  reference: Reference,
  entity: Entity = reference.dependent,
): Pick<Search, 'entity' | 'columns' | 'tag'> => ({
  entity,
  columns: reference.columns,
  tag: reference.tag,
})

export const nameOf = ({
  entity,
  columns,
  tag,
  lock,
  limit,
  impatient,
  asked,
  skipAccessRules,
  withDeleted,
}: Search): string =>
  `${identify([entity, ...columns])}${tag?.value} ${lock} ${limit} ${[impatient, asked, skipAccessRules, withDeleted].map(Boolean)}`

export interface Layout {
  /** As `Snapshot.id`, and sound also where the row's other tables were read too early. */
  id(cells: Cells): string
  read(cells: Cells): { state: Snapshot; denied: Stored['denied'] }
}

function rowReader(row: Row, projection: Projection, whole: boolean, withRules: boolean): Layout {
  const { entity } = row
  const { model } = row.compiler
  const typeOf = typeReader(row, projection)
  const reads = new Map(
    entity.leaves.map((leaf) => {
      const columns = columnsOf(leaf).filter((column) => whole || isStructural(model, column))
      return [
        leaf,
        columns.map((column) => [column, projection.value(column.type, row.as(leaf).stored(column))] as const),
      ]
    }),
  )
  const refusals: [Stored['denied'][number], Sql][] = [
    ...(model.guarded ? (['update', 'delete'] as const) : []).map((action): ['update' | 'delete', Sql] => [
      action,
      allowsRow(row, action),
    ]),
    ...guardedFields(entity).map((field): [Field, Sql] => [
      field,
      allowsField(row.as(field.owner as Entity), field, 'update'),
    ]),
  ]
  const checks = withRules
    ? refusals.map(([what, allowed]) => ({ what, fails: projection.condition(not(allowed)) }))
    : []
  const keyReads = entity.root.table.key.map((column) => projection.value(column.type, row.stored(column)))
  const read: Layout['read'] = (cells) => {
    const leaf = typeOf(cells)
    const known = typeof leaf === 'string' ? (entity.leaves[0] as Entity) : leaf
    const state = new Snapshot(known, new Map(reads.get(known)?.map(([column, read]) => [column, read(cells) ?? null])))
    if (typeof leaf !== 'string')
      return { state, denied: checks.filter(({ fails }) => fails(cells)).map(({ what }) => what) }
    const key = entity.identity.map(({ name, column }) => ` ${name} ${JSON.stringify(state.get(column))}`).join(' and')
    throw new ApiError(
      'INVALID_ROW',
      `The ${entity.root.name} row${key && ` with${key}`}, in the table "${entity.root.table.dbName}", ${leaf}. Mend the stored data.`,
    )
  }
  return { read, id: (cells) => entity.root.name + JSON.stringify(keyReads.map((part) => part(cells) ?? null)) }
}

/** `match` narrows the row, and gives the place of the values that it was found for. */
export function compileSearch(
  search: Omit<Search, 'columns'>,
  whole: boolean,
  open: (select: Select) => { row: Row; place: Sql },
): Compile<Layout> {
  return (compiler) => {
    const { entity, lock, impatient, limit } = search
    const select = new Select(compiler)
    const { row, place } = open(select)
    const projection = new Projection(compiler.dialect)
    projection.add(place)
    const layout = rowReader(row, projection, whole, lock === 'update')
    const { table } = entity.root
    const locking =
      lock && table.kind !== 'view' ? compiler.dialect.writing.lock(lock, row.source.aliasOf(entity, table)) : EMPTY
    // In key order, so that two transactions take their locks in the same order.
    const order = join(table.key.map((column) => row.comparable(column)))
    return {
      query: sql`${select.query(projection.outputs)} ORDER BY ${order}${limit ? sql` LIMIT ${raw(limit)}` : EMPTY}${locking}${impatient ? raw(' NOWAIT') : EMPTY}`,
      layout,
    }
  }
}

/** Opens, in `select`, the rows whose columns have the values of each of the bindings' parents. */
export function openMatching(select: Select, search: Search): { row: Row; place: Sql } {
  const { entity, columns, tag } = search
  const { dialect } = select.compiler
  const indexed = columns.some((column) =>
    column.table.indexes.some(([first]) => first === column || first === tag?.column),
  )
  const values = parameterRows(
    select.compiler,
    columns.map(({ type }) => type),
    !indexed,
  )
  select.from(values.source)
  const drivingTable = columns.find(
    (column) => !column.table.key.includes(column) && entity.tables.includes(column.table),
  )?.table
  const row = select.fromEntity(entity, { ...search, drivingTable })
  select.where(and(columns.map((column, place) => sql`${row.comparable(column)} = ${values.columns[place] as Sql}`)))
  if (tag) select.where(sql`${row.stored(tag.column)} = ${dialect.literal(tag.value)}`)
  for (const column of search.asked ? columns : [])
    for (const { field } of fieldsOn(entity, column))
      if (field.kind === 'scalar') select.where(allowsReading(row, field))
  return { row, place: values.index }
}
