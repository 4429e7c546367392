// Nested writes on a list.

import { groupBy } from '../../model/collections.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { checkVersion } from '../constraints/version.ts'
import { publicFieldName, writeError } from '../errors.ts'
import { ListPositions, type MoveGroup } from '../execute/list-positions.ts'
import { fieldsOn } from '../plan/columns.ts'
import { orderingOf } from '../plan/orderings.ts'
import { type AddedRow, type RelatedRow, RelatedRows } from './related-rows.ts'
import { asObject, createInputOf, type RelationInput } from './row-input.ts'
import { RowKey } from './row-key.ts'
import { forEachRow } from './tasks.ts'
import { deleteRow, updateRow } from './update.ts'
import type { InputWalk, ParentRow } from './walk.ts'

/** They run in this order, whatever their order in the input. */
const STEPS = [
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
type Step = (typeof STEPS)[number]

interface Item {
  readonly input: InputObject
  readonly path: string
}

export async function writeList(walk: InputWalk, parent: ParentRow, relation: RelationInput): Promise<void> {
  const { work } = walk
  const list = new ListWrite(walk, parent, relation)
  const given = asObject(relation.input)
  const steps = STEPS.flatMap((step) => {
    const inputs = given[step]
    if (!Array.isArray(inputs)) return []
    return [
      {
        step,
        items: inputs.map((input, index) => ({ input: asObject(input), path: `${relation.path}.${step}[${index}]` })),
      },
    ]
  })
  walk.countRows(
    relation.path,
    steps.reduce((rows, { items }) => rows + items.length, 0),
  )
  // A step that waits for a `_ref` of a later one finishes in the background.
  for (const { step, items } of steps)
    await work.scheduler.waitUnlessDeadlocked('listStep', list[step](items, work.local(ListPositions).newGroup()))
}

/** Rows arrive in the order that their inserts allow, and are put in the input's. */
export function appendInOrder({ work }: InputWalk, moves: MoveGroup, rows: readonly RelatedRow[]): void {
  for (const { route, entry } of rows) {
    const ordering = orderingOf(work.model, route)
    if (ordering) moves.append(ordering, entry)
  }
}

class ListWrite implements Record<Step, (items: readonly Item[], moves: MoveGroup) => Promise<unknown>> {
  private readonly rows: RelatedRows

  constructor(
    private readonly walk: InputWalk,
    parent: ParentRow,
    private readonly relation: RelationInput,
  ) {
    this.rows = new RelatedRows(walk, parent, relation.navigation)
  }

  disconnect(items: readonly Item[]): Promise<unknown> {
    return forEachRow(items, async ({ input, path }) =>
      forEachRow(await this.rows.require(this.key(input, path)), (related) => this.rows.remove(related, path)),
    )
  }

  delete(items: readonly Item[]): Promise<unknown> {
    return forEachRow(items, async ({ input, path }) => {
      const entries = await this.rows.require(this.key(input, path))
      const rows = new Set([...entries.map(({ entry }) => entry), entries[0].row])
      await forEachRow([...rows], (row) => deleteRow(this.walk, row, path))
    })
  }

  async set(items: readonly Item[], moves: MoveGroup): Promise<void> {
    const { rows } = this
    const stepPath = `${this.relation.path}.set`
    const [current, named] = await Promise.all([
      rows.all(),
      forEachRow(items, async ({ input, path }) => ({ row: await this.connectable(input, path), path })),
    ])
    const wanted = new Map<TrackedRow, string>()
    for (const { row, path } of named) if (!wanted.has(row)) wanted.set(row, path)
    await forEachRow(
      current.filter(({ row }) => !wanted.has(row)),
      (related) => rows.remove(related, stepPath),
    )
    const added = await forEachRow([...wanted], ([row, path]) => rows.add(row, path))
    for (const [{ position }, kept] of groupBy(
      added.filter(({ isNew }) => !isNew),
      ({ route }) => route,
    )) {
      if (!position) continue
      const before = kept.toSorted((a, b) => Number(a.entry.state.get(position)) - Number(b.entry.state.get(position)))
      for (const [index, related] of kept.entries())
        if (related.entry !== before[index]?.entry) this.assertMayMove(related, stepPath)
    }
    appendInOrder(this.walk, moves, added)
  }

  async replace(items: readonly Item[], moves: MoveGroup): Promise<void> {
    await forEachRow(await this.rows.all(), (related) =>
      this.rows.remove(related, `${this.relation.path}.replace`, true),
    )
    await this.create(items, moves)
  }

  update(items: readonly Item[]): Promise<unknown> {
    return forEachRow(items, async ({ input, path }) => {
      const [{ row }] = await this.rows.require(this.key(input.by, `${path}.by`))
      checkVersion(this.walk.work, row, { action: 'update', version: input.version, path })
      await updateRow(this.walk, row, input.data, `${path}.data`)
    })
  }

  async upsert(items: readonly Item[], moves: MoveGroup): Promise<void> {
    const added = await forEachRow(items, async ({ input, path }) => {
      const key = this.key(input.by, `${path}.by`)
      const related = await this.rows.findOrCreate(key, input.create, path, async () => {
        const row = await key.find({ lock: 'update' })
        return row && (await this.rows.entriesOf(row)).length > 0 ? row : undefined
      })
      if (related.created) return related
      checkVersion(this.walk.work, related.row, { action: 'update', version: input.version, path })
      await updateRow(this.walk, related.row, input.update, `${path}.update`)
      return related
    })
    this.appendNew(moves, added)
  }

  async connect(items: readonly Item[], moves: MoveGroup): Promise<void> {
    this.appendNew(
      moves,
      await forEachRow(items, async ({ input, path }) => this.rows.add(await this.connectable(input, path), path)),
    )
  }

  async connectOrCreate(items: readonly Item[], moves: MoveGroup): Promise<void> {
    this.appendNew(
      moves,
      await forEachRow(items, ({ input, path }) =>
        this.rows.findOrCreate(this.key(input.by, `${path}.by`), input.create, path),
      ),
    )
  }

  async create(items: readonly Item[], moves: MoveGroup): Promise<void> {
    const { target } = this.relation.navigation
    appendInOrder(
      this.walk,
      moves,
      await forEachRow(items, ({ input, path }) => this.rows.create(createInputOf(target, input, path))),
    )
  }

  async move(items: readonly Item[], moves: MoveGroup): Promise<void> {
    const { owner, name, routes } = this.relation.navigation
    const found = await forEachRow(items, async (item) => ({
      ...item,
      entries: await this.rows.require(this.key(item.input.by, `${item.path}.by`)),
    }))
    // The join rows are numbered, and some may lead to rows that this list does not show.
    const isThrough = routes.some(({ hops, position }) => position && hops.length > 1)
    const among =
      isThrough && found.length > 0 ? new Set((await this.rows.stored()).map(({ entry }) => entry)) : undefined
    for (const { input, path, entries } of found) {
      const [related] = entries
      const ordering = orderingOf(this.walk.work.model, related.route)
      if (!ordering)
        throw writeError(
          'BAD_USER_INPUT',
          { type: owner, field: name, path },
          `${publicFieldName(owner, name)} keeps no order, so nothing can be moved in it.`,
        )
      this.assertMayMove(related, path)
      moves.move({ ordering, row: related.entry, to: Number(input.to), among }, path)
    }
  }

  private appendNew(moves: MoveGroup, added: readonly AddedRow[]): void {
    appendInOrder(
      this.walk,
      moves,
      added.filter(({ isNew }) => isNew),
    )
  }

  private key(input: unknown, path: string): RowKey {
    return RowKey.parse(this.walk, this.relation.navigation.target, input, path)
  }

  /** What this list's own later steps create does not exist yet, as far as an earlier step goes. */
  private async connectable(input: unknown, path: string): Promise<TrackedRow> {
    const key = this.key(input, path)
    const row = await key.requireOrAwait({ lock: this.rows.lock })
    const isFrom = (step: Step): boolean => row.path.startsWith(`${this.relation.path}.${step}[`)
    if (!key.isRef && row.created && (isFrom('create') || isFrom('connectOrCreate'))) throw key.notFound()
    return row
  }

  private assertMayMove({ route: { position }, entry }: RelatedRow, path: string): void {
    const fields = position ? fieldsOn(entry.leaf, position).map(({ field }) => field) : []
    this.walk.permissions.assertMayUpdate(
      entry,
      fields.filter(({ access }) => access.length > 0),
      path,
    )
  }
}
