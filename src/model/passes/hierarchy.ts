// `variant`, `base` and `abstract`: which type descends from which.
import type { Annotation } from '../annotations/catalog.ts'
import { AnnotationError } from '../annotations/error.ts'
import { addEntity } from '../build.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { descendsFrom, withDescendants } from '../lineage.ts'
import { upperFirst } from '../name-forms.ts'
import { reserveTypeName } from '../names.ts'
import { typeNamed } from '../resolve.ts'
import { didYouMean } from '../suggestions.ts'
import type { Entity } from '../types.ts'

export function buildHierarchies(draft: ModelDraft): void {
  draft.onModels('variant', (model, annotation) => addVariant(draft, model, annotation))
  for (const [variant, annotation] of draft.subtypeAnnotations)
    if (annotation.name === 'variant') setVariantBase(draft, variant, annotation)

  draft.onModels('base', (model, annotation) => {
    const base = typeNamed(draft, annotation.args.first)
    if (base.kind !== 'entity') return
    setBase(model, base)
    draft.subtypeAnnotations.set(model, annotation)
  })
  draft.onModels('abstract', (model) => markAbstract(draft, model))
  for (const [variant, annotation] of draft.subtypeAnnotations)
    if (annotation.name === 'variant' && annotation.args.abstract)
      draft.attempt(annotation, () => markAbstract(draft, variant))

  for (const entity of [...draft.entities])
    if (entity.subtypes.length > 0 && !draft.abstract.has(entity)) addPlainType(draft, entity)
  for (const root of draft.entities) if (!root.base) for (const entity of withDescendants(root)) inherit(draft, entity)
}

function addVariant(draft: ModelDraft, model: Entity, annotation: Annotation<'variant'>): void {
  const { first: name } = annotation.args
  if (draft.named.has(name))
    throw new AnnotationError(
      `the name ${name} is taken.`,
      'Choose another. A subtype with a table of its own takes @api.base.',
    )
  const variant = addEntity(draft, reserveTypeName(draft, name), model.table, annotation.location)
  draft.named.set(name, variant)
  draft.subtypeAnnotations.set(variant, annotation)
}

function setVariantBase(draft: ModelDraft, variant: Entity, annotation: Annotation<'variant'>): void {
  const model = draft.entityOf(variant.table.name)
  const { base: name } = annotation.args
  draft.attempt(annotation, () => {
    const base = name === undefined ? model : draft.named.get(name)
    if (base?.kind === 'entity' && base.table === model.table) return setBase(variant, base)
    const others = draft.entities.filter((entity) => entity.table === model.table && entity !== variant)
    const names = others.map((entity) => entity.name)
    throw new AnnotationError(
      `${name} is neither ${model.name} nor one of its variants.`,
      didYouMean(name ?? '', names),
    )
  })
  // After an error it still gets a base, so that annotations that name it cause no further errors.
  if (!variant.base) setBase(variant, model)
}

function setBase(subtype: Entity, base: Entity): void {
  if (descendsFrom(base, subtype))
    throw new AnnotationError(`${subtype.name} would descend from itself.`, 'Remove one step of the cycle.')
  patch(subtype, { base })
  patch(base, { subtypes: [...base.subtypes, subtype] })
}

function markAbstract(draft: ModelDraft, entity: Entity): void {
  if (entity.subtypes.length === 0)
    throw new AnnotationError(
      `${entity.name} is abstract and has no subtype, so it could have no row.`,
      'Give it a subtype with @api.variant or @api.base, or drop "abstract".',
    )
  draft.abstract.add(entity)
}

/** A base that has rows of its own gets a leaf for them. */
function addPlainType(draft: ModelDraft, base: Entity): void {
  const plain = addEntity(draft, `Plain${upperFirst(base.name)}`, base.table, base.location)
  patch(plain, { plain: true, description: base.description, deprecated: base.deprecated })
  setBase(plain, base)
  draft.generated.push(plain)
}

function inherit(draft: ModelDraft, entity: Entity): void {
  const { base, table } = entity
  patch(entity, { leaves: withDescendants(entity).filter((member) => member.subtypes.length === 0) })
  if (!base) return
  const hidden = draft.docOf(entity).one('hidden')
  if (hidden && !base.hidden)
    draft.reject(
      hidden,
      `the rows of ${entity.name} are also rows of ${base.name}, which is visible.`,
      `Hide ${base.root.name} or single fields, or keep the rows from callers with @api.allow.`,
    )
  patch(entity, {
    root: base.root,
    tables: table === base.table ? base.tables : [...base.tables, table],
    supertypes: [base, ...base.supertypes],
    hidden: base.hidden,
  })
}
