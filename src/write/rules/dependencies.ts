// Which rows a rule reads, and from a change to one of them, back to the rows whose rule it is.

import { scalarAt } from '../../model/paths.ts'
import type { Column, Entity, Hop, Navigation, ScalarField } from '../../model/types.ts'
import type { Condition } from '../../sql/filter/condition.ts'
import { sourceColumns, targetColumns } from '../../sql/join/hops.ts'
import { affects, type Edit } from '../changes.ts'
import { isA } from '../facts.ts'
import { pointed } from '../pointers.ts'
import { loadAll } from '../store/load.ts'
import { lockAbove } from '../store/locks.ts'
import { EVERYTHING } from '../store/search.ts'
import type { Snapshot, Stored } from '../stored.ts'
import type { Work } from '../work.ts'

/** The rows of one type that a rule reaches in one way, and the columns that it reads there. */
export class Reach {
  readonly columns: Column[] = []
  private readonly children: Reach[] = []

  constructor(
    readonly entity: Entity,
    readonly step?: { readonly from: Reach; readonly hop: Hop; readonly repeats: boolean },
  ) {}

  /** Everything beyond the rule's own row. */
  get beyond(): Reach[] {
    return this.children.flatMap((child) => [child, ...child.beyond])
  }

  /** A lock on the rule's own row does not keep two transactions from each missing the other's change. */
  get needsLock(): boolean {
    return this.beyond.some(({ step }) => step && (step.from !== this || step.hop.forward || step.repeats))
  }

  follow(navigation: Navigation, repeats = false): Reach[] {
    return navigation.routes.map((route) => {
      const end = route.hops.reduce<Reach>((from, hop) => from.take(hop, repeats || route.repeats === true), this)
      if (route.period) end.columns.push(route.period.from, ...(route.period.to ? [route.period.to] : []))
      return end
    })
  }

  read(field: ScalarField): void {
    this.columns.push(field.column)
    if (!field.fallback) return
    const repeats = field.fallback.field === field
    for (const end of this.follow(field.fallback.via, repeats)) {
      if (repeats) end.columns.push(field.column)
      else end.read(field.fallback.field)
    }
  }

  test(condition: Condition, type: Entity = this.entity): void {
    switch (condition.kind) {
      case 'all':
      case 'any':
        for (const part of condition.of) this.test(part, type)
        break
      case 'not':
        this.test(condition.of, type)
        break
      case 'value':
        this.read(scalarAt(type, condition.path))
        break
      case 'is':
        for (const member of condition.type.members.filter(({ root }) => root === type.root))
          this.test(condition.where, isA(type, member) ? type : member)
        break
      default: {
        const navigation = type.fields.get(condition.navigation) as Navigation
        for (const end of this.follow(navigation)) {
          if (condition.kind === 'related') end.test(condition.where)
          else end.read(navigation.values as ScalarField)
        }
      }
    }
  }

  private take(hop: Hop, repeats: boolean): Reach {
    const next = new Reach(hop.target, { from: this, hop, repeats })
    const { tag } = hop.reference
    this.columns.push(...sourceColumns(hop))
    next.columns.push(...targetColumns(hop), ...(repeats ? sourceColumns(hop) : []))
    if (tag) (hop.forward ? this : next).columns.push(tag.column)
    this.children.push(next)
    return next
  }
}

const statesOf = ({ before, after }: Edit, entity: Entity): Snapshot[] =>
  [before, after].filter((state): state is Snapshot => !!state && isA(state.leaf, entity))

export const isRelevant = (reach: Reach, edit: Edit): boolean =>
  statesOf(edit, reach.entity).length > 0 && affects(edit, reach.columns)

/** The rule's own rows whose verdict the edits may have changed from afar. */
export async function reachedBy(work: Work, rule: Reach, edits: readonly Edit[], holds: boolean): Promise<Set<Stored>> {
  const owners = new Set<Stored>()
  for (const reach of rule.beyond) {
    let states = edits.filter((edit) => isRelevant(reach, edit)).flatMap((edit) => statesOf(edit, reach.entity))
    for (let step = reach.step; step && states.length > 0; step = step.from.step) {
      const rows = await stepBack(work, step, states, holds && step.from === rule)
      states = [...rows].map(({ now }) => now)
      if (step.from === rule) for (const row of rows) if (isA(row.leaf, rule.entity)) owners.add(row)
    }
  }
  return owners
}

async function stepBack(
  work: Work,
  { hop, repeats }: NonNullable<Reach['step']>,
  states: readonly Snapshot[],
  holds: boolean,
): Promise<Set<Stored>> {
  const { reference, forward } = hop
  const side = forward ? { entity: reference.dependent, tag: reference.tag } : { entity: reference.target }
  const search = { ...EVERYTHING, ...side, columns: sourceColumns(hop) }
  const found = new Set<Stored>()
  for (let wave = states; wave.length > 0; ) {
    const values = wave.flatMap((state) =>
      [forward ? state.getAll(reference.references) : pointed(reference, state)].filter((given) => given !== undefined),
    )
    const lists = await (holds ? lockAbove(work, hop.target, search, values) : loadAll(work, search, values))
    const fresh = new Set([...new Set(lists)].flat().filter((row) => !found.has(row)))
    for (const row of fresh) found.add(row)
    wave = repeats ? [...fresh].map(({ now }) => now) : []
  }
  return found
}
