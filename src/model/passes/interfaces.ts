// `implements`: interfaces across tables.

import { AnnotationError } from '../annotations/error.ts'
import { addComposite, setMembers } from '../build.ts'
import { appendTo } from '../collections.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { withDescendants } from '../lineage.ts'
import { reserveTypeName } from '../names.ts'
import type { ApiType, Composite, Entity, Field, Location } from '../types.ts'
import { describeType } from '../value-types.ts'

export function declareInterfaces(draft: ModelDraft): void {
  const bases = new Map<ApiType, Composite[]>()
  const interfacesOf = (type: ApiType): Set<Composite> => {
    const found = new Set(bases.get(type))
    for (const base of found) for (const next of bases.get(base) ?? []) found.add(next)
    return found
  }
  draft.onModels('implements', (model, { args, location }) => {
    const implemented = interfaceNamed(draft, args.first, location)
    appendTo(bases, model, implemented)
    for (const name of args.base ?? []) {
      const base = interfaceNamed(draft, name, location)
      if (base === implemented || interfacesOf(base).has(implemented))
        throw new AnnotationError(`${implemented.name} would descend from itself.`, 'Remove one step of the cycle.')
      if (!bases.get(implemented)?.includes(base)) appendTo(bases, implemented, base)
    }
  })

  const members = new Map<Composite, Entity[]>()
  for (const model of draft.models.values()) for (const type of interfacesOf(model)) appendTo(members, type, model)
  for (const type of draft.composites) setMembers(type, members.get(type) ?? [])
  for (const type of draft.composites) patch(type, { supertypes: [...interfacesOf(type)] })
  for (const model of draft.models.values()) {
    const implemented = [...interfacesOf(model)].filter((type) => type.hidden === model.hidden)
    for (const entity of withDescendants(model))
      patch(entity, { supertypes: [...new Set([...entity.supertypes, ...implemented])] })
  }
}

function interfaceNamed(draft: ModelDraft, name: string, location: Location): Composite {
  const known = draft.named.get(name)
  if (known?.kind === 'entity')
    throw new AnnotationError(
      `${name} is a stored type, not an interface.`,
      `Use @api.base(${name}) to share its table's rows, or choose a new name for the interface.`,
    )
  const type = known ?? addComposite(draft, 'interface', reserveTypeName(draft, name), location)
  draft.named.set(name, type)
  return type
}

/** An interface has the visible fields that all its members have with the same name and type. */
export function shareInterfaceFields(draft: ModelDraft): void {
  for (const type of draft.composites) {
    if (type.kind !== 'interface') continue
    const fields = new Map<string, Field>()
    for (const field of type.members[0]?.fields.values() ?? []) {
      const all = type.members.flatMap((member) => member.fields.get(field.name) ?? [])
      if (
        all.length === type.members.length &&
        all.every((other) => !other.hidden && signature(other) === signature(field))
      )
        fields.set(field.name, interfaceField(type, field, all))
    }
    patch(type, { fields })
    const keyless = type.members.find((member) => member.identity.length === 0)
    if (fields.size === 0 && keyless && !type.hidden)
      draft.reject(
        { name: 'implements', location: type.location },
        `${type.name} would have no field: its members share none, and ${keyless.name} has no key.`,
        'Give a field of each member one name with @api.name(…).',
      )
  }
}

/** Equal for fields that GraphQL shows with one type and the same arguments, nullability aside. */
function signature(field: Field): string {
  if (field.kind === 'scalar') return `scalar ${describeType(field.type)}`
  if (field.kind === 'embedded') return `embedded ${field.typeName}`
  const { target, list, origin, joinType, values } = field
  if (values) return `values ${describeType(values.type)} ${values.nullable}`
  return JSON.stringify([target.name, list, origin === 'temporal', joinType && !joinType.hidden && joinType.name])
}

function interfaceField(owner: Composite, first: Field, all: readonly Field[]): Field {
  const common = <K extends 'description' | 'deprecated'>(key: K): string | undefined =>
    all.every((field) => field[key] === first[key]) ? first[key] : undefined
  const field: Field = {
    ...first,
    owner,
    description: common('description'),
    deprecated: common('deprecated'),
    nullable: all.some((other) => other.nullable),
    readonly: all.some((other) => other.readonly),
    immutable: all.some((other) => other.immutable),
    access: [],
  }
  if (field.kind !== 'embedded') patch(field, { required: all.every((other) => 'required' in other && other.required) })
  return field
}
