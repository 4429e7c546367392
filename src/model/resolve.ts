// Resolves the type and field names in annotations. A Prisma name takes precedence over an API name.

import { AnnotationError } from './annotations/error.ts'
import { type EntityField, isEntityField, type ModelDraft } from './draft.ts'
import { descendsFrom, withBases, withDescendants } from './lineage.ts'
import { didYouMean } from './suggestions.ts'
import type { ApiType, Entity, Field, Navigation, ScalarField } from './types.ts'
import { describeType } from './value-types.ts'

export const fieldLabel = (field: Field): string => `${field.owner.name}.${field.name}`

export function typeNamed(draft: ModelDraft, name: string): ApiType {
  const type = draft.named.get(name)
  if (!type) throw new AnnotationError(`there is no type ${name}.`, didYouMean(name, draft.named.keys()))
  return type
}

export function subtypeNamed(draft: ModelDraft, base: Entity, name: string): Entity {
  const type = draft.named.get(name)
  if (type?.kind === 'entity' && descendsFrom(type, base)) return type
  const subtypes = withDescendants(base).filter((entity) => entity !== base && !entity.plain)
  const hint = didYouMean(name, namesOf(subtypes), `Declare it with @api.variant(${name}) on ${base.table.name}.`)
  throw new AnnotationError(`${name} is not a subtype of ${base.name}.`, hint)
}

/** Subtypes of `base`, none of which includes another. */
export function subtypesNamed(draft: ModelDraft, base: Entity, names: readonly string[]): Entity[] {
  const subtypes = names.map((name) => subtypeNamed(draft, base, name))
  for (const [index, subtype] of subtypes.entries()) {
    const ancestor = subtypes.find((other, otherIndex) => otherIndex !== index && descendsFrom(subtype, other))
    if (ancestor)
      throw new AnnotationError(`${ancestor.name} already includes ${subtype.name}.`, `Remove ${subtype.name}.`)
  }
  return subtypes
}

export function findField(draft: ModelDraft, entity: Entity, name: string): Field | undefined {
  const fields = fieldsOf(draft, entity)
  return fields.find((field) => draft.prismaNames.get(field) === name) ?? fields.find((field) => field.name === name)
}

/** Inherited ones first. */
export const fieldsOf = (draft: ModelDraft, entity: Entity): Field[] =>
  withBases(entity)
    .reverse()
    .flatMap((level) => draft.ownFields(level))

export function scalarNamed(draft: ModelDraft, entity: Entity, name: string): ScalarField {
  return fieldNamed(draft, entity, name, 'scalar')
}

export function relationNamed(draft: ModelDraft, entity: Entity, name: string): Navigation {
  return fieldNamed(draft, entity, name, 'navigation')
}

/** A field that every member of the navigation's target has, with one name and type. Returns the first member's. */
export function targetScalarNamed(draft: ModelDraft, { target }: Navigation, name: string): ScalarField {
  const [first, ...others] = target.members.map((member) => scalarNamed(draft, member, name))
  if (!first)
    throw new AnnotationError(`${target.name} has no visible member.`, 'Remove @api.hidden from one of its models.')
  const mismatch = others.find(
    (other) => other.name !== first.name || describeType(other.type) !== describeType(first.type),
  )
  if (mismatch)
    throw new AnnotationError(
      `${fieldLabel(first)} and ${fieldLabel(mismatch)} differ.`,
      'Give them one name and one type.',
    )
  return first
}

function fieldNamed<K extends 'scalar' | 'navigation'>(
  draft: ModelDraft,
  entity: Entity,
  name: string,
  kind: K,
): EntityField<K> {
  const field = findField(draft, entity, name)
  if (field && isEntityField(field, kind)) return field
  if (!field && kind === 'navigation') rejectLateField(draft, entity, name)
  const noun = kind === 'scalar' ? 'stored field' : 'relation'
  const candidates = fieldsOf(draft, entity).filter((other) => other.kind === kind)
  const hint = didYouMean(name, namesOf(candidates), `Add the ${noun} to ${entity.table.name}.`)
  throw new AnnotationError(`${entity.name} has no ${noun} "${name}".`, hint)
}

/** The fields of `tree` and `temporal` are added after every relation that is made from others. */
function rejectLateField(draft: ModelDraft, entity: Entity, name: string): void {
  for (const source of fieldsOf(draft, entity)) {
    const doc = draft.docOf(source)
    const ofTree = doc.has('tree') && (name === 'ancestors' || name === 'descendants')
    if (ofTree || doc.all('temporal').some(({ args }) => args.as === name))
      throw new AnnotationError(
        `${entity.name}.${name} is added by @api.${ofTree ? 'tree' : 'temporal'}, so no other relation can be made from it.`,
        `Name a relation that the schema declares, such as ${source.name}.`,
      )
  }
}

const namesOf = (items: readonly { name: string }[]): string[] => items.map((item) => item.name)
