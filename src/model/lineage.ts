import { byName } from './spelling.ts'
import type { ApiType, Entity } from './types.ts'

/** The entity and its bases, the root last. */
export function lineage(entity: Entity): Entity[] {
  const line: Entity[] = []
  for (let level: Entity | undefined = entity; level; level = level.base) line.push(level)
  return line
}

/** The entity and its descendants, each before its subtypes. */
export const family = (entity: Entity): Entity[] => [entity, ...entity.subtypes.flatMap(family)]

/** Also true of the entity itself. */
export function descendsFrom(entity: Entity, ancestor: Entity): boolean {
  return entity === ancestor || (entity.base !== undefined && descendsFrom(entity.base, ancestor))
}

export const isKindOf = (type: ApiType, other: ApiType): boolean => type === other || type.supertypes.includes(other)

/** The nearest type of which all of them are a kind; they are of one hierarchy. */
export function commonBase(entities: readonly Entity[]): Entity | undefined {
  const [first] = entities
  return first && lineage(first).find((level) => entities.every((entity) => descendsFrom(entity, level)))
}

/** Without repeats and without those that descend from another, sorted by name. */
export function topmost(entities: Iterable<Entity>): Entity[] {
  const all = new Set(entities)
  return [...all].filter((entity) => !lineage(entity).some((level) => level !== entity && all.has(level))).sort(byName)
}
