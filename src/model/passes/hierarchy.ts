// `variant`, `base` and `abstract`: which type descends from which.
import type { Annotation } from '../annotations/catalog.ts'
import { addEntity } from '../build.ts'
import { type ModelDraft, set } from '../draft.ts'
import { descendsFrom, family } from '../lineage.ts'
import { AnnotationError, didYouMean } from '../misfit.ts'
import { claimTypeName } from '../names.ts'
import { typeNamed } from '../resolve.ts'
import { upperFirst } from '../spelling.ts'
import type { Entity } from '../types.ts'

export function buildHierarchies(draft: ModelDraft): void {
  draft.onModels('variant', (model, annotation) => addVariant(draft, model, annotation))
  for (const [variant, annotation] of draft.derivations)
    if (annotation.name === 'variant') placeVariant(draft, variant, annotation)

  draft.onModels('base', (model, annotation) => {
    const base = typeNamed(draft, annotation.args.first)
    if (base.kind !== 'entity') return
    derive(model, base)
    draft.derivations.set(model, annotation)
  })
  draft.onModels('abstract', (model) => markAbstract(draft, model))
  for (const [variant, annotation] of draft.derivations)
    if (annotation.name === 'variant' && annotation.args.abstract)
      draft.attempt(annotation, () => markAbstract(draft, variant))

  for (const entity of [...draft.entities])
    if (entity.subtypes.length > 0 && !draft.abstract.has(entity)) addPlainType(draft, entity)
  for (const root of draft.entities) if (!root.base) for (const entity of family(root)) inherit(draft, entity)
}

function addVariant(draft: ModelDraft, model: Entity, annotation: Annotation<'variant'>): void {
  const { first: name } = annotation.args
  if (draft.named.has(name))
    throw new AnnotationError(
      `the name ${name} is taken.`,
      'Choose another. A subtype with a table of its own takes @api.base.',
    )
  const variant = addEntity(draft, claimTypeName(draft, name), model.table, annotation.location)
  draft.named.set(name, variant)
  draft.derivations.set(variant, annotation)
}

function placeVariant(draft: ModelDraft, variant: Entity, annotation: Annotation<'variant'>): void {
  const model = draft.models.get(variant.table.name) as Entity
  const { base: name } = annotation.args
  draft.attempt(annotation, () => {
    const base = name === undefined ? model : draft.named.get(name)
    if (base?.kind === 'entity' && base.table === model.table) return derive(variant, base)
    const others = draft.entities.filter((entity) => entity.table === model.table && entity !== variant)
    const names = others.map((entity) => entity.name)
    throw new AnnotationError(
      `${name} is neither ${model.name} nor one of its variants.`,
      didYouMean(name ?? '', names),
    )
  })
  // So that what names this variant is still judged on its own merits.
  if (!variant.base) derive(variant, model)
}

function derive(subtype: Entity, base: Entity): void {
  if (descendsFrom(base, subtype))
    throw new AnnotationError(`${subtype.name} would descend from itself.`, 'Remove one step of the cycle.')
  set(subtype, { base })
  set(base, { subtypes: [...base.subtypes, subtype] })
}

function markAbstract(draft: ModelDraft, entity: Entity): void {
  if (entity.subtypes.length === 0)
    throw new AnnotationError(
      `${entity.name} is abstract and has no subtype, so it could have no row.`,
      'Give it a subtype with @api.variant or @api.base, or drop "abstract".',
    )
  draft.abstract.add(entity)
}

function addPlainType(draft: ModelDraft, base: Entity): void {
  const plain = addEntity(draft, `Plain${upperFirst(base.name)}`, base.table, base.location)
  set(plain, { plain: true, description: base.description, deprecated: base.deprecated })
  derive(plain, base)
  draft.generated.push(plain)
}

function inherit(draft: ModelDraft, entity: Entity): void {
  const { base, table } = entity
  set(entity, { leaves: family(entity).filter((member) => member.subtypes.length === 0) })
  if (!base) return
  const hidden = draft.notesOf(entity).one('hidden')
  if (hidden && !base.hidden)
    draft.reject(
      hidden,
      `the rows of ${entity.name} are also rows of ${base.name}, which is visible.`,
      `Hide ${base.root.name} or single fields, or keep the rows from callers with @api.allow.`,
    )
  set(entity, {
    root: base.root,
    tables: table === base.table ? base.tables : [...base.tables, table],
    supertypes: [base, ...base.supertypes],
    hidden: base.hidden,
  })
}
