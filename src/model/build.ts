// New types and fields, with everything that later passes decide left at its default.
import { Notes } from './annotations/notes.ts'
import { append, type ModelDraft, set } from './draft.ts'
import { topmost } from './lineage.ts'
import { chosenName, RESERVED_FIELDS } from './names.ts'
import { upperFirst } from './spelling.ts'
import type { ApiType, Composite, Entity, Field, Location, Navigation, Table } from './types.ts'

export function addEntity(draft: ModelDraft, name: string, table: Table, location: Location): Entity {
  const rootless: Omit<Entity, 'root'> = {
    ...blankType(name, location),
    kind: 'entity',
    table,
    tables: [table],
    subtypes: [],
    plain: false,
    tags: [],
    identity: [],
    lookups: [],
    access: { read: [], create: [], update: [], delete: [] },
    checks: [],
    readonly: false,
    immutable: false,
    history: false,
  }
  const entity = rootless as Entity
  set(entity, { root: entity, members: [entity], leaves: [entity] })
  draft.entities.push(entity)
  return entity
}

export function addComposite(draft: ModelDraft, kind: Composite['kind'], name: string, location: Location): Composite {
  const composite: Composite = { ...blankType(name, location), kind }
  draft.composites.push(composite)
  return composite
}

/** A hidden model is no member: its rows must not come out through a visible type. */
export function setMembers(composite: Composite, entities: readonly Entity[]): void {
  const visible = entities.filter((entity) => !entity.hidden)
  const members = topmost(visible.length > 0 ? visible : entities)
  set(composite, { members, leaves: members.flatMap((member) => member.leaves), hidden: visible.length === 0 })
}

export function addUnion(
  draft: ModelDraft,
  owner: Entity,
  field: string,
  of: readonly ApiType[],
  at: Location,
): Composite {
  const union = addComposite(draft, 'union', owner.name + upperFirst(field), at)
  setMembers(
    union,
    of.flatMap((type) => type.members),
  )
  if (owner.hidden) set(union, { hidden: true })
  draft.generated.push(union)
  return union
}

function blankType(name: string, location: Location): Omit<Composite, 'kind'> {
  const empty = { singular: '', plural: '', members: [], leaves: [], supertypes: [] }
  return { ...empty, name, hidden: false, fields: new Map(), location }
}

export type FieldBasics = Omit<Field, 'kind'> & { readonly owner: Entity }

export function fieldBasics(name: string, owner: Entity, location: Location, notes = Notes.NONE): FieldBasics {
  return {
    name,
    owner,
    description: notes.description,
    deprecated: notes.deprecated,
    hidden: owner.hidden || notes.has('hidden'),
    nullable: false,
    readonly: notes.has('readonly'),
    immutable: notes.has('immutable'),
    access: [],
    location,
  }
}

type Course = Pick<Navigation, 'origin' | 'list' | 'target' | 'routes'> & Partial<Navigation>

export function navigation(basics: FieldBasics, course: Course): Navigation {
  return { kind: 'navigation', parts: [], required: false, owned: false, tree: false, counts: [], ...basics, ...course }
}

export function addField<F extends Field>(draft: ModelDraft, field: F): F {
  append(draft.declared, field.owner, field)
  return field
}

/** A navigation that an annotation names and makes. */
export function addNavigation(
  draft: ModelDraft,
  name: string,
  owner: Entity,
  at: Location,
  course: Course,
): Navigation {
  const basics = fieldBasics(chosenName(name, RESERVED_FIELDS), owner, at)
  const { target, routes } = course
  const shown = target.hidden ? routes : routes.filter(({ hops }) => !hops.at(-1)?.target.hidden)
  return addField(draft, navigation(basics, { ...course, routes: shown }))
}
