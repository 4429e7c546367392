// The change log's table, and the statements that read it.

import { LRUCache } from 'lru-cache'
import { allowsRow } from '../../authorization/rules.ts'
import { cellNames } from '../../db/dialect.ts'
import type { BoundStatement, Cells } from '../../db/queryable.ts'
import { join, type Operand, raw, type Sql, sql } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import type { Column, Entity, Model } from '../../model/types.ts'
import type { NodeAddress } from '../../read/node-id.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import { CompiledStatement, type Query } from '../../read/plan/compiled-statement.ts'
import { Run } from '../../read/plan/run.ts'
import { aliased } from '../../read/sql/list-query.ts'
import { Projection } from '../../read/sql/projection.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { parameterRows } from '../../sql/parameter-rows.ts'
import type { Row } from '../../sql/row.ts'
import { Select } from '../../sql/select.ts'
import type { ChangeAction } from '../../write/changes/change.ts'
import type { Snapshot } from '../../write/changes/snapshot.ts'
import type { CompileStatement } from '../../write/execute/operation.ts'
import type { Extent } from './cursor.ts'
import { LogFormat, type StoredState, storedName } from './format.ts'

export const LOG_COLUMNS = ['id', 'type', 'key', 'action', 'at', 'actor', 'before', 'after'] as const
export type LogColumnName = (typeof LOG_COLUMNS)[number]

/** The action of the row that stands in for all the events up to its id. */
export const PRUNED = 'PRUNED'

export interface LogEntry {
  readonly id: bigint
  readonly key: string
  readonly address: NodeAddress
  readonly action: ChangeAction
  readonly at: string
  readonly actor: string | null
  readonly before: Snapshot | undefined
  /** A soft delete has one too. */
  readonly after: Snapshot | undefined
  /** The log model's own read rule holds for the caller. */
  readonly passesLogRule: boolean
  /** Roughly its size as it was read. */
  readonly bytes: number
}

export interface LogPage {
  readonly entries: LogEntry[]
  /** The last id that was looked at, unless the log came to its end first. */
  readonly lastScanned: bigint | undefined
}

type Rows = readonly (readonly unknown[])[]
/** The log's table in a statement. */
export type LogRow = Record<LogColumnName, Sql> & { readonly row: Row }
/** A condition on a page's entries. Conditions with one name compile to the same SQL. */
export interface EntryFilter {
  readonly name: string
  condition(entry: LogRow): Sql
}
type ReadEntry = (cells: Cells) => { id: bigint; entry: LogEntry | undefined }

const [TEXT, ID, INSTANT] = [scalarType('String'), scalarType('BigInt'), scalarType('DateTime')]
const argument =
  <T>(index: number): Operand<T> =>
  ({ values }) =>
    values[index] as T

export class ChangeLog {
  readonly format: LogFormat
  readonly entity: Entity
  private readonly statements = new LRUCache<string, CompiledStatement<unknown>>({ max: 2000 })

  constructor(readonly model: Model) {
    if (!model.changeLog) throw new Error('The model has no change log.')
    this.format = new LogFormat(model)
    this.entity = model.changeLog
  }

  column(name: LogColumnName): Column {
    const column = this.entity.table.columns.find((candidate) => candidate.name === name)
    if (!column) throw new Error(`The change log has no column "${name}".`)
    return column
  }

  /** Compiled once for each name. `rows` are the bindings' parents. */
  run<Layout>(
    context: OperationContext,
    name: string,
    compile: (compiler: CompileContext) => Query & { layout: Layout },
    { values = [], rows = [] }: { values?: readonly unknown[]; rows?: Rows } = {},
  ): Promise<{ layout: Layout; rows: Cells[] }> {
    return this.statement(name, compile).run(new Run(context, values), { keys: rows, weights: [] })
  }

  /** Like `run`, for a statement that the caller sends. */
  bind(
    context: OperationContext,
    name: string,
    compile: CompileStatement<undefined>,
    { rows = [] }: { rows?: Rows } = {},
  ): BoundStatement {
    return this.statement(name, compile).bind(new Run(context, []), { keys: rows, weights: [] })
  }

