// The foreign keys and links of the model, with what the annotations make of each.

import { cached, groupBy } from '../model/collections.ts'
import { descendsFrom } from '../model/lineage.ts'
import type { Column, Entity, Model, Reference } from '../model/types.ts'
import { allNavigations, columnsOf } from './facts.ts'
import { home } from './stored.ts'

export interface Pointer {
  readonly reference: Reference
  /** The type that it must lead to, which `target` may have narrowed. */
  readonly target: Entity
  /** The database refuses a dangling one, and acts on a delete by itself. */
  constrained: boolean
  /** The database also keeps it from leading to another type, which it cannot where types share the table. */
  safe: boolean
  readonly ownsTarget: boolean
  readonly ownedByTarget: boolean
}

export const pointersOf = cached((model: Model): Pointer[] => {
  const direct = allNavigations(model).filter(
    ({ origin }) => origin === 'relation' || origin === 'link' || origin === 'oneOf' || origin === 'merge',
  )
  const uses = groupBy(
    direct.flatMap((navigation) =>
      navigation.routes.flatMap(({ hops }) => (hops.length === 1 ? [{ navigation, hop: hops[0] }] : [])),
    ),
    ({ hop }) => hop.reference,
  )
  return model.references.map((reference) => {
    const [forward, backward] = [true, false].map((way) =>
      (uses.get(reference) ?? []).filter(({ hop }) => hop.forward === way),
    )
    const target = forward?.[0]?.hop.target ?? reference.target
    const constrained = reference.enforced && model.relationMode === 'foreignKeys'
    const { table } = reference.references[0] as Column
    return {
      reference,
      target,
      constrained,
      safe:
        constrained && target.root.leaves.every((leaf) => descendsFrom(leaf, target) || !leaf.tables.includes(table)),
      ownsTarget: forward?.some(({ navigation }) => navigation.owned) ?? false,
      ownedByTarget: backward?.some(({ navigation }) => navigation.owned) ?? false,
    }
  })
})

const pointerIndex = cached((model: Model) => ({
  byReference: new Map(pointersOf(model).map((pointer) => [pointer.reference, pointer])),
  from: cached((leaf: Entity) =>
    pointersOf(model).filter(
      ({ reference }) =>
        descendsFrom(leaf, reference.dependent) &&
        reference.columns.every((column) => columnsOf(leaf).includes(home(leaf, column))),
    ),
  ),
  to: cached((leaf: Entity) => pointersOf(model).filter(({ target }) => descendsFrom(leaf, target))),
}))

export const pointerOf = (model: Model, reference: Reference): Pointer =>
  pointerIndex(model).byReference.get(reference) as Pointer

export const pointersFrom = (model: Model, leaf: Entity): Pointer[] => pointerIndex(model).from(leaf)

export const pointersTo = (model: Model, leaf: Entity): Pointer[] => pointerIndex(model).to(leaf)
