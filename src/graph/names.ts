// Chooses the names of generated types and fields. Where one collides with the user's, it gets an underscore.
import { upperFirst } from '../model/name-forms.ts'
import type { ApiType, Diagnostic, Location, Model } from '../model/types.ts'

/** A type's name with one of these suffixes is reserved for that type, even if another generated name asks first. */
const MAIN_SUFFIX = /^(.+)(Key|Where|Order|Create|Update|Connection|Edge|Aggregate|Group|ToOne|ToMany)$/

const lowerFirst = (name: string): string => name.charAt(0).toLowerCase() + name.slice(1)

export type RootType = 'Query' | 'Mutation' | 'Subscription'

export class Names {
  readonly typePrefix: string
  readonly warnings: Diagnostic[] = []
  private readonly types = new Map<string, Location | undefined>()
  private readonly roots: Record<RootType, Map<string, Location | undefined>> = {
    Query: new Map(),
    Mutation: new Map(),
    Subscription: new Map(),
  }

  constructor(
    private readonly model: Model,
    private readonly prefix = '',
  ) {
    this.typePrefix = upperFirst(prefix)
    for (const { name } of model.enums) this.types.set(name, undefined)
    for (const type of model.types.values()) {
      if (type.hidden) continue
      this.types.set(type.name, type.location)
      if (type.kind !== 'union') this.roots.Query.set(type.singular, type.location).set(type.plural, type.location)
      for (const field of type.fields.values())
        if (field.kind === 'embedded') this.types.set(field.typeName, field.location)
    }
  }

  /** The GraphQL name of a type that the model has already named. */
  own(name: string): string {
    return this.typePrefix + name
  }

  /** The same for a root field. */
  ownRoot(name: string): string {
    if (!this.prefix) return name
    return lowerFirst(this.prefix) + (this.prefix.endsWith('_') ? name : upperFirst(name))
  }

  /** Reserves a name for a generated type. */
  type(stem: string, suffix = ''): string {
    const isReservedForOther = (name: string): boolean => {
      const owner = MAIN_SUFFIX.exec(name)?.[1]
      return owner !== undefined && owner !== stem && this.model.types.get(owner)?.hidden === false
    }
    let name = stem + suffix
    while (isReservedForOther(name)) name += '_'
    return this.own(this.reserve(this.types, name, 'type'))
  }

  /** Reserves a name for a generated root field. */
  root(type: RootType, wanted: string): string {
    return this.ownRoot(this.reserve(this.roots[type], wanted, 'field'))
  }

  /** A generated field has one name on an interface and on all its objects, so a collision on one renames it on all. */
  field(type: ApiType, hasField: (type: ApiType) => boolean, wanted: string): string {
    const relatives = type.leaves.flatMap((leaf) => [
      leaf,
      ...leaf.supertypes.filter(hasField).flatMap((supertype) => supertype.leaves),
    ])
    let name = wanted
    for (;;) {
      const taken = relatives.map((leaf) => leaf.fields.get(name)).find((field) => field && !field.hidden)
      if (!taken) return name
      if (!this.warnings.some(({ location }) => location === taken.location))
        this.warn('field', name, `${name}_`, taken.location)
      name += '_'
    }
  }

  private reserve(taken: Map<string, Location | undefined>, wanted: string, kind: string): string {
    let name = wanted
    while (taken.has(name)) name += '_'
    if (name !== wanted) this.warn(kind, wanted, name, taken.get(wanted))
    taken.set(name, undefined)
    return name
  }

  private warn(kind: string, wanted: string, name: string, location: Location | undefined): void {
    this.warnings.push({
      location,
      message: `The generated ${kind} ${wanted} is named ${name}, since that name is taken.`,
      hint: 'To free the name, give yours another with @api.name.',
    })
  }
}
