// What becomes of the rows that point at a row which is deleted or gets a new key: who acts, and who needs to know.

import { cached } from '../../model/collections.ts'
import { descendsFrom, withBases } from '../../model/lineage.ts'
import type { Column, Entity, ReferentialAction } from '../../model/types.ts'
import { canonicalColumn } from '../changes/snapshot.ts'
import { type Association, associationsToHierarchy } from './associations.ts'
import { invariantsOn } from './invariants.ts'
import { orderingsIn } from './orderings.ts'
import { rowConstraintsOf } from './row-constraints.ts'
import type { WriteSchema } from './write-schema.ts'

export interface ReferentialStep {
  readonly association: Association
  /** The type of the rows that it acts on. */
  readonly dependent: Entity
  /** What the schema promises. */
  readonly action: 'cascade' | 'setNull' | 'setDefault' | 'restrict'
  /** The database's own constraint does exactly that. Otherwise Heirloom does. */
  readonly byDatabase: boolean
}

export interface PlannedStep extends ReferentialStep {
  /** The rows must be found: Heirloom acts on them, or an invariant or an observer depends on them or on rows beyond. */
  readonly needsRows: boolean
  /** The hierarchies that the action can change, at any distance. */
  readonly reaches: ReadonlySet<Entity>
}

const ACTIONS: Record<ReferentialAction, ReferentialStep['action']> = {
  Cascade: 'cascade',
  SetNull: 'setNull',
  SetDefault: 'setDefault',
  Restrict: 'restrict',
  NoAction: 'restrict',
}

/** A step that Heirloom carries out, as where a row leaves the type that is pointed at and stays in its table. */
export const ownDeleteStep = (association: Association): ReferentialStep => ({
  association,
  dependent: association.reference.dependent,
  action: association.ownedByTarget ? 'cascade' : ACTIONS[association.reference.onDelete],
  byDatabase: false,
})

/** A constraint goes by tables, whichever of their variants the annotations give the relation to. */
function stepsTo(schema: WriteSchema, leaf: Entity, event: 'onDelete' | 'onUpdate'): ReferentialStep[] {
  return associationsToHierarchy(schema.model, leaf).flatMap((association): ReferentialStep[] => {
    const { reference, target, targets } = association
    const constraint = schema.constraintOf(association)
    const promised = event === 'onDelete' && association.ownedByTarget ? 'Cascade' : reference[event]
    const action = ACTIONS[promised]
    if (!constraint) {
      const applies = reference.enforced ? descendsFrom(leaf, target) : targets.has(leaf)
      return applies ? [{ association, dependent: reference.dependent, action, byDatabase: false }] : []
    }
    if (!leaf.tables.includes(constraint.target)) return []
    // The rows may be put right later in the transaction, and the commit checks that they were.
    if (constraint.deferred && promised === 'NoAction' && constraint[event] === 'NoAction') return []
    const table = reference.columns[0]?.table
    const dependent = withBases(reference.dependent).findLast((level) => level.table === table) ?? reference.dependent
    const isChecked = action !== 'restrict' || !constraint.deferred || constraint[event] === 'Restrict'
    const step = { association, dependent, action, byDatabase: ACTIONS[constraint[event]] === action && isChecked }
    return [{ ...step, byDatabase: step.byDatabase && (event === 'onUpdate' || isEnoughOnDelete(schema, step)) }]
  })
}

function isEnoughOnDelete(
  schema: WriteSchema,
  { association: { reference }, dependent, action }: ReferentialStep,
): boolean {
  // A cascade into a subtype's table would leave the row's part in the base's table behind.
  if (action === 'cascade')
    return dependent.table === dependent.root.table && dependent.leaves.every((leaf) => goesWithRoot(schema, leaf))
  if (action !== 'setDefault') return true
  // The row needs a position in its new list, or could not be found under its new key.
  const isOrdered = orderingsIn(schema.model, dependent).some((ordering) => ordering.reference === reference)
  return !isOrdered && !reference.columns.some((column) => column.table.key.includes(column))
}

/** Deleting the row from its root's table deletes it from the others. */
export const goesWithRoot = (schema: WriteSchema, leaf: Entity): boolean =>
  leaf.tables.slice(1).every((table) => schema.followsBase(leaf, table, 'onDelete'))

/** An observer or an invariant needs to know of it. */
export const isDeleteWatched = (schema: WriteSchema, leaf: Entity): boolean =>
  schema.isObserved(leaf) || isDeleteConstrained(schema, leaf)

export const isUpdateWatched = (schema: WriteSchema, leaf: Entity, columns: readonly Column[]): boolean =>
  schema.isObserved(leaf) || isUpdateConstrained(schema, leaf, columns)

export function isDeleteConstrained(schema: WriteSchema, leaf: Entity): boolean {
  return (
    leaf.immutable ||
    invariantsOn(schema.model, leaf).watchesDeletes ||
    rowConstraintsOf(schema, leaf).immutableInverses.length > 0
  )
}

export function isUpdateConstrained(schema: WriteSchema, leaf: Entity, columns: readonly Column[]): boolean {
  const invariants = invariantsOn(schema.model, leaf)
  const referenced = associationsToHierarchy(schema.model, leaf).flatMap(({ targetKey }) => targetKey)
  const isWatched = (column: Column): boolean =>
    invariants.columns.has(column) ||
    rowConstraintsOf(schema, leaf).columns.has(column) ||
    referenced.some((key) => canonicalColumn(leaf, key) === column)
  return (
    leaf.immutable || invariants.watchesAnyUpdate || columns.some((column) => isWatched(canonicalColumn(leaf, column)))
  )
}

const isKeyChangeWatched = (schema: WriteSchema, { association, dependent }: ReferentialStep): boolean =>
  dependent.leaves.some((leaf) => !!leaf.version || isUpdateWatched(schema, leaf, association.reference.columns))

const plans = cached((schema: WriteSchema) => {
  const directDeleteSteps = cached((leaf: Entity) => stepsTo(schema, leaf, 'onDelete'))

  function planDelete(first: ReferentialStep): PlannedStep {
    const steps = new Set([first])
    for (const { action, dependent } of steps)
      if (action === 'cascade') for (const next of dependent.leaves.flatMap(directDeleteSteps)) steps.add(next)
    const needsRows = (step: ReferentialStep): boolean => {
      if (!step.byDatabase || step.action === 'restrict') return !step.byDatabase
      if (step.action !== 'cascade') return isKeyChangeWatched(schema, step)
      return step.dependent.leaves.some((leaf) => isDeleteWatched(schema, leaf))
    }
    const changing = [...steps].filter(({ action }) => action !== 'restrict')
    return {
      ...first,
      needsRows: [...steps].some(needsRows),
      reaches: new Set(changing.map(({ dependent }) => dependent.root)),
    }
  }

  const planUpdate = (step: ReferentialStep): PlannedStep => ({
    ...step,
    needsRows: !step.byDatabase || step.action === 'restrict' || isKeyChangeWatched(schema, step),
    reaches: new Set([step.dependent.root]),
  })

  return {
    onDelete: cached((leaf: Entity) => directDeleteSteps(leaf).map(planDelete)),
    onUpdate: cached((leaf: Entity) => stepsTo(schema, leaf, 'onUpdate').map(planUpdate)),
  }
})

export const deleteSteps = (schema: WriteSchema, leaf: Entity): readonly PlannedStep[] => plans(schema).onDelete(leaf)

export const keyChangeSteps = (schema: WriteSchema, leaf: Entity): readonly PlannedStep[] =>
  plans(schema).onUpdate(leaf)
