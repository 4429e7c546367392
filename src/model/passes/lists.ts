// The annotations on a single relation: `ordered`, `owned`, `count`, `tree`, `temporal` and `values`.

import { AnnotationError } from '../annotations/error.ts'
import { addNavigation } from '../build.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { descendsFrom } from '../lineage.ts'
import { fieldLabel, targetScalarNamed } from '../resolve.ts'
import type { Hop, Navigation, Scalar, ScalarField } from '../types.ts'
import { describeType } from '../value-types.ts'

export function readListOptions(draft: ModelDraft): void {
  draft.onRelations('ordered', (list, { args }) => {
    const hop = foreignKeyHop(list)
    const position = fieldOfType(draft, list, args.first, 'Int')
    if (hop.reference.columns.includes(position.column))
      throw new AnnotationError(
        `${fieldLabel(position)} is the list's foreign key.`,
        'Add an Int field for the position.',
      )
    patch(list, { routes: [{ hops: [hop], position: position.column }] })
  })
  draft.onRelations('owned', (relation) => {
    foreignKeyHop(relation)
    patch(relation, { owned: true })
  })
  draft.onRelations('count', (list, { args: { min, max, where }, location }) => {
    if (min === undefined && max === undefined)
      throw new AnnotationError('it sets no bound.', 'Give "min", "max" or both.')
    if (min !== undefined && max !== undefined && min > max)
      throw new AnnotationError('"min" is above "max".', 'Swap them.')
    patch(list, { counts: [...list.counts, { min, max, where, location }] })
  })
}

export function addTimeAndTreeFields(draft: ModelDraft): void {
  draft.onRelations('tree', (parent, { location }) => {
    const { owner } = parent
    const hop = foreignKeyHop(parent)
    if (!descendsFrom(hop.target, owner))
      throw new AnnotationError(
        `${fieldLabel(parent)} leads to ${hop.target.name}, not to ${owner.name}.`,
        'Put it on a self relation.',
      )
    if (!hop.forward)
      throw new AnnotationError(
        `${fieldLabel(parent)} holds no foreign key.`,
        'Put it on the side with @relation(fields: …).',
      )
    patch(parent, { tree: true })
    const down: Hop = { reference: hop.reference, forward: false, target: owner }
    for (const [name, step] of Object.entries({ ancestors: hop, descendants: down }))
      addNavigation(draft, name, owner, location, {
        origin: 'tree',
        parts: [parent],
        list: true,
        target: step.target,
        routes: [{ hops: [step], repeats: true }],
      })
  })

  draft.onRelations('temporal', (list, { args, location }) => {
    const hop = foreignKeyHop(list)
    const from = fieldOfType(draft, list, args.from, 'DateTime')
    const to = args.to === undefined ? undefined : fieldOfType(draft, list, args.to, 'DateTime')
    if (from === to)
      throw new AnnotationError('"from" and "to" name one field.', 'Leave "to" out: a row then holds until the next.')
    if (!from.required)
      throw new AnnotationError(`${fieldLabel(from)} is optional.`, 'Make it required: every period has a start.')
    addNavigation(draft, args.as, list.owner, location, {
      origin: 'temporal',
      parts: [list],
      list: false,
      target: list.target,
      routes: [{ hops: [hop], period: { from: from.column, to: to?.column } }],
    })
  })
}

export function readValueLists(draft: ModelDraft): void {
  draft.onRelations('values', (list, { args }) => {
    const field = targetScalarNamed(draft, list, args.first)
    if (field.type.list)
      throw new AnnotationError(`${fieldLabel(field)} is itself a list.`, 'Name a field with a single value.')
    if (draft.docOf(field).has('hidden') && !list.hidden)
      throw new AnnotationError(
        `it would show ${fieldLabel(field)}, which is hidden.`,
        `Hide the model ${list.target.name} instead.`,
      )
    patch(list, { values: field })
  })
}

/** The one hop of a relation that a foreign key backs. */
function foreignKeyHop(relation: Navigation): Hop {
  const hop = relation.routes[0]?.hops[0]
  if (hop && relation.origin === 'relation') return hop
  throw new AnnotationError(
    `${fieldLabel(relation)} is an implicit many-to-many relation, whose rows are shared.`,
    'Declare a join model, and put it on the list of join rows.',
  )
}

function fieldOfType(draft: ModelDraft, list: Navigation, name: string, scalar: Scalar): ScalarField {
  const field = targetScalarNamed(draft, list, name)
  const type = describeType(field.type)
  if (type !== scalar) throw new AnnotationError(`${fieldLabel(field)} is ${type}.`, `Name a field of type ${scalar}.`)
  return field
}
