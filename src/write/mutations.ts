// The generated mutations.

import type { FieldNode } from 'graphql'
import { each } from '../model/collections.ts'
import type { ApiType } from '../model/types.ts'
import type { InputObject } from '../sql/filter/arguments.ts'
import { bulkFilter } from './bulk-filter.ts'
import { refusal } from './errors.ts'
import { convertRow } from './input/convert.ts'
import { createRow } from './input/create.ts'
import { draftOf } from './input/data.ts'
import { Key } from './input/find.ts'
import { checkVersion, deleteRow, restoreRow, updateRow } from './input/update.ts'
import type { WriteOperation } from './operation.ts'
import { Permissions } from './rules/permissions.ts'
import { settle } from './settle.ts'
import { loadWhere } from './store/load.ts'
import type { Stored } from './stored.ts'
import { Work } from './work.ts'

export interface Call {
  readonly type: ApiType
  readonly args: InputObject
  readonly node: FieldNode
  readonly variables: InputObject
  /** Reads the field's selection of those rows, as they are at that moment. */
  read(rows: readonly Stored[]): Promise<unknown[]>
}

type Mutation = (work: Work, call: Call) => Promise<unknown>

async function run<T>(work: Work, task: () => Promise<T>): Promise<T> {
  const result = await work.scheduler.drive((async () => task())())
  await settle(work)
  return result
}

function results({ read }: Call, rows: readonly Stored[]): Promise<unknown[]> {
  const lost = rows.find((row) => row.deleted || !row.now.isLive)?.leaf
  if (!lost) return read(rows)
  throw refusal(
    'BAD_USER_INPUT',
    { type: lost },
    `The nested writes would delete the ${lost.name} that is being saved. Delete it, or what it belongs to, in a field of its own.`,
  )
}

const one = async (call: Call, row: Stored): Promise<unknown> => (await results(call, [row]))[0]

/** An owned row that the task takes from its owner is deleted, and is given as it last stood. */
async function change(work: Work, call: Call, task: () => Promise<Stored>): Promise<unknown> {
  const row = await work.scheduler.drive(task())
  let last: unknown[] | undefined
  await settle(work, async (orphans) => {
    if (orphans.includes(row)) last ??= await call.read([row])
  })
  return last ? last[0] : one(call, row)
}

/** The row that `by` names, held, at the version that the caller read. */
async function target(work: Work, { type, args }: Call, action: 'update' | 'delete'): Promise<Stored> {
  work.part(Permissions).assertPossible(type, action, 'by')
  const row = await Key.parse(work, type, args.by, 'by').require({ lock: 'update' })
  if (action === 'delete') work.part(Permissions).assertMayDelete(row, 'by')
  else work.part(Permissions).assertMayUpdate(row, [], 'by')
  checkVersion(work, row, action, args.version, 'version', true)
  return row
}

/** A row's update takes several times the row's own memory while it is under way. */
const UPDATES_AT_ONCE = 10_000

function bulk(
  action: 'update' | 'delete',
  write: (work: Work, row: Stored, args: InputObject) => Promise<unknown>,
  slice = Number.POSITIVE_INFINITY,
): Mutation {
  return async (work, { type, args, node, variables }) => {
    const where = bulkFilter(work.model, type, args.where, node, variables)
    work.part(Permissions).assertPossible(type, action, 'where')
    let rows: Stored[] = []
    for (const member of type.members) rows = rows.concat(await loadWhere(work, member, where))
    await run(work, async () => {
      for (let start = 0; start < rows.length; start += slice)
        await each(rows.slice(start, start + slice), (row) => write(work, row, args))
    })
    return { count: rows.length }
  }
}

export const MUTATIONS = {
  async create(work, call) {
    work.operation.countNamed(1)
    return one(call, await run(work, () => createRow(work, draftOf(call.type, call.args.data, 'data'))))
  },

  async createMany(work, call) {
    const { type, args } = call
    const items = args.data as readonly InputObject[]
    work.operation.countNamed(items.length)
    return results(
      call,
      await run(work, () => each(items, (data, index) => createRow(work, draftOf(type, data, `data[${index}]`)))),
    )
  },

  update(work, call) {
    return change(work, call, async () => {
      const found = await target(work, call, 'update')
      await updateRow(work, found, call.args.data, 'data')
      return found
    })
  },

  upsert(work, call) {
    const { type, args } = call
    return change(work, call, async () => {
      const key = Key.parse(work, type, args.by, 'by')
      const draft = draftOf(type, args.create, 'create')
      const found = await key.find({ lock: 'update' })
      if (!found) return createRow(work, draft, { sought: key })
      work.refs.standIn(draft, found)
      work.part(Permissions).assertMayUpdate(found, [], 'by')
      checkVersion(work, found, 'update', args.version, 'version')
      await updateRow(work, found, args.update, 'update')
      return found
    })
  },

  async delete(work, call) {
    const row = await work.scheduler.drive(target(work, call, 'delete'))
    const asItWas = await one(call, row)
    await run(work, () => deleteRow(work, row, 'by'))
    return asItWas
  },

  async restore(work, call) {
    work.part(Permissions).assertPossible(call.type, 'delete', 'by')
    const row = await run(work, async () => {
      const found = await Key.parse(work, call.type, call.args.by, 'by').require({ lock: 'update', withDeleted: true })
      await restoreRow(work, found, 'by')
      return found
    })
    return one(call, row)
  },

  convert(work, call) {
    return change(work, call, async () => {
      const found = await target(work, call, 'delete')
      await convertRow(work, found, draftOf(call.type, call.args.to, 'to'))
      return found
    })
  },

  updateMany: bulk('update', (work, row, args) => updateRow(work, row, args.data, 'data'), UPDATES_AT_ONCE),
  deleteMany: bulk('delete', (work, row) => deleteRow(work, row, 'where')),
} satisfies Record<string, Mutation>

export type MutationKind = keyof typeof MUTATIONS

export async function mutate(operation: WriteOperation, kind: MutationKind, call: Call): Promise<unknown> {
  if (operation.failure) throw operation.failure.error
  try {
    return await MUTATIONS[kind](new Work(operation), call)
  } catch (error) {
    operation.failure = { error }
    throw error
  }
}
