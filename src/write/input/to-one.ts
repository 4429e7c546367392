// Nested writes on a to-one.

import type { Column, Navigation } from '../../model/types.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import { foreignKeyOf, nullForeignKey } from '../changes/foreign-key-values.ts'
import type { Values } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { checkVersion } from '../constraints/version.ts'
import { publicFieldName, publicTypeName, refuseSkipped, writeError } from '../errors.ts'
import { load } from '../execute/load.ts'
import { associationOf } from '../plan/associations.ts'
import { firstHops } from '../plan/columns.ts'
import { createRow } from './create.ts'
import { disconnectPrevious, disconnectSoftDeleted, requiredKeyError } from './disconnect.ts'
import { keyPointingAt } from './foreign-keys.ts'
import { RelatedRows, routeTo } from './related-rows.ts'
import { asObject, createInputOf, type RelationInput } from './row-input.ts'
import { RowKey } from './row-key.ts'
import { deleteRow, updateRow } from './update.ts'
import type { InputWalk, ParentRow, PendingKey } from './walk.ts'

const SETTERS = ['connect', 'create', 'connectOrCreate'] as const

interface ToOneInput {
  readonly given: InputObject
  readonly setter: (typeof SETTERS)[number] | undefined
  readonly updates: boolean
  readonly deletes: boolean
  /** By `disconnect` or by `delete`. */
  readonly unsets: boolean
}

function parseToOne(walk: InputWalk, { navigation: { owner, name }, input, path }: RelationInput): ToOneInput {
  const given: InputObject = input === null ? { disconnect: true } : asObject(input)
  const setters = SETTERS.filter((setter) => given[setter] != null)
  const [updates, deletes] = [given.update != null, given.delete === true]
  const unsets = deletes || given.disconnect === true
  if (setters.length > 1 || (unsets && setters.length === 0 && updates)) {
    const both = setters.length > 1 ? setters.join(' and ') : `update and ${deletes ? 'delete' : 'disconnect'}`
    throw writeError(
      'BAD_USER_INPUT',
      { type: owner, field: name, path },
      `${publicFieldName(owner, name)} is given both ${both}. Give one of them.`,
    )
  }
  walk.countRows(path, setters.length > 0 || updates ? 1 : 0)
  return { given, setter: setters[0], updates, deletes, unsets }
}

const needsCurrent = ({ deletes, updates, setter }: ToOneInput): boolean => deletes || (updates && !setter)

const noTargetError = ({ navigation: { owner, name }, path }: RelationInput): Error =>
  writeError(
    'NOT_FOUND',
    { type: owner, field: name, path },
    `This ${publicTypeName(owner)} has no ${name} to change. Connect or create one.`,
  )

async function updateTarget(walk: InputWalk, target: TrackedRow, { given }: ToOneInput, path: string): Promise<void> {
  checkVersion(walk.work, target, { action: 'update', version: given.version, path })
  await updateRow(walk, target, given.update, `${path}.update`)
}

/** For a to-one whose foreign key the row itself holds. `row` is absent while it is being created. */
export function writeForward(walk: InputWalk, relation: RelationInput, row?: TrackedRow): PendingKey {
  const { work } = walk
  const { navigation, path } = relation
  const input = parseToOne(walk, relation)
  const references = firstHops(navigation).map(({ reference }) => reference)
  let toDelete: TrackedRow | undefined

  async function decide(): Promise<Values> {
    const current = needsCurrent(input) ? await currentTarget(walk, navigation, row) : undefined
    if (needsCurrent(input) && !current) throw noTargetError(relation)
    if (input.deletes && current) {
      checkVersion(work, current, { action: 'delete', version: input.given.version, path })
      toDelete = current
    }
    const target = input.setter ? await refuseSkipped(newTarget(walk, relation, input)) : current
    if (input.updates && target) work.scheduler.spawn(updateTarget(walk, target, input, path))
    if (!input.setter && !input.unsets) return new Map()

    const chosen = input.setter && target && routeTo(navigation, target.leaf, path).hops[0].reference
    const values = new Map<Column, unknown>()
    for (const reference of references) {
      if (!row || reference === chosen || !foreignKeyOf(reference, row.state)) continue
      const isOverwritten = chosen && reference.columns.every((column) => chosen.columns.includes(column))
      const unset = isOverwritten ? new Map() : nullForeignKey(reference)
      if (!unset || (!chosen && navigation.required && navigation.origin !== 'oneOf'))
        throw requiredKeyError(reference, row, path)
      for (const [column, value] of unset) values.set(column, value)
    }
    if (!chosen || !target) return values
    await disconnectPrevious(walk, chosen, target, row, path)
    return new Map([...values, ...keyPointingAt(work, chosen, target.state, path)])
  }

  return {
    path,
    references,
    values: work.scheduler.spawn(decide()),
    async afterwards() {
      if (toDelete) await deleteRow(walk, toDelete, `${path}.delete`)
    },
  }
}

