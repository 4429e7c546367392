// The SQL that finds rows for writing, with their type, their tracked columns and what the caller may do to them.

import { allowsField, allowsRow } from '../../authorization/rules.ts'
import type { Cells } from '../../db/queryable.ts'
import { and, EMPTY, isNull, join, not, type Sql, sql } from '../../db/sql.ts'
import { ApiError } from '../../model/errors.ts'
import type { Column, Entity, Reference } from '../../model/types.ts'
import { typeReader } from '../../read/output/row-type.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { Projection } from '../../read/sql/projection.ts'
import { allowsReading } from '../../sql/field-access.ts'
import { parameterRows } from '../../sql/parameter-rows.ts'
import type { Row } from '../../sql/row.ts'
import { Select, type VisibilityOptions } from '../../sql/select.ts'
import { rowIdentity, Snapshot } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { columnsOf, fieldsOn, fieldsWithAccessRules } from '../plan/columns.ts'
import { isTracked } from '../plan/tracked-columns.ts'
import type { WriteSchema } from '../plan/write-schema.ts'
import type { CompileStatement } from './operation.ts'

/** Every stored row, whoever the caller is. */
export const ALL_ROWS: VisibilityOptions = { skipAccessRules: true, withDeleted: true }

export interface SearchOptions extends VisibilityOptions {
  readonly entity: Entity
  readonly lock?: 'share' | 'update'
  /** Fails where it would have to wait for the lock. */
  readonly noWait?: boolean
  /** For all the values together. */
  readonly limit?: number
  /** Also reads the columns that are not tracked. */
  readonly allColumns?: boolean
}

/** Finds the rows that have given values in `columns`. */
export interface Search extends SearchOptions {
  readonly columns: readonly Column[]
  /** These must be null. */
  readonly nullColumns?: readonly Column[]
  readonly tag?: Reference['tag']
  /** The values are the caller's own, who finds nothing by a field that they may not read. */
  readonly fromInput?: boolean
}

/** The rows that point at another through that reference. */
export const dependentsOf = (
  reference: Reference,
  entity: Entity = reference.dependent,
): Pick<Search, 'entity' | 'columns' | 'tag'> => ({ entity, columns: reference.columns, tag: reference.tag })

export const byPrimaryKey = ({ root }: Entity): Search => ({ ...ALL_ROWS, entity: root, columns: root.table.key })

/** The same for searches that share a statement. */
export function searchName(search: Search): string {
  const { entity, columns, nullColumns = [], tag, lock, limit } = search
  const flags = [search.noWait, search.fromInput, search.skipAccessRules, search.withDeleted, search.allColumns]
  return `${identityKey([entity, ...columns])}/${identityKey(nullColumns)}${tag?.value} ${lock} ${limit} ${flags.map(Boolean)}`
}

/** A row of a statement, and the index of the values that it was found for. */
export interface MatchedRow {
  readonly row: Row
  readonly index: Sql
}

/** Nobody finds a row by a field that they may not read. */
export const mayFindBy = (row: Row, columns: readonly Column[]): Sql[] =>
  columns.flatMap((column) =>
    fieldsOn(row.entity, column).flatMap(({ field }) => (field.kind === 'scalar' ? [allowsReading(row, field)] : [])),
  )

/** Adds to `select` the rows whose columns have the values of each of the bindings' parents. */
export function selectMatching(select: Select, search: Search): MatchedRow {
  const { entity, columns, nullColumns = [], tag } = search
  const { dialect } = select.compiler
  const indexed = columns.some((column) =>
    column.table.indexes.some(([first]) => first === column || first === tag?.column),
  )
  const types = columns.map(({ type }) => type)
  const values = parameterRows(select.compiler, types, !indexed)
  select.from(values.source)
  const searched = columns.find((column) => !column.table.key.includes(column) && entity.tables.includes(column.table))
  const row = select.fromEntity(entity, { ...search, drivingTable: searched?.table })
  select.where(and(columns.map((column, index) => sql`${row.comparable(column)} = ${values.columns[index] ?? EMPTY}`)))
  for (const column of nullColumns) select.where(isNull(row.stored(column)))
  if (tag) select.where(sql`${row.stored(tag.column)} = ${dialect.literal(tag.value)}`)
  if (search.fromInput) for (const condition of mayFindBy(row, [...columns, ...nullColumns])) select.where(condition)
  return { row, index: values.index }
}

