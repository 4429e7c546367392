// The invariants that span several rows, as data: what each is, and which changes can affect it.

import { cached, groupBy } from '../../model/collections.ts'
import { pathOf, scalarAt } from '../../model/paths.ts'
import type { Check, Column, Count, Entity, Hop, Model, Navigation, Rollup, ScalarField } from '../../model/types.ts'
import { parseAnnotation } from '../../sql/filter/annotations.ts'
import type { Condition } from '../../sql/filter/condition.ts'
import { canonicalColumn } from '../changes/snapshot.ts'
import { type Association, associationsOf } from './associations.ts'
import { allNavigations, isForward, referenceColumns, scalarFields } from './columns.ts'
import { Dependency } from './dependencies.ts'
import { type Ordering, orderingsOf } from './orderings.ts'

export type Invariant =
  | { readonly kind: 'check'; readonly check: Check; readonly condition: Condition; readonly reads: Dependency }
  | {
      readonly kind: 'count'
      readonly list: Navigation
      readonly count: Count
      readonly condition: Condition
      readonly reads: Dependency
    }
  | { readonly kind: 'oneOf'; readonly union: Navigation; readonly reads: Dependency }
  | {
      readonly kind: 'rollup'
      readonly field: ScalarField
      readonly rollup: Rollup
      readonly condition: Condition
      readonly reads: Dependency
    }
  | { readonly kind: 'tree'; readonly parent: Navigation; readonly hop: Hop }
  | {
      readonly kind: 'periods'
      readonly current: Navigation
      readonly hop: Hop
      readonly from: Column
      readonly to?: Column
    }
  | { readonly kind: 'ordering'; readonly ordering: Ordering }
  | { readonly kind: 'ownership'; readonly association: Association }

export type InvariantOf<Kind extends Invariant['kind']> = Extract<Invariant, { kind: Kind }>

/** The changes to one type's rows that can affect an invariant. An insert, a conversion or a soft delete always can. */
interface Watch {
  readonly entity: Entity
  readonly columns: readonly Column[]
  /** The invariant is checked whenever the row is written, whichever columns change. */
  readonly anyUpdate?: boolean
  readonly deletes: boolean
}

function navigationInvariants(model: Model, navigation: Navigation): Invariant[] {
  const { owner, routes } = navigation
  if (owner.kind !== 'entity') return []
  const found = navigation.counts.map((count): Invariant => {
    const { condition } = parseAnnotation(model, navigation.target, count.where)
    const reads = new Dependency(owner)
    for (const end of reads.addNavigation(navigation)) end.addCondition(condition)
    return { kind: 'count', list: navigation, count, condition, reads }
  })
  if (navigation.origin === 'oneOf') {
    const reads = new Dependency(owner)
    for (const part of navigation.parts) if (!isForward(part)) reads.addNavigation(part)
    found.push({ kind: 'oneOf', union: navigation, reads })
  }
  for (const { hops, period } of routes) {
    if (navigation.tree) found.push({ kind: 'tree', parent: navigation, hop: hops[0] })
    if (period) found.push({ kind: 'periods', current: navigation, hop: hops[0], ...period })
  }
  return found
}

function checkInvariant(model: Model, check: Check): Invariant {
  const { condition } = parseAnnotation(model, check.owner, check.where)
  const reads = new Dependency(check.owner)
  reads.addCondition(condition)
  return { kind: 'check', check, condition, reads }
}

function rollupInvariants(model: Model, field: ScalarField): Invariant[] {
  const { rollup, owner } = field
  if (!rollup || owner.kind !== 'entity') return []
  const { condition } = parseAnnotation(model, rollup.list.target, rollup.where)
  const reads = new Dependency(owner)
  for (const end of reads.addNavigation(rollup.list)) {
    end.addCondition(condition)
    if (rollup.field) end.addField(scalarAt(end.entity, pathOf(rollup.field)))
  }
  return [{ kind: 'rollup', field, rollup, condition, reads }]
}

function watchesOf(invariant: Invariant): Watch[] {
  switch (invariant.kind) {
    case 'tree':
      return [{ entity: invariant.hop.reference.dependent, columns: invariant.hop.reference.columns, deletes: false }]
    case 'periods': {
      const { hop, from, to } = invariant
      return [{ entity: hop.target, columns: [from, ...(to ? [to] : []), ...hop.reference.columns], deletes: false }]
    }
    case 'ordering': {
      const { numbered, column, reference } = invariant.ordering
      return [{ entity: numbered, columns: [column, ...referenceColumns(reference)], deletes: true }]
    }
    case 'ownership': {
      const { reference, target, ownsTarget } = invariant.association
      const dependent = { entity: reference.dependent, columns: reference.columns, deletes: ownsTarget }
      return ownsTarget && target.leaves.some(({ softDelete }) => softDelete)
        ? [dependent, { entity: target, columns: [], deletes: false }]
        : [dependent]
    }
    default: {
      const { entity, columns, descendants } = invariant.reads
      const own = { entity, columns, anyUpdate: invariant.kind !== 'rollup', deletes: false }
      return [own, ...descendants.map((node) => ({ entity: node.entity, columns: node.columns, deletes: true }))]
    }
  }
}

/** What the invariants of the model ask of one hierarchy. */
export interface HierarchyInvariants {
  readonly invariants: ReadonlySet<Invariant>
  /** The columns that any of them reads. */
  readonly columns: ReadonlySet<Column>
  readonly watchesAnyUpdate: boolean
  readonly watchesDeletes: boolean
}

const invariantIndex = cached((model: Model) => {
  const all: Invariant[] = [
    ...[...new Set(model.entities.flatMap(({ checks }) => checks))].map((check) => checkInvariant(model, check)),
    ...allNavigations(model).flatMap((navigation) => navigationInvariants(model, navigation)),
    ...[...new Set(model.entities.flatMap(scalarFields))].flatMap((field) => rollupInvariants(model, field)),
    ...orderingsOf(model).map((ordering): Invariant => ({ kind: 'ordering', ordering })),
    ...associationsOf(model)
      .filter(({ ownsTarget, ownedByTarget }) => ownsTarget || ownedByTarget)
      .map((association): Invariant => ({ kind: 'ownership', association })),
  ]
  const watches = groupBy(
    all.flatMap((invariant) => watchesOf(invariant).map((watch) => ({ ...watch, invariant }))),
    ({ entity }) => entity.root,
  )
  const of = cached((root: Entity): HierarchyInvariants => {
    const own = watches.get(root) ?? []
    return {
      invariants: new Set(own.map(({ invariant }) => invariant)),
      columns: new Set(own.flatMap(({ columns }) => columns.map((column) => canonicalColumn(root, column)))),
      watchesAnyUpdate: own.some(({ anyUpdate }) => anyUpdate),
      watchesDeletes: own.some(({ deletes }) => deletes),
    }
  })
  return { all, of }
})

export const invariantsOn = (model: Model, { root }: Entity): HierarchyInvariants => invariantIndex(model).of(root)

/** Those that a change to rows of these hierarchies can affect, in the order of the schema. */
export function invariantsAffectedBy(model: Model, roots: ReadonlySet<Entity>): Invariant[] {
  const { all, of } = invariantIndex(model)
  const sets = [...roots].map((root) => of(root).invariants).filter(({ size }) => size > 0)
  return sets.length === 0 ? [] : all.filter((invariant) => sets.some((set) => set.has(invariant)))
}
