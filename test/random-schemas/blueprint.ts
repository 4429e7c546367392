// A drawn schema as plain data. The Prisma text, the inputs and the checks are all made from it.
import type { Chance } from '../fixtures/random/values.ts'
import type { RowDraft } from './inputs.ts'
import type { Row, State } from './stored.ts'

export type Strategy = 'no subtypes' | 'one table' | 'table per type' | 'mixed tables' | 'table per concrete type'

export interface Type {
  readonly name: string
  /** Its name in the Prisma schema. */
  stored: string
  readonly storage: 'table' | 'variant' | 'interface'
  readonly parent?: Type
  readonly subtypes: Type[]
  abstract?: boolean
  hidden?: boolean
  /** The discriminator's value for rows of exactly this type. */
  tag?: string | number
  readonly annotations: string[]
  /** Prisma's `@@` lines. */
  readonly attributes: (() => string)[]
}

export interface Field {
  readonly name: string
  stored: string
  readonly owner: Type
  readonly scalar: 'Int' | 'String' | 'Boolean' | 'DateTime'
  /** `data` changes only when an input says so. `derived` is kept by Heirloom. */
  role: 'id' | 'code' | 'discriminator' | 'foreign key' | 'data' | 'derived' | 'rollup' | 'version' | 'mark'
  required?: boolean
  unique?: boolean
  hidden?: boolean
  default?: string
  /** Where the API has it: its name, or its embedded object's and its own. */
  path: string[]
  /** A value for an input. With none, inputs leave the field out. */
  draw?: (draft: RowDraft) => unknown
  /** The API's spelling of a stored value. */
  show?: (value: unknown) => unknown
  /** What a query reads, where that is not the row's own value. */
  read?: (row: Row, state: State) => unknown
  readonly annotations: string[]
}

/** A field that leads to other rows. */
export interface Navigation {
  readonly name: string
  readonly owner: Type
  readonly many: boolean
  hidden?: boolean
  /** Soft-deleted rows too. */
  related: (row: Row, state: State) => Row[]
  /** For those that are one side of a relation. */
  readonly relation?: Relation
  /** For lists: the type of their rows. */
  of?: Type
  /** The field whose values the list shows, in place of its rows. */
  values?: Field
  readonly annotations: string[]
}

export interface Relation {
  readonly kind: 'foreign key' | 'link'
  readonly from: Type
  /** The types that it may point at. */
  readonly to: Type[]
  readonly key: Field
  /** For a link to several key spaces, the field that names one. */
  readonly typeKey?: Field
  readonly onDelete: 'Cascade' | 'Restrict' | 'NoAction' | 'SetNull'
  readonly onUpdate?: Relation['onDelete']
  forward: Navigation
  inverses: Navigation[]
  /** For a foreign key, the table that it references. */
  references?: Type
  /** Which end lives only in the other. */
  owned?: 'dependent' | 'target'
  /** The union that it is a part of. */
  oneOf?: Relation[]
}

export interface Claims {
  readonly sub: string
  readonly role: string
}

/** An operation that succeeded. */
export interface Step {
  readonly before: State
  readonly after: State
  readonly claims: Claims
  /** The kind of each of its mutation fields. */
  readonly kinds: readonly string[]
}

/** What one drawn annotation adds to a run. */
export interface Behaviour {
  /** Amends the input for one row, mostly so that it has a chance to pass. */
  input?(draft: RowDraft): void
  /** Throws if the invariant does not hold. */
  check?(step: Step): void
  /** Stored texts that an error must not tell that caller. */
  secrets?(state: State, claims: Claims): string[]
}

export interface Feature {
  readonly annotations: readonly string[]
  /** One entry for each time that it may be drawn into a schema: the odds of that, in percent. */
  readonly odds: readonly number[]
  /** Adds itself to the blueprint, if that has a place for it. */
  draw(blueprint: Blueprint, chance: Chance): Behaviour | undefined
}

export const lineage = (type: Type): Type[] => (type.parent ? [...lineage(type.parent), type] : [type])
export const isA = (type: Type, other: Type) => lineage(type).includes(other)
export const overlaps = (type: Type, other: Type) => isA(type, other) || isA(other, type)
export const descendants = (type: Type): Type[] => [type, ...type.subtypes.flatMap(descendants)]
export const tablesOf = (type: Type) => lineage(type).filter(({ storage }) => storage === 'table')
export const tableOf = (type: Type) => tablesOf(type).at(-1)
/** The table whose keys the type's rows have. */
export const keySpaceOf = (type: Type) => tablesOf(type)[0]
export const objectName = (type: Type) => (type.subtypes.length > 0 ? `Plain${type.name}` : type.name)

export class Blueprint {
  readonly types: Type[] = []
  readonly fields: Field[] = []
  readonly relations: Relation[] = []
  readonly navigations: Navigation[] = []
  /** Prisma's implicit many-to-many relations. */
  readonly joinTables: { name: string; sides: Navigation[] }[] = []
  readonly behaviours: Behaviour[] = []
  /** The types whose changes the feed has. */
  readonly recorded: Type[] = []
  /** Prisma text that needs no blueprint. */
  readonly extraModels: string[] = []
  /** The database has none of the schema's foreign keys, so Heirloom must act for it. */
  lacksConstraints = false
  #names = 0

  /** No two names are alike, or like a word, so a message that holds one is known to name it. */
  newName = (prefix: string) => `${prefix}${++this.#names}`

  addType(name: string, storage: Type['storage'], parent?: Type): Type {
    const type = { name, stored: name, storage, parent, subtypes: [], annotations: [], attributes: [] }
    parent?.subtypes.push(type)
    this.types.push(type)
    return type
  }

  addField(owner: Type, name: string, scalar: Field['scalar'], rest: Partial<Field> = {}): Field {
    const field: Field = { name, stored: name, owner, scalar, role: 'data', path: [name], annotations: [], ...rest }
    this.fields.push(field)
    return field
  }

  addNavigation(navigation: Omit<Navigation, 'annotations'>): Navigation {
    const added = { ...navigation, annotations: [] }
    this.navigations.push(added)
    return added
  }

  fieldsOf = (type: Type) => this.fields.filter(({ owner }) => isA(type, owner))
  fieldOf = (type: Type, role: Field['role']) => this.fieldsOf(type).find((field) => field.role === role)
  navigationsOf = (type: Type) => this.navigations.filter(({ owner }) => isA(type, owner))
  /** The Int fields that are never null, for filters and sums. */
  numbersOf = (type: Type) =>
    this.fieldsOf(type).filter(
      ({ scalar, required, role, show, path }) =>
        scalar === 'Int' && required && !show && path.length === 1 && (role === 'data' || role === 'rollup'),
    )
  /** Whether a type, a base of it or a subtype has a field of that role. */
  anyHas = (type: Type, role: Field['role']) =>
    this.fields.some((field) => field.role === role && overlaps(field.owner, type))

  get visibleTypes() {
    return this.types.filter(({ hidden }) => !hidden)
  }
  /** Those that can have a relation of their own. */
  get storedTypes() {
    return this.visibleTypes.filter(({ storage }) => storage !== 'interface')
  }
  /** Those that a model's annotation can be put on. */
  get models() {
    return this.visibleTypes.filter(({ storage }) => storage === 'table')
  }
  get foreignKeys() {
    return this.relations.filter(({ kind, from }) => kind === 'foreign key' && !from.hidden)
  }
}
