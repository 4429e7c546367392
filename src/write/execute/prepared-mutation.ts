// Caches the plan of a single statement with its SQL, and runs it. It words no error: where the database refuses it, a
// rule fails or no row matches, nothing is stored, and a unit of work then does the mutation or says why not.

import { LRUCache } from 'lru-cache'
import type { Cells } from '../../db/queryable.ts'
import { and, isNotNull, type Sql } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import type { SingleStatementDialect } from '../../db/writing.ts'
import { cached } from '../../model/collections.ts'
import type { Table } from '../../model/types.ts'
import type { MutationResult, ScalarSelection } from '../../read/mutation-result.ts'
import { Output } from '../../read/output/output.ts'
import { CompiledStatement } from '../../read/plan/compiled-statement.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { waitForAll } from '../../read/plan/run.ts'
import { itemAt } from '../../sql/arrays.ts'
import { fieldValue } from '../../sql/field-value.ts'
import type { Row } from '../../sql/row.ts'
import { Snapshot, type Values } from '../changes/snapshot.ts'
import type { StatementInput } from '../input/statement-input.ts'
import { planMutation, type StatementPlan, shapeKey } from '../plan/mutation-plan.ts'
import type { WriteSchema } from '../plan/write-schema.ts'
import { withPart } from './insert.ts'
import type { WriteEngine } from './operation.ts'
import {
  NeedsUnitOfWork,
  rowsOfTable,
  SingleStatementCompiler,
  type SingleStatementLayout,
} from './single-statement-sql.ts'
import type { UnitOfWork } from './unit-of-work.ts'

export interface PreparedMutation {
  readonly plan: StatementPlan
  /** The statement gives the result itself. Otherwise a read follows it, in the same round trip. */
  readonly isInline: boolean
  readonly statement: CompiledStatement<SingleStatementLayout>
  /** Compiling it showed that a single statement will not do. */
  isRuledOut: boolean
}

const preparedBy = cached((_: WriteSchema) => new LRUCache<string, PreparedMutation | false>({ max: 500 }))

/** The plan and its statement, cached by the operation and the shape of the input. Undefined for a unit of work. */
export function prepareMutation(
  engine: WriteEngine,
  input: StatementInput,
  result: MutationResult,
  autocommit: boolean,
): PreparedMutation | undefined {
  const cache = preparedBy(engine.schema)
  const key = `${identityKey([result.plan, ...result.field.nodes])}${autocommit} ${shapeKey(input.shape)}`
  if (!cache.has(key)) cache.set(key, prepare(engine, input, result, autocommit))
  const prepared = cache.get(key)
  return prepared && !prepared.isRuledOut ? prepared : undefined
}

function prepare(
  { schema, limits }: WriteEngine,
  { shape, key }: StatementInput,
  result: MutationResult,
  autocommit: boolean,
): PreparedMutation | false {
  const { singleStatement } = schema.dialect.writing
  const plan = planMutation(schema, shape)
  if (plan.kind !== 'statement' || !singleStatement) return false
  const scalars = result.scalarSelection(plan.root.leaf)
  const isInline = plan.action === 'create' || !!scalars
  // A later read finds an updated row by the caller's key, which a rule could hide by then.
  if (!isInline && (plan.action === 'delete' || key?.fields.some(({ access }) => access.length > 0))) return false

  const select = result.selector()
  const isDecodable =
    autocommit && scalars
      ? (row: Row) => decodable(singleStatement, plan, row, scalars, limits.responseBytes)
      : undefined
  const statement = new CompiledStatement(schema.model, (compiler) =>
    new SingleStatementCompiler(schema, plan, compiler, singleStatement).compile(
      isInline ? { select, isDecodable } : undefined,
    ),
  )
  return { plan, isInline, statement, isRuledOut: false }
}

/** How long each value may be if the response is to stay within its limit. An encoded value is at most twice as long. */
export const bytesPerValue = ({ values, overhead }: ScalarSelection, rows: number, responseBytes: number): number =>
  Math.floor((responseBytes / (rows + 1) - overhead) / (2 * Math.max(values.length, 1)))

function decodable(
  singleStatement: SingleStatementDialect,
  plan: StatementPlan,
  row: Row,
  scalars: ScalarSelection,
  responseBytes: number,
): Sql {
  const index = plan.rows.flatMap(({ tables }) => tables).indexOf(itemAt(plan.root.tables, 0))
  const maxBytes = row.compiler.dialect.value(scalarType('Int'), ({ parents }) =>
    Math.min(2 ** 30, bytesPerValue(scalars, rowsOfTable(parents, index).length, responseBytes)),
  )
  return and(
    scalars.values.flatMap(({ field, required }) => {
      const value = fieldValue(row.asOwnerOf(field), field)
      return [...(required ? [isNotNull(value)] : []), singleStatement.isDecodable(field.type, value, maxBytes)]
    }),
  )
}

export interface StatementOutcome {
  /** Gives the written rows to the unit of work, if the plan tracks them. */
  record(work: UnitOfWork): void
  /** For each written row of the result's type. It fetches their lists and history, so call it last. */
  results(): Promise<unknown[]>
}

/** Undefined if nothing was written. Throws what the database throws. */
export async function runStatement(
  prepared: PreparedMutation,
  input: StatementInput,
  result: MutationResult,
): Promise<StatementOutcome | undefined> {
  const { values, key, shape } = input
  const { tracksRows } = prepared.plan
  const { run } = result
  const { context } = run
  context.now = Date.now()
  let bound: ReturnType<PreparedMutation['statement']['bind']>
  try {
    bound = prepared.statement.bind(run, { keys: values, weights: [] })
  } catch (error) {
    if (!(error instanceof NeedsUnitOfWork)) throw error
    prepared.isRuledOut = true
    return undefined
  }
  const { text, params, layout } = bound
  const written = context.query(text, params)
  const load = async (): Promise<unknown[]> => (key ? result.load(shape.root.leaf, key.fields, [key.values]) : [])
  // A row's history can be read only once its change is recorded.
  const loaded = prepared.isInline || tracksRows ? undefined : load()
  if (loaded) await waitForAll<unknown>([written, loaded])
  const rows: Cells[] = await written
  const [first] = rows
  if (!first) return undefined
  return {
    results: () => (layout.result ? new Output(run).each(rows, [], layout.result) : (loaded ?? load())),
    record(work) {
      if (tracksRows) recordRows(work, input, layout, first)
    },
  }
}

function recordRows(
  work: UnitOfWork,
  { shape, created }: StatementInput,
  layout: SingleStatementLayout,
  cells: Cells,
): void {
  const partsIn = (table: Table): Values[] => layout.written.get(table)?.(cells) ?? []
  for (const [{ leaf }, rows] of created) {
    const parts = leaf.tables.map(partsIn)
    for (const [index, { state, path }] of rows.entries())
      work.recordInsert(
        parts.reduce((whole, ofTable) => withPart(whole, itemAt(ofTable, index)), state),
        path,
      )
  }
  if (shape.action === 'create') return
  const { leaf } = shape.root
  const stateOf = (parts: readonly Values[]): Snapshot => withPart(new Snapshot(leaf, new Map()), itemAt(parts, 0))
  const written = stateOf(partsIn(leaf.table))
  const row = work.track(layout.previous ? stateOf(layout.previous(cells)) : written)
  row.locked = true
  work.record(row, shape.action === 'update' ? written : undefined)
}
