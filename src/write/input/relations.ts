// The nested writes that come after their parent's own.

import { each } from '../../model/collections.ts'
import { pathOf } from '../../model/paths.ts'
import type { Entity, Route, ScalarField } from '../../model/types.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import { isForward, targetOf } from '../facts.ts'
import { pointingAt } from '../pointers.ts'
import { Positions } from '../rules/positions.ts'
import type { Work } from '../work.ts'
import type { Data, Relation } from './data.ts'
import { Key } from './find.ts'
import type { Member } from './members.ts'
import { Members, type Owner } from './members.ts'
import { append, writeList } from './to-many.ts'
import { writeBackward } from './to-one.ts'
import { deleteRow, revive } from './update.ts'
import { inputValue } from './value.ts'

export function writeRelations(work: Work, owner: Owner, { relations }: Data): void {
  for (const relation of relations) {
    const { navigation } = relation
    if (isForward(navigation)) continue
    work.scheduler.spawn(
      (navigation.values ? writeValues : navigation.list ? writeList : writeBackward)(work, owner, relation),
    )
  }
}

/** A plain list replaces the rows behind it. Rows that are shared by way of a join are found by their value. */
async function writeValues(work: Work, owner: Owner, relation: Relation): Promise<void> {
  const { navigation, place } = relation
  const field = navigation.values as ScalarField
  const { column } = field
  const path = pathOf(field)
  const name = path.join('.')
  const route = navigation.routes[0] as Route
  const values = (relation.input ?? []) as readonly unknown[]
  const target: Entity = targetOf(route)
  const isShared =
    route.hops.length === 2 &&
    target.tables.some(({ uniques }) => uniques.some(({ columns }) => columns.length === 1 && columns[0] === column))
  const mayBeMarked = !owner.isNew && route.hops.length === 1 && !!target.softDelete
  const members = new Members(work, owner, navigation)
  work.countNamed(place, values.length)

  await each(await members.all(), ({ entry }) => deleteRow(work, entry, place))
  const added = await each(values, async (value, index): Promise<Member> => {
    const input = path.reduceRight<unknown>((inner, key) => ({ [key]: inner }), value) as InputObject
    const at = `${place}[${index}]`
    if (isShared) return members.connectOrCreate(Key.of(work, target, field, value, at), input, at)
    if (!mayBeMarked) return members.create({ leaf: target, input, place: at })
    const identity = new Map([
      ...pointingAt(work, route.hops[0].reference, (await owner.row).now, at),
      [column, inputValue(work, value, { leaf: target, field, name, place: at })],
    ])
    const row = await revive(work, target, identity, at)
    return row ? { route, row, entry: row } : members.create({ leaf: target, input, place: at })
  })
  append(work.part(Positions).turn(), added)
}
