// Nested writes on a list.

import { each, groupBy } from '../../model/collections.ts'
import type { Column } from '../../model/types.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import { refusal } from '../errors.ts'
import { fieldsOn } from '../facts.ts'
import { Permissions } from '../rules/permissions.ts'
import { Positions, type Turn } from '../rules/positions.ts'
import type { Stored } from '../stored.ts'
import type { Work } from '../work.ts'
import { draftOf, type Relation } from './data.ts'
import { Key } from './find.ts'
import { type Member, Members, type Owner } from './members.ts'
import { checkVersion, deleteRow, updateRow } from './update.ts'

const ORDER = [
  'disconnect',
  'delete',
  'set',
  'replace',
  'update',
  'upsert',
  'connect',
  'connectOrCreate',
  'create',
  'move',
] as const
type Step = (typeof ORDER)[number]

interface Item {
  readonly input: InputObject
  readonly place: string
}

export async function writeList(work: Work, owner: Owner, relation: Relation): Promise<void> {
  const list = new ListWrite(work, owner, relation)
  const orders = (relation.input ?? {}) as Readonly<Record<Step, readonly InputObject[] | null | undefined>>
  work.countNamed(
    relation.place,
    ORDER.reduce((rows, step) => rows + (orders[step]?.length ?? 0), 0),
  )
  for (const step of ORDER) {
    const items = orders[step]?.map((input, index) => ({ input, place: `${relation.place}.${step}[${index}]` }))
    // A step that waits for a `_ref` of a later one finishes in the background.
    if (items) await work.scheduler.patiently('step', list[step](items, work.part(Positions).turn()))
  }
}

class ListWrite implements Record<Step, (items: readonly Item[], turn: Turn) => Promise<unknown>> {
  private readonly members: Members

  constructor(
    private readonly work: Work,
    owner: Owner,
    private readonly relation: Relation,
  ) {
    this.members = new Members(work, owner, relation.navigation)
  }

  disconnect(items: readonly Item[]): Promise<unknown> {
    return each(items, async ({ input, place }) =>
      each(await this.members.require(this.key(input, place)), (member) => this.members.remove(member, place)),
    )
  }

  delete(items: readonly Item[]): Promise<unknown> {
    return each(items, async ({ input, place }) => {
      const places = await this.members.require(this.key(input, place))
      const joins = places.filter(({ row, entry }) => row !== entry)
      await each([...joins.map(({ entry }) => entry), (places[0] as Member).row], (row) =>
        deleteRow(this.work, row, place),
      )
    })
  }

  async set(items: readonly Item[], turn: Turn): Promise<void> {
    const { members } = this
    const [current, rows] = await Promise.all([
      members.all(),
      each(items, ({ input, place }) => this.reach(input, place)),
    ])
    const wanted = new Map<Stored, string>()
    for (const [index, row] of rows.entries()) if (!wanted.has(row)) wanted.set(row, (items[index] as Item).place)
    await each(
      current.filter(({ row }) => !wanted.has(row)),
      (member) => members.remove(member, `${this.relation.place}.set`),
    )
    const added = await each([...wanted], ([row, place]) => members.add(row, place))
    const kept = added.filter(({ route, isNew }) => route.position && !isNew)
    const positionOf = ({ route, entry }: Member): number => Number(entry.now.get(route.position as Column))
    for (const ofRoute of groupBy(kept, ({ route }) => route).values()) {
      const before = ofRoute.toSorted((a, b) => positionOf(a) - positionOf(b))
      for (const [index, member] of ofRoute.entries())
        if (member.entry !== before[index]?.entry) this.assertMayMove(member, `${this.relation.place}.set`)
    }
    append(turn, added)
  }

  async replace(items: readonly Item[], turn: Turn): Promise<void> {
    await each(await this.members.all(), (member) =>
      this.members.remove(member, `${this.relation.place}.replace`, true),
    )
    await this.create(items, turn)
  }

  update(items: readonly Item[]): Promise<unknown> {
    return each(items, async ({ input, place }) => {
      const [{ row }] = (await this.members.require(this.key(input.by, `${place}.by`))) as [Member]
      checkVersion(this.work, row, 'update', input.version, place)
      await updateRow(this.work, row, input.data, `${place}.data`)
    })
  }

  async upsert(items: readonly Item[], turn: Turn): Promise<void> {
    const members = await each(items, async ({ input, place }) => {
      const key = this.key(input.by, `${place}.by`)
      const member = await this.members.obtain(key, input.create, place, async () => {
        const row = await key.find({ lock: 'update' })
        return row && (await this.members.placesOf(row)).length > 0 ? row : undefined
      })
      if (member.created) return member
      checkVersion(this.work, member.row, 'update', input.version, place)
      await updateRow(this.work, member.row, input.update, `${place}.update`)
      return member
    })
    append(
      turn,
      members.filter(({ isNew }) => isNew),
    )
  }

  async connect(items: readonly Item[], turn: Turn): Promise<void> {
    const { members } = this
    const added = await each(items, async ({ input, place }) => members.add(await this.reach(input, place), place))
    append(
      turn,
      added.filter(({ isNew }) => isNew),
    )
  }

  async connectOrCreate(items: readonly Item[], turn: Turn): Promise<void> {
    const added = await each(items, ({ input, place }) =>
      this.members.connectOrCreate(this.key(input.by, `${place}.by`), input.create, place),
    )
    append(
      turn,
      added.filter(({ isNew }) => isNew),
    )
  }

  async create(items: readonly Item[], turn: Turn): Promise<void> {
    const { target } = this.relation.navigation
    append(turn, await each(items, ({ input, place }) => this.members.create(draftOf(target, input, place))))
  }

  async move(items: readonly Item[], turn: Turn): Promise<void> {
    const { navigation } = this.relation
    const found = await each(items, ({ input, place }) => this.members.require(this.key(input.by, `${place}.by`)))
    for (const [index, { input, place }] of items.entries()) {
      const [{ route, entry }] = found[index] as [Member]
      const name = `${navigation.owner.name}.${navigation.name}`
      if (!route.position)
        throw refusal(
          'BAD_USER_INPUT',
          { type: navigation.owner, field: navigation.name, place },
          `${name} keeps no order, so nothing can be moved in it.`,
        )
      this.assertMayMove(found[index]?.[0] as Member, place)
      turn.move(route, entry, input.to as number, place)
    }
  }

  private key(input: unknown, place: string): Key {
    return Key.parse(this.work, this.relation.navigation.target, input, place)
  }

  /** What this list's own later steps create does not exist yet, as far as an earlier step goes. */
  private async reach(input: unknown, place: string): Promise<Stored> {
    const key = this.key(input, place)
    const row = await key.reach({ lock: this.members.lock })
    const isLater = (step: Step): boolean => row.place.startsWith(`${this.relation.place}.${step}[`)
    if (!key.isRef && row.created && (isLater('create') || isLater('connectOrCreate'))) throw key.notFound()
    return row
  }

  private assertMayMove({ route, entry }: Member, place: string): void {
    const fields = fieldsOn(entry.leaf, route.position as Column).map(({ field }) => field)
    this.work.part(Permissions).assertMayUpdate(
      entry,
      fields.filter(({ access }) => access.length > 0),
      place,
    )
  }
}

/** Rows arrive in the order that their inserts allow, and are put in the input's. */
export function append(turn: Turn, members: readonly Member[]): void {
  for (const { route, entry } of members) if (route.position) turn.arrive(route, entry)
}
