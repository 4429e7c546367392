// What the bare words in annotations name. A Prisma name comes before an API name.
import type { ModelDraft } from './draft.ts'
import { descendsFrom, family, lineage } from './lineage.ts'
import { AnnotationError, didYouMean } from './misfit.ts'
import type { ApiType, Entity, Field, Navigation, ScalarField, ValueType } from './types.ts'

export const label = (field: Field): string => `${field.owner.name}.${field.name}`

export function describeType({ scalar, list, enum: shown }: ValueType): string {
  return `${shown?.name ?? scalar}${list ? '[]' : ''}`
}

export function typeNamed(draft: ModelDraft, name: string): ApiType {
  const type = draft.named.get(name)
  if (!type) throw new AnnotationError(`there is no type ${name}.`, didYouMean(name, draft.named.keys()))
  return type
}

export function subtypeNamed(draft: ModelDraft, base: Entity, name: string): Entity {
  const type = draft.named.get(name)
  if (type?.kind === 'entity' && descendsFrom(type, base)) return type
  const subtypes = family(base).filter((entity) => entity !== base && !entity.plain)
  const hint = didYouMean(name, namesOf(subtypes), `Declare it with @api.variant(${name}) on ${base.table.name}.`)
  throw new AnnotationError(`${name} is not a subtype of ${base.name}.`, hint)
}

/** Subtypes of `base`, none of which includes another. */
export function subtypesNamed(draft: ModelDraft, base: Entity, names: readonly string[]): Entity[] {
  const subtypes = names.map((name) => subtypeNamed(draft, base, name))
  for (const [at, subtype] of subtypes.entries()) {
    const above = subtypes.find((other, place) => place !== at && descendsFrom(subtype, other))
    if (above) throw new AnnotationError(`${above.name} already includes ${subtype.name}.`, `Remove ${subtype.name}.`)
  }
  return subtypes
}

export function findField(draft: ModelDraft, entity: Entity, name: string): Field | undefined {
  const fields = fieldsOf(draft, entity)
  return fields.find((field) => draft.prismaNames.get(field) === name) ?? fields.find((field) => field.name === name)
}

/** Inherited ones first. */
export const fieldsOf = (draft: ModelDraft, entity: Entity): Field[] =>
  lineage(entity)
    .reverse()
    .flatMap((level) => draft.ownFields(level))

export function scalarNamed(draft: ModelDraft, entity: Entity, name: string): ScalarField {
  return fieldNamed(draft, entity, name, 'scalar') as ScalarField
}

export function relationNamed(draft: ModelDraft, entity: Entity, name: string): Navigation {
  return fieldNamed(draft, entity, name, 'navigation') as Navigation
}

/** The field as the first of the navigation's targets has it; all of them must, in one type. */
export function scalarAcross(draft: ModelDraft, { target }: Navigation, name: string): ScalarField {
  const [first, ...others] = target.members.map((member) => scalarNamed(draft, member, name))
  if (!first)
    throw new AnnotationError(`${target.name} has no visible member.`, 'Remove @api.hidden from one of its models.')
  const odd = others.find((other) => other.name !== first.name || describeType(other.type) !== describeType(first.type))
  if (odd) throw new AnnotationError(`${label(first)} and ${label(odd)} differ.`, 'Give them one name and one type.')
  return first
}

function fieldNamed(draft: ModelDraft, entity: Entity, name: string, kind: 'scalar' | 'navigation'): Field {
  const field = findField(draft, entity, name)
  if (field?.kind === kind) return field
  if (!field && kind === 'navigation') refuseLateField(draft, entity, name)
  const noun = kind === 'scalar' ? 'stored field' : 'relation'
  const candidates = fieldsOf(draft, entity).filter((other) => other.kind === kind)
  const hint = didYouMean(name, namesOf(candidates), `Add the ${noun} to ${entity.table.name}.`)
  throw new AnnotationError(`${entity.name} has no ${noun} "${name}".`, hint)
}

/** The fields of `tree` and `temporal` are added after every relation that is made from others. */
function refuseLateField(draft: ModelDraft, entity: Entity, name: string): void {
  for (const source of fieldsOf(draft, entity)) {
    const notes = draft.notesOf(source)
    const ofTree = notes.has('tree') && (name === 'ancestors' || name === 'descendants')
    if (ofTree || notes.all('temporal').some(({ args }) => args.as === name))
      throw new AnnotationError(
        `${entity.name}.${name} is added by @api.${ofTree ? 'tree' : 'temporal'}, so no other relation can be made from it.`,
        `Name a relation that the schema declares, such as ${source.name}.`,
      )
  }
}

const namesOf = (items: readonly { name: string }[]): string[] => items.map((item) => item.name)