  private statement<Layout>(name: string, compile: CompileStatement<Layout>): CompiledStatement<Layout> {
    const statement =
      (this.statements.get(name) as CompiledStatement<Layout> | undefined) ?? new CompiledStatement(this.model, compile)
    this.statements.set(name, statement)
    return statement
  }

  async extent(context: OperationContext): Promise<Extent> {
    const { layout, rows } = await this.run(context, 'extent', (compiler) => {
      const [select, subquery] = [new Select(compiler), new Select(compiler)]
      const [oldest, newest] = [this.addTo(select), this.addTo(subquery)]
      const projection = new Projection(compiler.dialect)
      const reads = [
        projection.value(ID, oldest.id),
        projection.value(TEXT, oldest.action),
        projection.value(this.column('at').type, oldest.at),
        projection.value(ID, sql`(${subquery.query([newest.id])} ORDER BY ${newest.id} DESC LIMIT 1)`),
      ]
      return { query: sql`${select.query(projection.outputs)} ORDER BY ${oldest.id} LIMIT 1`, layout: reads }
    })
    // Ids have no gaps, so old rows that were deleted by hand count as pruned too.
    const [oldest, action, at, last] = rows.flatMap((cells) => layout.map((read) => read(cells)))
    const isMarker = action === PRUNED
    return {
      pruned: BigInt(String(oldest ?? 1)) - (isMarker ? 0n : 1n),
      prunedAt: isMarker && typeof at === 'string' ? at : undefined,
      last: BigInt(String(last ?? 0)),
    }
  }

  /** The next events of those types. */
  async page(
    context: OperationContext,
    after: bigint,
    leaves: readonly Entity[],
    size: number,
    filter?: EntryFilter,
  ): Promise<LogPage> {
    const { layout, rows } = await this.run(
      context,
      `page ${filter?.name ?? ''}`,
      (compiler) => {
        const { dialect } = compiler
        const select = new Select(compiler)
        const log = this.addTo(select)
        select.where(sql`${log.id} > ${dialect.value(ID, argument(0))}`)
        select.where(dialect.isIn(TEXT, log.type, argument(1)))
        if (filter) select.where(filter.condition(log))
        const projection = new Projection(dialect)
        const read = this.entryReader(log.row, projection)
        const limit = raw(compiler.decide(argument<number>(2)))
        return { query: sql`${select.query(projection.outputs)} ORDER BY ${log.id} LIMIT ${limit}`, layout: read }
      },
      { values: [String(after), leaves.map(storedName), size] },
    )
    const found = rows.map(layout)
    return { entries: found.flatMap(({ entry }) => entry ?? []), lastScanned: found[size - 1]?.id }
  }

  /** For each key, the events since the row that has it now was created. */
  ofRows(context: OperationContext, keys: readonly string[], after: bigint, size: number): Promise<LogEntry[][]> {
    return this.perKey(context, 'rows', keys, [size, String(after)], (compiler, log, key) => {
      const creations = new Select(compiler)
      const creation = this.addTo(creations)
      creations.where(sql`${creation.key} = ${key} AND ${creation.action} = 'CREATE'`)
      const createdId = sql`coalesce((${creations.query([creation.id])} ORDER BY ${creation.id} DESC LIMIT 1), 0)`
      return sql`${log.id} > ${compiler.dialect.value(ID, argument(1))} AND ${log.id} >= ${createdId}`
    })
  }

  /** The first event after that instant, whose `before` is the row as it stood then. */
  async firstSince(context: OperationContext, key: string, instant: string): Promise<LogEntry | undefined> {
    const [entries] = await this.perKey(context, 'since', [key], [1, instant], ({ dialect }, log) => {
      const at = dialect.comparable(INSTANT, dialect.withoutNativeType(this.column('at').type, log.at))
      return sql`${at} > ${dialect.value(INSTANT, argument(1))}`
    })
    return entries?.[0]
  }

