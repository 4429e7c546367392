// `discriminator`: gives each leaf its tags, the stored values that identify a row's type.
import type { Annotation, AnnotationSite } from '../annotations/catalog.ts'
import { AnnotationError } from '../annotations/error.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { withDescendants } from '../lineage.ts'
import { didYouMean } from '../suggestions.ts'
import type { Column, Entity, ValueType } from '../types.ts'
import { describeType } from '../value-types.ts'

type Tag = string | number

export function assignTags(draft: ModelDraft): void {
  draft.onModels('discriminator', (model, annotation) => {
    if (model.base)
      throw new AnnotationError(
        `${model.name} is not the root of its hierarchy.`,
        `Move it to ${model.root.table.name}.`,
      )
    if (model.subtypes.length === 0)
      throw new AnnotationError(`${model.name} has no subtype.`, 'Declare one with @api.variant or @api.base.')
    tagHierarchy(draft, model, discriminatorOf(model, annotation.args.first), annotation)
  })
  for (const [entity, annotation] of draft.subtypeAnnotations) {
    if (draft.docOf(entity.root).has('discriminator')) continue
    if (annotation.name === 'variant' || annotation.args.value !== undefined)
      draft.reject(
        annotation,
        `no field holds the type of a ${entity.root.name}.`,
        `Name one with /// @api.discriminator(…) on ${entity.root.table.name}.`,
      )
  }
}

function discriminatorOf({ table }: Entity, name: string): Column {
  const column = table.columns.find((candidate) => candidate.name === name)
  const names = table.columns.map((candidate) => candidate.name)
  if (!column) throw new AnnotationError(`${table.name} has no stored field "${name}".`, didYouMean(name, names))
  markAsTagColumn(column)
  return column
}

export function markAsTagColumn({ name, type }: Column): void {
  if (type.list || !['String', 'Int', 'Enum'].includes(type.scalar))
    throw new AnnotationError(
      `${name} is ${describeType(type)} and cannot name a type.`,
      'Use a String, Int or enum field.',
    )
  patch(type, { holdsTags: true })
}

function tagHierarchy(draft: ModelDraft, root: Entity, column: Column, onRoot: Annotation<'discriminator'>): void {
  const entityByTag = new Map<Tag | null, Entity>()
  for (const entity of withDescendants(root)) {
    patch(entity, { discriminator: column })
    if (entity.plain) continue
    const annotation: AnnotationSite & { args: { value?: Tag } } = draft.subtypeAnnotations.get(entity) ?? onRoot
    const { value } = annotation.args
    draft.attempt(annotation, () => {
      if (draft.abstract.has(entity)) {
        if (value === undefined) return
        throw new AnnotationError(`${entity.name} is abstract, so no row has its value.`, 'Drop "value" or "abstract".')
      }
      const tags = tagsOf(entity, column, value)
      for (const tag of tags) {
        const other = entityByTag.get(tag)
        if (other)
          throw new AnnotationError(
            `${JSON.stringify(tag)} already means ${other.name}.`,
            'Give each type its own value.',
          )
        entityByTag.set(tag, entity)
      }
      patch(entity.subtypes.find((subtype) => subtype.plain) ?? entity, { tags })
    })
  }
}

function tagsOf(entity: Entity, column: Column, value?: Tag): (Tag | null)[] {
  if (value !== undefined) return [storedTag(column.name, column.type, value)]
  const byName = tagByName(column.type, entity)
  const tags = [...(byName === undefined ? [] : [byName]), ...(!entity.base && column.nullable ? [null] : [])]
  if (tags.length > 0) return tags
  throw new AnnotationError(
    `${column.name} is ${describeType(column.type)} and has no value for ${entity.name}.`,
    `Give one with "value:"${entity.base ? '' : `, or mark ${entity.name} @api.abstract`}.`,
  )
}

/** The value that a type's name stands for. In an enum, `SportsCar` also finds `SPORTS_CAR`. */
export function tagByName(type: ValueType, { name }: Entity): Tag | undefined {
  if (!type.enum) return type.scalar === 'String' ? name : undefined
  const normalised = (word: Tag): string => String(word).replaceAll('_', '').toLowerCase()
  const { values } = type.enum
  return (
    values.find((value) => value.name === name) ?? values.find((value) => normalised(value.name) === normalised(name))
  )?.stored
}

/** The stored form of a tag that an annotation gives. */
export function storedTag(field: string, type: ValueType, value: Tag): Tag {
  const message = `${field} is ${describeType(type)} and cannot hold ${JSON.stringify(value)}.`
  if (type.enum) {
    const { values } = type.enum
    const found =
      values.find((option) => option.prisma === value) ??
      values.find((option) => option.name === value || option.stored === value)
    if (found) return found.stored
    const names = values.map((option) => option.name)
    throw new AnnotationError(message, didYouMean(String(value), names))
  }
  if (typeof value === (type.scalar === 'Int' ? 'number' : 'string')) return value
  throw new AnnotationError(message, type.scalar === 'Int' ? 'Give a whole number.' : 'Give a string.')
}
