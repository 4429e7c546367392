import { byName } from './name-forms.ts'
import type { ApiType, Entity } from './types.ts'

/** The entity and its bases, the root last. */
export function withBases(entity: Entity): Entity[] {
  const chain: Entity[] = []
  for (let level: Entity | undefined = entity; level; level = level.base) chain.push(level)
  return chain
}

/** The entity and its descendants, each before its subtypes. */
export const withDescendants = (entity: Entity): Entity[] => [entity, ...entity.subtypes.flatMap(withDescendants)]

/** Also true of the entity itself. */
export function descendsFrom(entity: Entity, ancestor: Entity): boolean {
  return entity === ancestor || (entity.base !== undefined && descendsFrom(entity.base, ancestor))
}

/** Every entity, each after its base. */
export const basesFirst = (entities: readonly Entity[]): Entity[] =>
  entities.filter((entity) => !entity.base).flatMap(withDescendants)

/** Whether `other` is the type itself, one of its bases or one of its interfaces. */
export const isKindOf = (type: ApiType, other: ApiType): boolean => type === other || type.supertypes.includes(other)

/** The nearest entity that all of them descend from, which may be one of them. They must share a hierarchy. */
export function commonBase(entities: readonly Entity[]): Entity | undefined {
  const [first] = entities
  return first && withBases(first).find((level) => entities.every((entity) => descendsFrom(entity, level)))
}

/** The entities that descend from none of the others, without repeats and sorted by name. */
export function topmost(entities: Iterable<Entity>): Entity[] {
  const all = new Set(entities)
  return [...all]
    .filter((entity) => !withBases(entity).some((level) => level !== entity && all.has(level)))
    .sort(byName)
}
