// What a caller does to a stored row, each under that row's own rules.

import { formatValue } from '../../db/values.ts'
import type { Column, Entity } from '../../model/types.ts'
import { describeRow, refusal } from '../errors.ts'
import { isForward } from '../facts.ts'
import { Permissions } from '../rules/permissions.ts'
import { Positions } from '../rules/positions.ts'
import { discard } from '../store/delete.ts'
import { load } from '../store/load.ts'
import { update } from '../store/update.ts'
import { home, type Snapshot, type Stored, type Values } from '../stored.ts'
import type { Work } from '../work.ts'
import { Assignment } from './assignment.ts'
import { gatherLinks, requireValues } from './create.ts'
import { type Data, emptyData, readData } from './data.ts'
import { verifyForeignKeys } from './foreign-keys.ts'
import { writeRelations } from './relations.ts'
import { type Link, linkForward } from './to-one.ts'
import { added, derivedValue } from './value.ts'

/** `required` is for the mutations that need a version wherever the row has one. */
export function checkVersion(
  work: Work,
  row: Stored,
  action: 'update' | 'delete',
  version: unknown,
  place: string,
  required = false,
): void {
  const { leaf } = row
  const given = version !== null && version !== undefined
  if (!leaf.version || (!given && !required)) return
  // The version is not for a caller without the right to probe.
  if (action === 'delete') work.part(Permissions).assertMayDelete(row, place)
  else work.part(Permissions).assertMayUpdate(row, [], place)
  const culprit = { type: leaf, field: leaf.version.name, place }
  if (!given)
    throw refusal(
      'BAD_USER_INPUT',
      culprit,
      `This ${leaf.name} has a version. Give the one that you read as "version".`,
    )
  // What this very field has changed does not make the caller's copy stale.
  const read = Number(row.now.get(leaf.version.column) ?? 0) - (row.advanced && !row.created ? 1 : 0)
  if (read !== version) {
    throw refusal(
      'VERSION_CONFLICT',
      culprit,
      `The ${describeRow(row.now)} has changed since version ${formatValue(version)}. Read it again, and retry.`,
    )
  }
}

/** The row must be held. */
export async function updateRow(work: Work, row: Stored, input: unknown, place: string): Promise<void> {
  const data = readData(work, row.leaf, input, place)
  const assignment = new Assignment(work, row.leaf, data, place)
  work.part(Permissions).assertMayUpdate(row, assignment.fields, place)
  if (data.fields.size === 0) return
  // Both rows exist in the end whatever the order, so any link can wait.
  const links = forwardLinks(work, data, row).map((link) => ({ ...link, optional: true }))
  const postponed = await gatherLinks(work, assignment, links)
  await store(work, row, assignment, data)
  for (const link of links) {
    if (postponed.includes(link)) linkLater(work, row, link)
    else await link.afterwards?.()
  }
  writeRelations(work, { row: Promise.resolve(row), isNew: false }, data)
}

export const forwardLinks = (work: Work, data: Data, row: Stored): Link[] =>
  data.relations.filter(({ navigation }) => isForward(navigation)).map((relation) => linkForward(work, relation, row))

/** Sets or unsets a relation from its other side. */
export function relink(work: Work, row: Stored, values: Values, place: string): Promise<void> {
  const data = emptyData()
  const assignment = new Assignment(work, row.leaf, data, place)
  assignment.link(values, place)
  return store(work, row, assignment, data)
}

export function linkLater(work: Work, row: Stored, { values, place, afterwards }: Link): void {
  work.scheduler.spawn(values.then((decided) => relink(work, row, decided, place)).then(afterwards))
}

async function store(work: Work, row: Stored, assignment: Assignment, { increments }: Data): Promise<void> {
  const { leaf, values, place } = assignment
  work.part(Permissions).assertMayUpdate(row, assignment.fields, place)
  for (const column of [...assignment.linked, ...assignment.given])
    if (values.get(column) !== row.now.get(column))
      Permissions.refuseReadonly(row, column, place, assignment.linked.has(column))
  // A row that this field made may be linked afterwards, but not away from its stamps.
  if (row.created) assignment.stamp('create', [...assignment.linked])
  else assignment.stamp('update')
  const state = row.now.with(values)
  requireValues(state, [...values.keys()], place)
  await verifyForeignKeys(work, assignment, state, { before: row.now })
  const placed = await work.part(Positions).assign(assignment, state, row.now)

  // The row is locked, so adding here is as atomic as adding in SQL, and exact on both databases.
  const withIncrements = (current: Snapshot): Values => {
    const result = new Map<Column, unknown>(values)
    for (const increment of increments) {
      const column = home(leaf, increment.field.column)
      const sum = added(column.type, result.has(column) ? result.get(column) : current.get(column), increment.amount)
      result.set(column, derivedValue(work, sum, increment))
    }
    return result
  }
  row.place ||= place
  await update(work, { row, place, values: withIncrements })
  placed(row)
}

export function deleteRow(work: Work, row: Stored, place: string): Promise<undefined> {
  work.part(Permissions).assertMayDelete(row, place)
  return discard(work, { row, place })
}

/** Restores the soft-deleted row that has those values, where a unique key leaves no room for a second one. */
export async function revive(work: Work, entity: Entity, values: Values, place: string): Promise<Stored | undefined> {
  const keys = entity.tables.flatMap(({ uniques }) => uniques)
  if (!keys.some(({ columns }) => columns.every((column) => values.has(column)))) return undefined
  const search = { entity, columns: [...values.keys()], lock: 'update', withDeleted: true } as const
  const [marked] = await load(work, search, [...values.values()])
  if (marked) await restoreRow(work, marked, place)
  return marked
}

export async function restoreRow(work: Work, row: Stored, place: string): Promise<void> {
  work.part(Permissions).assertMayDelete(row, place)
  const column = row.leaf.softDelete?.column
  if (column && !row.now.isLive)
    await update(work, { row, place, values: new Map([[column, column.type.scalar === 'Boolean' ? false : null]]) })
}