  /** A key can be used again. For each, the id up to which its events are of rows that are gone. */
  async lastOfFormerRows(
    context: OperationContext,
    keys: readonly string[],
    from: bigint,
  ): Promise<Map<string, bigint>> {
    const { layout, rows } = await this.run(
      context,
      'former',
      (compiler) => {
        const { dialect } = compiler
        const select = new Select(compiler)
        const { id, key, action, after } = this.addTo(select)
        select.where(dialect.isIn(TEXT, key, argument(0)))
        select.where(sql`${id} >= ${dialect.value(ID, argument(1))} AND (${action} = 'CREATE' OR ${after} IS NULL)`)
        const projection = new Projection(dialect)
        const last = sql`max(CASE WHEN ${action} = 'CREATE' THEN ${id} - 1 ELSE ${id} END)`
        const reads = { key: projection.value(TEXT, key), last: projection.value(ID, last) }
        return { query: sql`${select.query(projection.outputs)} GROUP BY ${key}`, layout: reads }
      },
      { values: [keys, String(from)] },
    )
    return new Map(rows.map((cells) => [String(layout.key(cells)), BigInt(String(layout.last(cells)))]))
  }

  /** Adds the log's table to `select`. */
  addTo(select: Select): LogRow {
    const row = select.fromEntity(this.entity, { skipAccessRules: true })
    const stored = (name: LogColumnName): Sql => row.stored(this.column(name))
    return {
      row,
      id: stored('id'),
      type: stored('type'),
      key: stored('key'),
      action: stored('action'),
      at: stored('at'),
      actor: stored('actor'),
      before: stored('before'),
      after: stored('after'),
    }
  }

  /** The first of `values` limits each key's events. */
  private async perKey(
    context: OperationContext,
    name: string,
    keys: readonly string[],
    values: readonly [number, ...unknown[]],
    where: (compiler: CompileContext, log: LogRow, key: Sql) => Sql,
  ): Promise<LogEntry[][]> {
    const compile = (compiler: CompileContext): Query & { layout: ReadEntry } => {
      const { dialect } = compiler
      const parents = parameterRows(compiler, [TEXT])
      const key = itemAt(parents.columns, 0)
      const select = new Select(compiler)
      const log = this.addTo(select)
      select.where(sql`${log.key} = ${key} AND ${where(compiler, log, key)}`)
      const projection = new Projection(dialect)
      projection.add(parents.index)
      const layout = this.entryReader(log.row, projection)
      const cells = aliased(projection.outputs, cellNames(projection.outputs.length))
      const each = sql`${select.query([join(cells)])} ORDER BY ${log.id} LIMIT ${raw(compiler.decide(argument<number>(0)))}`
      const { query, unpack } = dialect.perParent(parents, each, cells.length)
      return { query: sql`${query} LIMIT ${raw(context.limits.responseObjects + 1)}`, unpack, layout }
    }
    const { layout, rows } = await this.run(context, name, compile, { values, rows: keys.map((key) => [key]) })
    if (rows.length > context.limits.responseObjects) context.spend(rows.length)
    const lists = keys.map((): LogEntry[] => [])
    for (const cells of rows) {
      const { entry } = layout(cells)
      if (entry) lists[Number(cells[0])]?.push(entry)
    }
    return lists.map((list) => list.sort((a, b) => (a.id < b.id ? -1 : 1)))
  }

  /** Gives no entry for a row whose type or key the schema no longer has. */
  private entryReader(row: Row, projection: Projection): ReadEntry {
    const columns = LOG_COLUMNS.map((name) => this.column(name))
    const reads = columns.map((column) => projection.value(column.type, row.stored(column)))
    const passesLogRule = projection.condition(allowsRow(row, 'read'))
    return (cells) => {
      const [number, type, key, action, at, actor, ...states] = reads.map((read) => read(cells))
      const id = BigInt(String(number))
      const leaf = this.format.leafNamed(String(type))
      const address = leaf && this.format.addressIn(String(key), leaf)
      if (!leaf || !address) return { id, entry: undefined }
      const [before, after] = states.map((state) =>
        state ? this.format.unpack(state as StoredState, leaf) : undefined,
      )
      const bytes = cells.reduce((sum: number, cell) => sum + (typeof cell === 'string' ? cell.length : 0), 0)
      const entry = {
        id,
        key,
        address,
        action,
        at,
        actor,
        before,
        after,
        passesLogRule: passesLogRule(cells),
        bytes,
      } as LogEntry
      return { id, entry }
    }
  }
}
