// `oneOf`, `merge` and `through`: navigations made from other navigations.
import type { Annotation } from '../annotations/catalog.ts'
import { AnnotationError } from '../annotations/error.ts'
import { addNavigation, addUnion } from '../build.ts'
import type { EntityField, ModelDraft } from '../draft.ts'
import { isKindOf } from '../lineage.ts'
import { fieldLabel, findField, relationNamed, typeNamed } from '../resolve.ts'
import type { Entity, Navigation, Route } from '../types.ts'

export function addOneOfs(draft: ModelDraft): void {
  draft.onModels('oneOf', (model, { args, location }) => {
    if (args.of.length < 2)
      throw new AnnotationError('it needs two relations or more.', 'List them: of: [product, customer].')
    for (const owner of ownersOf(draft, model, args.of)) {
      const parts = args.of.map((name) => relationNamed(draft, owner, name))
      for (const part of parts) {
        if (part.list)
          throw new AnnotationError(
            `${fieldLabel(part)} is a list.`,
            'Name to-one relations; for lists use @api.merge.',
          )
        if (part.required)
          throw new AnnotationError(`${fieldLabel(part)} is always set.`, 'Make it and its foreign key optional.')
      }
      const targets = parts.map((part) => part.target)
      addNavigation(draft, args.first, owner, location, {
        origin: 'oneOf',
        parts,
        list: false,
        target: addUnion(draft, owner, args.first, targets, location),
        routes: parts.flatMap((part) => part.routes),
        required: !args.optional,
      })
    }
  })
}

/** A `through` may follow a `merge`, and a `merge` may combine `through` lists, so merges are added before and after. */
export function addDerivedLists(draft: ModelDraft): void {
  const early = new Set<Annotation<'merge'>>()
  draft.onModels('merge', (model, annotation) => {
    if (typesWith(draft, model, annotation.args.of).length === 0) return
    early.add(annotation)
    addMerge(draft, model, annotation)
  })
  draft.onRelations('through', (list, annotation) => addThrough(draft, list, annotation))
  draft.onModels('merge', (model, annotation) => {
    if (!early.has(annotation)) addMerge(draft, model, annotation)
  })
}

function addMerge(draft: ModelDraft, model: Entity, { args, location }: Annotation<'merge'>): void {
  const target = typeNamed(draft, args.type)
  for (const owner of ownersOf(draft, model, args.of)) {
    const parts = args.of.map((name) => relationNamed(draft, owner, name))
    const mismatch = parts.find((part) => !part.target.members.every((member) => isKindOf(member, target)))
    if (mismatch)
      throw new AnnotationError(
        `${fieldLabel(mismatch)} leads to ${mismatch.target.name}, which is not a visible ${target.name}.`,
        `Put /// @api.${target.kind === 'entity' ? 'base' : 'implements'}(${args.type}) on it, and do not hide it.`,
      )
    // Positions in separate lists cannot be compared, so `ordered` is dropped.
    const routes = parts.flatMap((part) => part.routes).map(({ hops }): Route => ({ hops }))
    addNavigation(draft, args.first, owner, location, { origin: 'merge', parts, list: true, target, routes })
  }
}

function addThrough(
  draft: ModelDraft,
  list: EntityField<'navigation'>,
  { args, location }: Annotation<'through'>,
): void {
  if (list.origin !== 'relation' || list.target.kind !== 'entity')
    throw new AnnotationError(`${fieldLabel(list)} has no join model to skip.`, 'Put it on the list of join rows.')
  const onward = relationNamed(draft, list.target, args.first)
  if (!isSingleStep(onward))
    throw new AnnotationError(
      `${fieldLabel(onward)} is a list.`,
      "Name the join row's to-one relation to the far side.",
    )
  const routes = list.routes.flatMap(({ hops: [first], position }) =>
    onward.routes.map(({ hops: [second] }): Route => ({ hops: [first, second], position })),
  )
  addNavigation(draft, args.as, list.owner, location, {
    origin: 'through',
    parts: [list, onward],
    list: true,
    target: onward.target,
    routes,
    joinType: list.target,
  })
}

const isSingleStep = ({ list, origin, parts }: Navigation): boolean =>
  !list || (origin === 'merge' && parts.every(isSingleStep))

/** The model, or where some of the fields are `only` for variants, the widest variants that have them all. */
function ownersOf(draft: ModelDraft, model: Entity, names: readonly string[]): Entity[] {
  const owners = typesWith(draft, model, names)
  return owners.length > 0 ? owners : [model]
}

function typesWith(draft: ModelDraft, entity: Entity, names: readonly string[]): Entity[] {
  if (names.every((name) => findField(draft, entity, name))) return [entity]
  const variants = entity.subtypes.filter((subtype) => subtype.table === entity.table)
  return variants.flatMap((variant) => typesWith(draft, variant, names))
}
