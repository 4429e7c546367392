// The model's foreign keys and links, each with what the annotations on its two sides make of it.

import { cached, groupBy } from '../../model/collections.ts'
import { commonBase, descendsFrom } from '../../model/lineage.ts'
import type { Column, Entity, Hop, Model, Navigation, Reference } from '../../model/types.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { canonicalColumn } from '../changes/snapshot.ts'
import { allNavigations, hasColumn, isA } from './columns.ts'

export interface Association {
  readonly reference: Reference
  /** The object types that it may point at, after `target` on its own side and `only` on the other. */
  readonly targets: ReadonlySet<Entity>
  /** The nearest type above all of them, and the key of it that is pointed at. */
  readonly target: Entity
  readonly targetKey: readonly Column[]
  /** `owned` is on the dependent's side: the target goes when nothing points at it any more. */
  readonly ownsTarget: boolean
  /** `owned` is on the target's side: the dependent goes when it stops pointing there. */
  readonly ownedByTarget: boolean
  /** The to-one fields on the target's side that are `immutable`. */
  readonly immutableInverses: readonly Navigation[]
}

interface Side {
  readonly navigation: Navigation
  readonly hop: Hop
}

const DECLARED = new Set<Navigation['origin']>(['relation', 'manyToMany', 'link'])

function sidesByReference(model: Model): Map<Reference, Side[]> {
  const sides = allNavigations(model)
    .filter(({ origin }) => DECLARED.has(origin))
    .flatMap((navigation) => navigation.routes.map(({ hops: [hop] }) => ({ navigation, hop })))
  return groupBy(sides, ({ hop }) => hop.reference)
}

function targetsOf(reference: Reference, sides: readonly Side[]): Entity[] {
  const forward = sides.find(({ hop }) => hop.forward)
  const inverses = sides.filter(({ hop }) => !hop.forward)
  return (forward?.hop.target ?? reference.target).leaves.filter(
    (leaf) => inverses.length === 0 || inverses.some(({ navigation }) => isA(leaf, navigation.owner)),
  )
}

const targetKeyOf = ({ references, target }: Reference): Column[] =>
  references.map((column) => canonicalColumn(target, column))

/** A link with no type column has a reference for each of its sibling targets, all over the same columns. */
const siblingKey = (reference: Reference): unknown =>
  reference.enforced || reference.tag
    ? reference
    : identityKey([reference.dependent, ...reference.columns, ...targetKeyOf(reference)])

const associationIndex = cached((model: Model) => {
  const sidesOf = sidesByReference(model)
  const byReference = new Map<Reference, Association>()
  for (const siblings of groupBy(model.references, siblingKey).values()) {
    const [reference] = siblings
    if (!reference) continue
    const sides = siblings.flatMap((sibling) => sidesOf.get(sibling) ?? [])
    const targets = siblings.flatMap((sibling) => targetsOf(sibling, sidesOf.get(sibling) ?? []))
    const narrowed = siblings.map(
      (sibling) => sidesOf.get(sibling)?.find(({ hop }) => hop.forward)?.hop.target ?? sibling.target,
    )
    const association: Association = {
      reference,
      targets: new Set(targets),
      target: commonBase(narrowed) ?? reference.target,
      targetKey: siblings.length > 1 ? targetKeyOf(reference) : reference.references,
      ownsTarget: sides.some(({ navigation, hop }) => hop.forward && navigation.owned),
      ownedByTarget: sides.some(({ navigation, hop }) => !hop.forward && navigation.owned),
      immutableInverses: sides.flatMap(({ navigation, hop }) =>
        !hop.forward && !navigation.list && navigation.immutable ? [navigation] : [],
      ),
    }
    for (const sibling of siblings) byReference.set(sibling, association)
  }
  const all = [...new Set(byReference.values())]
  const byDependent = groupBy(all, ({ reference }) => reference.dependent.root)
  const byTarget = groupBy(all, ({ target }) => target.root)
  return {
    all,
    byReference,
    byTarget,
    from: cached((leaf: Entity) =>
      (byDependent.get(leaf.root) ?? []).filter(
        ({ reference: { dependent, columns } }) =>
          descendsFrom(leaf, dependent) && columns.every((column) => hasColumn(leaf, column)),
      ),
    ),
    to: cached((leaf: Entity) => (byTarget.get(leaf.root) ?? []).filter(({ targets }) => targets.has(leaf))),
  }
})

export const associationsOf = (model: Model): readonly Association[] => associationIndex(model).all

export function associationOf(model: Model, reference: Reference): Association {
  const association = associationIndex(model).byReference.get(reference)
  if (!association) throw new Error('The reference is not of this model.')
  return association
}

/** Those whose columns rows of this type have. */
export const associationsFrom = (model: Model, leaf: Entity): readonly Association[] =>
  associationIndex(model).from(leaf)

/** Those that may point at rows of this type. */
export const associationsTo = (model: Model, leaf: Entity): readonly Association[] => associationIndex(model).to(leaf)

export const associationsToHierarchy = (model: Model, { root }: Entity): readonly Association[] =>
  associationIndex(model).byTarget.get(root) ?? []
