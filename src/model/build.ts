// Creates types and fields, with everything that later passes decide left at its default.
import { DocComment } from './annotations/doc-comment.ts'
import { appendTo } from './collections.ts'
import { type ModelDraft, patch } from './draft.ts'
import { topmost } from './lineage.ts'
import { upperFirst } from './name-forms.ts'
import { checkChosenName, RESERVED_FIELDS } from './names.ts'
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
  // It is its own root, which no object literal can say.
  const entity = rootless as Entity
  patch(entity, { root: entity, members: [entity], leaves: [entity] })
  draft.entities.push(entity)
  return entity
}

export function addComposite(draft: ModelDraft, kind: Composite['kind'], name: string, location: Location): Composite {
  const composite: Composite = { ...blankType(name, location), kind }
  draft.composites.push(composite)
  return composite
}

/** A hidden model is left out, so that its rows cannot be read through a visible type. */
export function setMembers(composite: Composite, entities: readonly Entity[]): void {
  const visible = entities.filter((entity) => !entity.hidden)
  const members = topmost(visible.length > 0 ? visible : entities)
  patch(composite, { members, leaves: members.flatMap((member) => member.leaves), hidden: visible.length === 0 })
}

export function addUnion(
  draft: ModelDraft,
  owner: Entity,
  field: string,
  of: readonly ApiType[],
  location: Location,
): Composite {
  const union = addComposite(draft, 'union', owner.name + upperFirst(field), location)
  setMembers(
    union,
    of.flatMap((type) => type.members),
  )
  if (owner.hidden) patch(union, { hidden: true })
  draft.generated.push(union)
  return union
}

function blankType(name: string, location: Location): Omit<Composite, 'kind'> {
  const empty = { singular: '', plural: '', members: [], leaves: [], supertypes: [] }
  return { ...empty, name, hidden: false, fields: new Map(), location }
}

export type FieldBasics = Omit<Field, 'kind'> & { readonly owner: Entity }

export function fieldBasics(name: string, owner: Entity, location: Location, doc = DocComment.NONE): FieldBasics {
  return {
    name,
    owner,
    description: doc.description,
    deprecated: doc.deprecated,
    hidden: owner.hidden || doc.has('hidden'),
    nullable: false,
    readonly: doc.has('readonly'),
    immutable: doc.has('immutable'),
    access: [],
    location,
  }
}

type NavigationOptions = Pick<Navigation, 'origin' | 'list' | 'target' | 'routes'> & Partial<Navigation>

export function createNavigation(basics: FieldBasics, options: NavigationOptions): Navigation {
  return {
    kind: 'navigation',
    parts: [],
    required: false,
    owned: false,
    tree: false,
    counts: [],
    ...basics,
    ...options,
  }
}

export function addField<F extends Field>(draft: ModelDraft, field: F): F {
  appendTo(draft.declared, field.owner, field)
  return field
}

/** Adds a navigation that an annotation declares. */
export function addNavigation(
  draft: ModelDraft,
  name: string,
  owner: Entity,
  location: Location,
  options: NavigationOptions,
): Navigation {
  const basics = fieldBasics(checkChosenName(name, RESERVED_FIELDS), owner, location)
  const { target, routes } = options
  const visibleRoutes = target.hidden ? routes : routes.filter(({ hops }) => !hops.at(-1)?.target.hidden)
  return addField(draft, createNavigation(basics, { ...options, routes: visibleRoutes }))
}
