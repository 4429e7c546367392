// The rows that point at one parent, directly or by a join row: which they are, and how one is added or removed.

import type { Entity, Hop, Navigation, Route } from '../../model/types.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { foreignKeyOf } from '../changes/foreign-key-values.ts'
import type { Values } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { publicFieldName, publicTypeName, writeError } from '../errors.ts'
import { load } from '../execute/load.ts'
import { dependentsOf } from '../execute/search.ts'
import { associationOf } from '../plan/associations.ts'
import { isA, routeTarget } from '../plan/columns.ts'
import { type CreateOptions, createRow } from './create.ts'
import { disconnect, disconnectedKey } from './disconnect.ts'
import { keyPointingAt } from './foreign-keys.ts'
import { type CreateInput, createInputOf } from './row-input.ts'
import type { RowKey } from './row-key.ts'
import { deleteRow, restoreByValues, setKey } from './update.ts'
import type { InputWalk, ParentRow } from './walk.ts'

export interface RelatedRow {
  readonly route: Route
  readonly row: TrackedRow
  /** The row that points at the parent: `row` itself, or the join row. */
  readonly entry: TrackedRow
}

export interface AddedRow extends RelatedRow {
  /** It was not related before. */
  readonly isNew: boolean
}

export function routeTo(navigation: Navigation, leaf: Entity, path: string): Route {
  const route = navigation.routes.find((candidate) => isA(leaf, routeTarget(candidate)))
  if (route) return route
  const { owner, name } = navigation
  throw writeError(
    'BAD_USER_INPUT',
    { type: owner, field: name, path },
    `${publicFieldName(owner, name)} cannot hold this ${publicTypeName(leaf)}.`,
  )
}

export class RelatedRows {
  constructor(
    private readonly walk: InputWalk,
    private readonly parent: ParentRow,
    private readonly navigation: Navigation,
  ) {}

  /** Those that the caller can see, with their entries locked. */
  async all(): Promise<RelatedRow[]> {
    return this.parent.isNew ? [] : this.stored()
  }

  /** Also those that this field has added to a parent that it created. */
  async stored(): Promise<RelatedRow[]> {
    const { work } = this.walk
    const parent = await this.parent.row
    const ofRoute = async (route: Route): Promise<RelatedRow[]> => {
      const [{ reference, target }, second] = route.hops
      const entries = await load(
        work,
        { ...dependentsOf(reference, target), lock: 'update' },
        parent.state.getAll(reference.references),
      )
      if (!second) return entries.map((row) => ({ route, row, entry: row }))
      const ends = entries.map(async (entry): Promise<RelatedRow[]> => {
        const key = foreignKeyOf(second.reference, entry.state)
        const rows = key ? await load(work, { entity: second.target, columns: second.reference.references }, key) : []
        return rows.map((row) => ({ route, row, entry }))
      })
      return (await Promise.all(ends)).flat()
    }
    return (await Promise.all(this.navigation.routes.map(ofRoute))).flat()
  }

  /** Each way in which the row is related to the parent. */
  async entriesOf(row: TrackedRow): Promise<RelatedRow[]> {
    const { work } = this.walk
    const parent = await this.parent.row
    const routes = this.navigation.routes.filter((route) => isA(row.leaf, routeTarget(route)))
    const found = routes.map(async (route): Promise<RelatedRow[]> => {
      const [first, second] = route.hops
      if (!second)
        return work.keys.pointsAt(first.reference, row.state, parent.state) ? [{ route, row, entry: row }] : []
      const keys = this.joinKeys(first, second, parent, row)
      const entries = await load(work, { entity: first.target, columns: [...keys.keys()], lock: 'update' }, [
        ...keys.values(),
      ])
      return entries.map((entry) => ({ route, row, entry }))
    })
    return (await Promise.all(found)).flat()
  }

  async require(key: RowKey): Promise<[RelatedRow, ...RelatedRow[]]> {
    const row = await key.find({ lock: 'update' })
    const [first, ...others] = row ? await this.entriesOf(row) : []
    if (!first) throw key.notFound(` in this ${publicTypeName(this.navigation.owner)}'s ${this.navigation.name}`)
    return [first, ...others]
  }

