// Nested writes on a to-one.

import type { ApiError } from '../../model/errors.ts'
import type { Column, Navigation, Route } from '../../model/types.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import { refusal } from '../errors.ts'
import { isA, targetOf } from '../facts.ts'
import { pointerOf } from '../pointer-index.ts'
import { clearing, pointed, pointingAt } from '../pointers.ts'
import { load } from '../store/load.ts'
import type { Stored, Values } from '../stored.ts'
import type { Work } from '../work.ts'
import { createRow } from './create.ts'
import { draftOf, type Relation } from './data.ts'
import { Key, Obtained } from './find.ts'
import { Members, type Owner } from './members.ts'
import { cannotUnset, evictMarked, takeOver } from './release.ts'
import { checkVersion, deleteRow, updateRow } from './update.ts'

/** The values that a row's own columns get from a nested write. */
export interface Link {
  readonly place: string
  readonly values: Promise<Values>
  /** The row can be stored without them, and be given them afterwards. */
  readonly optional: boolean
  /** What remains to do once the row has them. */
  readonly afterwards?: () => Promise<void>
}

const SETTERS = ['connect', 'create', 'connectOrCreate'] as const

interface Orders extends InputObject {
  readonly setter: (typeof SETTERS)[number] | undefined
  readonly unsets: boolean
}

function ordersOf(work: Work, { navigation, input, place }: Relation): Orders {
  const given = (input ?? { disconnect: true }) as InputObject
  const setters = SETTERS.filter((name) => given[name] != null)
  const unsets = given.disconnect === true || given.delete === true
  if (setters.length > 1 || (unsets && setters.length === 0 && given.update != null)) {
    const names = setters.length > 1 ? setters.join(' and ') : `update and ${given.delete ? 'delete' : 'disconnect'}`
    throw refusal(
      'BAD_USER_INPUT',
      { type: navigation.owner, field: navigation.name, place },
      `${navigation.owner.name}.${navigation.name} is given both ${names}. Give one of them.`,
    )
  }
  work.countNamed(place, setters.length > 0 || given.update != null ? 1 : 0)
  return { ...given, setter: setters[0], unsets }
}

const nothingThere = ({ navigation, place }: Relation): ApiError =>
  refusal(
    'NOT_FOUND',
    { type: navigation.owner, field: navigation.name, place },
    `This ${navigation.owner.name} has no ${navigation.name} to change. Connect or create one.`,
  )

export function routeTo(navigation: Navigation, leaf: Stored['leaf'], place: string): Route {
  const route = navigation.routes.find((candidate) => isA(leaf, targetOf(candidate)))
  if (route) return route
  throw refusal(
    'BAD_USER_INPUT',
    { type: navigation.owner, field: navigation.name, place },
    `${navigation.owner.name}.${navigation.name} cannot hold this ${leaf.name}.`,
  )
}

async function updateTarget(work: Work, target: Stored, orders: Orders, place: string): Promise<void> {
  checkVersion(work, target, 'update', orders.version, place)
  await updateRow(work, target, orders.update, `${place}.update`)
}