/** The first cell of each row is its `MatchedRow.index`. */
export interface SearchLayout {
  /** As `Snapshot.id`. It is right also where the row's other tables were read before its lock was had. */
  id(cells: Cells): string
  read(cells: Cells): { state: Snapshot; denied: TrackedRow['denied'] }
}

/** `withLock` is false for a search that wants a lock which this database user cannot take. */
export function compileSearch(
  schema: WriteSchema,
  search: SearchOptions,
  withLock: boolean,
  match: (select: Select) => MatchedRow,
): CompileStatement<SearchLayout> {
  return (compiler) => {
    const { entity, lock, noWait, limit } = search
    const { dialect } = compiler
    const { table } = entity.root
    const select = new Select(compiler)
    const { row, index } = match(select)
    const projection = new Projection(dialect)
    projection.add(index)
    const layout = searchLayout(schema, search, row, projection)
    const locking =
      lock && withLock && table.kind !== 'view'
        ? dialect.writing.lockClause(lock, row.source.aliasOf(entity, table), !noWait)
        : EMPTY
    // In key order, so that two transactions take their locks in the same order.
    const order = join(table.key.map((column) => row.comparable(column)))
    const limited = limit ? sql` ${dialect.limit(limit)}` : EMPTY
    return { query: sql`${select.query(projection.outputs)} ORDER BY ${order}${limited}${locking}`, layout }
  }
}

function searchLayout(schema: WriteSchema, search: SearchOptions, row: Row, projection: Projection): SearchLayout {
  const { entity } = row
  const typeOf = typeReader(row, projection)
  const isRead = (column: Column): boolean =>
    search.allColumns ? !schema.column(column).deniesSelect : isTracked(schema, entity, column)
  const readers = new Map(
    entity.leaves.map((leaf) => [
      leaf,
      columnsOf(leaf)
        .filter(isRead)
        .map((column) => ({ column, read: projection.value(column.type, row.as(leaf).stored(column)) })),
    ]),
  )
  const permissions = search.lock === 'update' ? permissionReaders(row, projection) : []
  const key = entity.root.table.key.map((column) => projection.value(column.type, row.stored(column)))
  const identity = entity.identity.map(({ name, column }) => ({
    name,
    read: projection.value(column.type, row.stored(column)),
  }))
  return {
    id: (cells) =>
      rowIdentity(
        entity,
        key.map((read) => read(cells) ?? null),
      ),
    read(cells) {
      const leaf = typeOf(cells)
      if (typeof leaf === 'string') {
        const named = identity.map(({ name, read }) => ` ${name} ${JSON.stringify(read(cells) ?? null)}`).join(' and')
        throw new ApiError(
          'INVALID_ROW',
          `The ${entity.root.name} row${named && ` with${named}`}, in the table "${entity.root.table.dbName}", ${leaf}. Mend the stored data.`,
        )
      }
      const values = new Map<Column, unknown>()
      for (const { column, read } of readers.get(leaf) ?? []) values.set(column, read(cells) ?? null)
      const denied = permissions.filter(({ isDenied }) => isDenied(cells)).map(({ subject }) => subject)
      return { state: new Snapshot(leaf, values), denied }
    },
  }
}

interface PermissionReader {
  readonly subject: TrackedRow['denied'][number]
  isDenied(cells: Cells): boolean
}

function permissionReaders(row: Row, projection: Projection): PermissionReader[] {
  const reader = (subject: PermissionReader['subject'], allowed: Sql): PermissionReader => ({
    subject,
    isDenied: projection.condition(not(allowed)),
  })
  const actions = row.compiler.model.hasAccessRules ? (['update', 'delete'] as const) : []
  return [
    ...actions.map((action) => reader(action, allowsRow(row, action))),
    ...fieldsWithAccessRules(row.entity).map((field) =>
      reader(field, allowsField(row.asOwnerOf(field), field, 'update')),
    ),
  ]
}