  /** How to lock a row that is to be added. Only one that holds the foreign key is changed by that. */
  get lock(): 'update' | 'share' | undefined {
    const { schema, model } = this.walk.work
    const seconds = this.navigation.routes.map(({ hops: [, second] }) => second)
    if (seconds.includes(undefined)) return 'update'
    return seconds.every((hop) => hop && schema.isGuaranteed(associationOf(model, hop.reference))) ? undefined : 'share'
  }

  async add(row: TrackedRow, path: string): Promise<AddedRow> {
    const { walk } = this
    const route = routeTo(this.navigation, row.leaf, path)
    const [first, second] = route.hops
    const parent = await this.parent.row
    const [existing] = second && (parent.created || row.created) ? [] : await this.entriesOf(row)
    if (existing) return { ...existing, isNew: false }
    if (!second) {
      await setKey(walk, row, keyPointingAt(walk.work, first.reference, parent.state, path), path)
      return { route, row, entry: row, isNew: true }
    }

    // The same from both ends.
    const id = [identityKey([first.reference, parent]), identityKey([second.reference, row])].sort().join()
    const underWay = walk.beingCreated.get(id)
    const other = underWay && (await underWay)
    if (other && !other.deleted && other.state.isLive) return { route, row, entry: other, isNew: false }
    const parents = [
      { reference: first.reference, row: this.parent.row },
      { reference: second.reference, row: Promise.resolve(row) },
    ]
    // As with an upsert, another transaction may be joining the same two.
    const create = (): Promise<TrackedRow> =>
      createRow(walk, { leaf: joinType(first.target, path), input: {}, path }, { parents, mayRace: true })
    const mayBeSoftDeleted = !parent.created && !row.created && first.target.leaves.some((leaf) => leaf.softDelete)
    const entry = mayBeSoftDeleted
      ? restoreByValues(walk, first.target, this.joinKeys(first, second, parent, row), path).then(
          (old) => old ?? create(),
        )
      : create()
    walk.beingCreated.set(id, entry)
    return { route, row, entry: await entry, isNew: true }
  }

  async create(input: CreateInput, options: CreateOptions = {}): Promise<RelatedRow> {
    const route = routeTo(this.navigation, input.leaf, input.path)
    const [{ reference }, second] = route.hops
    if (second) return this.add(await createRow(this.walk, input, options), input.path)
    const row = await createRow(this.walk, input, { ...options, parents: [{ reference, row: this.parent.row }] })
    return { route, row, entry: row }
  }

  /** Creates the row unless `find` gives it. Either way it ends up related. */
  async findOrCreate(
    key: RowKey,
    given: unknown,
    path: string,
    find = (): Promise<TrackedRow | undefined> => key.find({ lock: this.lock }),
  ): Promise<AddedRow & { readonly created: boolean }> {
    const input = createInputOf(this.navigation.target, given, `${path}.create`)
    const { row, isNew: created } = await key.findOrCreate(
      find,
      async () => (await this.create(input, { sought: key })).row,
    )
    if (!created) this.walk.refs.defineAsFound(input, row)
    const added = await this.add(row, path)
    return { ...added, isNew: added.isNew || created, created }
  }

  /** With `orDelete`, a row that cannot be without its parent is deleted, where otherwise that is an error. */
  async remove({ route, entry }: RelatedRow, path: string, orDelete = false): Promise<void> {
    const { walk } = this
    const [{ reference }, second] = route.hops
    const mustGo =
      orDelete && !disconnectedKey(reference, entry) && !associationOf(walk.work.model, reference).ownedByTarget
    if (second || mustGo) await deleteRow(walk, entry, path)
    else await disconnect(walk, reference, entry, path)
  }

  /** What the join row between the two holds. */
  private joinKeys(first: Hop, second: Hop, parent: TrackedRow, row: TrackedRow): Values {
    const { work } = this.walk
    return new Map([
      ...keyPointingAt(work, first.reference, parent.state, ''),
      ...keyPointingAt(work, second.reference, row.state, ''),
    ])
  }
}

function joinType(type: Entity, path: string): Entity {
  const leaf = type.subtypes.length === 0 ? type : type.subtypes.find(({ plain }) => plain)
  if (leaf) return leaf
  const needed = type.hidden ? 'a type' : `a type of ${type.name}`
  throw writeError(
    'BAD_USER_INPUT',
    { type, path },
    `The join row needs ${needed}. Create it in the list of join rows.`,
  )
}