/** For a to-one whose key the row itself holds. `row` is absent while it is being created. */
export function linkForward(work: Work, relation: Relation, row?: Stored): Link {
  const { navigation, place } = relation
  const orders = ordersOf(work, relation)
  const references = navigation.routes.map(({ hops }) => hops[0].reference)
  let doomed: Stored | undefined

  async function decide(): Promise<Values> {
    const needsCurrent = orders.delete === true || (orders.update != null && !orders.setter)
    const current = needsCurrent ? await currentTarget(work, navigation, row) : undefined
    if (needsCurrent && !current) throw nothingThere(relation)
    if (orders.delete === true && current) {
      checkVersion(work, current, 'delete', orders.version, place)
      doomed = current
    }
    const target = orders.setter ? await newTarget(work, relation, orders) : current
    if (orders.update != null && target) work.scheduler.spawn(updateTarget(work, target, orders, place))
    if (!orders.setter && !orders.unsets) return new Map()

    const chosen = orders.setter && target && routeTo(navigation, target.leaf, place).hops[0].reference
    const values = new Map<Column, unknown>()
    for (const reference of row ? references.filter((other) => other !== chosen && pointed(other, row.now)) : []) {
      const isOverwritten = chosen && reference.columns.every((column) => chosen.columns.includes(column))
      const cleared = isOverwritten ? new Map() : clearing(reference)
      if (!cleared || (!chosen && navigation.required && navigation.origin !== 'oneOf'))
        throw cannotUnset(reference, row as Stored, place)
      for (const [column, value] of cleared) values.set(column, value)
    }
    if (!chosen || !target) return values
    await takeOver(work, chosen, target, row, place)
    return new Map([...values, ...pointingAt(work, chosen, target.now, place)])
  }

  return {
    place,
    values: work.scheduler.spawn(decide()),
    optional: references.every((reference) => clearing(reference)),
    afterwards: async () => void (doomed && (await deleteRow(work, doomed, `${place}.delete`))),
  }
}

async function currentTarget(work: Work, { routes }: Navigation, row: Stored | undefined): Promise<Stored | undefined> {
  for (const {
    hops: [hop],
  } of routes) {
    const values = pointed(hop.reference, row?.now)
    const [target] = values
      ? await load(work, { entity: hop.target, columns: hop.reference.references, lock: 'update' }, values)
      : []
    if (target) return target
  }
  return undefined
}

async function newTarget(work: Work, { navigation, place }: Relation, orders: Orders): Promise<Stored> {
  const { target, routes } = navigation
  const at = `${place}.${orders.setter}`
  if (orders.setter === 'create') return createRow(work, draftOf(target, orders.create, at))
  const isSafe = routes.every(({ hops }) => pointerOf(work.model, hops[0].reference).safe)
  const lock = orders.update != null ? 'update' : isSafe ? undefined : 'share'
  if (orders.setter === 'connect') return Key.parse(work, target, orders.connect, at).reach({ lock })

  const { by, create } = orders.connectOrCreate as InputObject
  const key = Key.parse(work, target, by, `${at}.by`)
  const draft = draftOf(target, create, `${at}.create`)
  const make = (): Promise<Stored> => createRow(work, draft, { sought: key })
  const { row, isNew } = await work.part(Obtained).row(key, () => key.find({ lock }), make)
  if (!isNew) work.refs.standIn(draft, row)
  return row
}

/** For a to-one whose key its target holds: a list with one place. */
export async function writeBackward(work: Work, owner: Owner, relation: Relation): Promise<void> {
  const { navigation, place } = relation
  const orders = ordersOf(work, relation)
  const members = new Members(work, owner, navigation)
  const [current] = await members.all()
  if (!current && (orders.delete === true || (orders.update != null && !orders.setter))) throw nothingThere(relation)

  const at = `${place}.${orders.setter}`
  const either = orders.connectOrCreate as InputObject | undefined
  const key =
    orders.setter && orders.setter !== 'create'
      ? Key.parse(work, navigation.target, either?.by ?? orders.connect, at)
      : undefined
  const found = await (either ? key?.find({ lock: 'update' }) : key?.reach({ lock: 'update' }))
  if (current && orders.delete === true) {
    checkVersion(work, current.row, 'delete', orders.version, place)
    await deleteRow(work, current.row, `${place}.delete`)
  } else if (current && (orders.unsets || orders.setter) && current.row !== found) await members.remove(current, place)

  for (const { hops } of orders.setter && !owner.isNew ? navigation.routes : [])
    await evictMarked(work, hops[0].reference, await owner.row, place)

  let target = orders.setter ? found : current?.row
  if (found && either) work.refs.standIn(draftOf(navigation.target, either.create, `${at}.create`), found)
  if (found) await members.add(found, at)
  else if (key) target = (await members.connectOrCreate(key, either?.create, at)).row
  else if (orders.setter) target = (await members.create(draftOf(navigation.target, orders.create, at))).row
  if (orders.update != null && target) await updateTarget(work, target, orders, place)
}
