// One generated mutation field, from its arguments to its result.

import { accessRefusal } from '../db/errors.ts'
import { itemAt } from '../sql/arrays.ts'
import type { InputObject } from '../sql/filter/arguments.ts'
import type { TrackedRow } from './changes/tracked-row.ts'
import { checkVersion } from './constraints/version.ts'
import { refuseSkipped } from './errors.ts'
import { loadWhere } from './execute/load.ts'
import type { WriteOperation } from './execute/operation.ts'
import { UnitOfWork } from './execute/unit-of-work.ts'
import { finishField } from './finish.ts'
import { bulkFilter } from './input/bulk-filter.ts'
import { convertRow } from './input/convert.ts'
import { createRow } from './input/create.ts'
import { relationWriter } from './input/relations.ts'
import { createInputOf } from './input/row-input.ts'
import { type FindOptions, RowKey } from './input/row-key.ts'
import { forEachRow } from './input/tasks.ts'
import { deleteRow, restoreRow, updateRow } from './input/update.ts'
import { InputWalk } from './input/walk.ts'
import type { MutationKind } from './plan/mutation-plan.ts'
import { readResults } from './results.ts'
import { type StatementCall, tryInTransaction } from './single-statement.ts'

export interface MutationCall extends StatementCall {
  readonly variables: InputObject
  /** Hears of a delete's result while the row is still there. */
  readonly beforeDelete?: (result: unknown) => Promise<void>
}

export async function runMutation(operation: WriteOperation, call: MutationCall): Promise<unknown> {
  if (operation.failure) throw operation.failure.error
  try {
    const work = new UnitOfWork(operation)
    const done = await tryInTransaction(work, call)
    return done ? done.value : await MUTATIONS[call.kind](new InputWalk(work, relationWriter), call)
  } catch (thrown) {
    const error = accessRefusal(operation.dialect.writing.refusalOf(thrown)) ?? thrown
    operation.failure = { error }
    throw error
  }
}

/** Writes one row and gives it. An owned row that the task takes from its owner is deleted, and is given as it last stood. */
async function writeOne(walk: InputWalk, call: MutationCall, task: () => Promise<TrackedRow>): Promise<unknown> {
  const row = await refuseSkipped(walk.run(task))
  let last: unknown[] | undefined
  await finishField(walk.work, async (orphans) => {
    if (!row.created && orphans.includes(row)) last ??= await readResults(walk.work.operation, call, [row])
  })
  return (last ?? (await readResults(walk.work.operation, call, [row])))[0]
}

/** The row that `by` names, locked, at the version that the caller read. */
async function namedRow(
  walk: InputWalk,
  { type, args }: MutationCall,
  action: 'update' | 'delete',
  options?: FindOptions,
): Promise<TrackedRow> {
  walk.permissions.assertPossible(type, action, 'by')
  const row = await RowKey.parse(walk, type, args.by, 'by').require({ lock: 'update', ...options })
  if (action === 'delete') walk.permissions.assertMayDelete(row, 'by')
  else walk.permissions.assertMayUpdate(row, [], 'by')
  checkVersion(walk.work, row, { action, version: args.version, path: 'version', required: true })
  return row
}

/** A row's update takes several times the row's own memory while it is under way. */
const UPDATES_AT_ONCE = 10_000

async function writeMatching(
  walk: InputWalk,
  { type, args, result, variables }: MutationCall,
  action: 'update' | 'delete',
): Promise<unknown> {
  const { work } = walk
  const where = bulkFilter(work.model, type, args.where, itemAt(result.field.nodes, 0), variables)
  walk.permissions.assertPossible(type, action, 'where')
  let rows: TrackedRow[] = []
  for (const member of type.members) rows = rows.concat(await loadWhere(work, member, where))
  const write = (row: TrackedRow): Promise<boolean> =>
    action === 'update' ? updateRow(walk, row, args.data, 'data', true) : deleteRow(walk, row, 'where', true)
  const size = action === 'update' ? UPDATES_AT_ONCE : rows.length
  let count = 0
  await walk.run(async () => {
    for (let start = 0; start < rows.length; start += size)
      count += (await forEachRow(rows.slice(start, start + size), write)).filter(Boolean).length
  })
  await finishField(work)
  return result.count(count)
}

const MUTATIONS: Record<MutationKind, (walk: InputWalk, call: MutationCall) => Promise<unknown>> = {
  create(walk, call) {
    walk.countRows('data', 1)
    return writeOne(walk, call, () => createRow(walk, createInputOf(call.type, call.args.data, 'data')))
  },

  async createMany(walk, call) {
    const items: readonly unknown[] = Array.isArray(call.args.data) ? call.args.data : []
    walk.countRows('data', items.length)
    const rows = await walk.run(() =>
      forEachRow(items, (data, index) => createRow(walk, createInputOf(call.type, data, `data[${index}]`))),
    )
    await finishField(walk.work)
    return readResults(walk.work.operation, call, rows)
  },

  update: (walk, call) =>
    writeOne(walk, call, async () => {
      const row = await namedRow(walk, call, 'update')
      await updateRow(walk, row, call.args.data, 'data')
      return row
    }),

  upsert: (walk, call) =>
    writeOne(walk, call, async () => {
      const { type, args } = call
      const key = RowKey.parse(walk, type, args.by, 'by')
      const input = createInputOf(type, args.create, 'create')
      const row = await key.find({ lock: 'update' })
      if (!row) return createRow(walk, input, { sought: key })
      walk.refs.defineAsFound(input, row)
      walk.permissions.assertMayUpdate(row, [], 'by')
      checkVersion(walk.work, row, { action: 'update', version: args.version, path: 'version' })
      await updateRow(walk, row, args.update, 'update')
      return row
    }),

  async delete(walk, call) {
    const row = await walk.run(() => namedRow(walk, call, 'delete'))
    const [asItWas] = await readResults(walk.work.operation, call, [row])
    await call.beforeDelete?.(asItWas)
    await walk.run(() => deleteRow(walk, row, 'by'))
    await finishField(walk.work)
    return asItWas
  },

  restore(walk, call) {
    walk.permissions.assertPossible(call.type, 'delete', 'by')
    return writeOne(walk, call, async () => {
      const row = await RowKey.parse(walk, call.type, call.args.by, 'by').require({ lock: 'update', withDeleted: true })
      await restoreRow(walk, row, 'by')
      return row
    })
  },

  convert: (walk, call) =>
    writeOne(walk, call, async () => {
      // The new type may have rules on any column that the row keeps.
      const row = await namedRow(walk, call, 'delete', { allColumns: true })
      await convertRow(walk, row, createInputOf(call.type, call.args.to, 'to'))
      return row
    }),

  updateMany: (walk, call) => writeMatching(walk, call, 'update'),
  deleteMany: (walk, call) => writeMatching(walk, call, 'delete'),
}