async function currentTarget(
  { work }: InputWalk,
  navigation: Navigation,
  row: TrackedRow | undefined,
): Promise<TrackedRow | undefined> {
  for (const { reference, target: entity } of firstHops(navigation)) {
    const key = foreignKeyOf(reference, row?.state)
    const [target] = key ? await load(work, { entity, columns: reference.references, lock: 'update' }, key) : []
    if (target) return target
  }
  return undefined
}

async function newTarget(
  walk: InputWalk,
  { navigation, path }: RelationInput,
  { given, setter, updates }: ToOneInput,
): Promise<TrackedRow> {
  const { schema, model } = walk.work
  const { target } = navigation
  const at = `${path}.${setter}`
  if (setter === 'create') return createRow(walk, createInputOf(target, given.create, at))
  const isGuaranteed = firstHops(navigation).every(({ reference }) =>
    schema.isGuaranteed(associationOf(model, reference)),
  )
  const lock = updates ? 'update' : isGuaranteed ? undefined : 'share'
  if (setter === 'connect') return RowKey.parse(walk, target, given.connect, at).requireOrAwait({ lock })

  const { by, create } = asObject(given.connectOrCreate)
  const key = RowKey.parse(walk, target, by, `${at}.by`)
  const input = createInputOf(target, create, `${at}.create`)
  const { row, isNew } = await key.findOrCreate(
    () => key.find({ lock }),
    () => createRow(walk, input, { sought: key }),
  )
  if (!isNew) walk.refs.defineAsFound(input, row)
  return row
}

/** For a to-one whose foreign key its target holds: a list with room for one. */
export async function writeInverse(walk: InputWalk, parent: ParentRow, relation: RelationInput): Promise<void> {
  const { navigation, path } = relation
  const input = parseToOne(walk, relation)
  const { given, setter } = input
  const rows = new RelatedRows(walk, parent, navigation)
  const [current] = await rows.all()
  if (!current && needsCurrent(input)) throw noTargetError(relation)

  const at = `${path}.${setter}`
  const either = setter === 'connectOrCreate' ? asObject(given.connectOrCreate) : undefined
  const key =
    setter && setter !== 'create' ? RowKey.parse(walk, navigation.target, either?.by ?? given.connect, at) : undefined
  const found = await (either ? key?.find({ lock: 'update' }) : key?.requireOrAwait({ lock: 'update' }))
  if (current && input.deletes) {
    checkVersion(walk.work, current.row, { action: 'delete', version: given.version, path })
    await deleteRow(walk, current.row, `${path}.delete`)
  } else if (current && (input.unsets || setter) && current.row !== found) await rows.remove(current, path)
  if (setter && !parent.isNew)
    for (const { reference } of firstHops(navigation))
      await disconnectSoftDeleted(walk, reference, await parent.row, path)

  let target = setter ? found : current?.row
  if (found && either) walk.refs.defineAsFound(createInputOf(navigation.target, either.create, `${at}.create`), found)
  if (found) await rows.add(found, at)
  else if (key) target = (await rows.findOrCreate(key, either?.create, at)).row
  else if (setter) target = (await rows.create(createInputOf(navigation.target, given.create, at))).row
  if (input.updates && target) await updateTarget(walk, target, input, path)
}
