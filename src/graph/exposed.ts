// Which types and fields of the model the GraphQL schema exposes.
import type { ApiType, EmbeddedField, Field, ScalarField } from '../model/types.ts'
import { type Graph, oncePerGraph, perGraph } from './graph.ts'

/** Whether the type's rows have node ids, which lookups and cursors need. */
export const isKeyed = (type: ApiType): boolean => type.members.every((member) => member.identity.length > 0)

/** A type with no field to expose is left out too, since GraphQL forbids an empty type. */
export function isExposed(type: ApiType): boolean {
  if (type.hidden || !type.leaves.some((leaf) => !leaf.hidden)) return false
  return (
    type.kind === 'union' ||
    isKeyed(type) ||
    [...type.fields.values()].some((field) => field.kind !== 'navigation' && isFieldExposed(field))
  )
}

export function isFieldExposed(field: Field): boolean {
  if (field.hidden) return false
  if (field.kind === 'embedded') return [...field.fields.values()].some(isFieldExposed)
  return field.kind === 'scalar' || field.values !== undefined || isExposed(field.target)
}

export const exposedFields = <F extends Field>(container: { readonly fields: ReadonlyMap<string, F> }): F[] =>
  [...container.fields.values()].filter(isFieldExposed)

/** Something with fields: a type of the model, or the type of an embedded object. */
export interface FieldContainer {
  readonly name: string
  readonly fields: ReadonlyMap<string, Field>
}

/** The GraphQL type of embedded objects. */
export interface EmbeddedType extends FieldContainer {
  readonly fields: ReadonlyMap<string, ScalarField>
  /** The embedded fields that share the type. `fields` are those of the first. */
  readonly uses: EmbeddedField[]
}

const embeddedTypes = oncePerGraph((graph) => {
  const types = new Map<string, EmbeddedType>()
  for (const field of new Set(graph.model.entities.flatMap((entity) => exposedFields(entity)))) {
    if (field.kind !== 'embedded') continue
    const type = types.get(field.typeName) ?? { name: field.typeName, fields: field.fields, uses: [] }
    type.uses.push(field)
    types.set(type.name, type)
  }
  return types
})

/** Gives the same object for all the fields that share a type, so that it can be a key of `perGraph`. */
export function embeddedType(graph: Graph, { typeName }: EmbeddedField): EmbeddedType {
  const type = embeddedTypes(graph).get(typeName)
  if (!type) throw new Error(`No exposed field has the embedded type ${typeName}.`)
  return type
}

/** The exposed fields of an embedded type that pass the test in at least one of its uses. */
export const embeddedFieldsWhere = (type: EmbeddedType, test: (field: ScalarField) => boolean): ScalarField[] =>
  exposedFields(type).filter(({ name }) =>
    type.uses.some(({ fields }) => {
      const field = fields.get(name)
      return field !== undefined && test(field)
    }),
  )

/** What `_as` can name in a filter or an order: as in a fragment, any other type that some of the rows have. */
export const overlappingTypes = perGraph((_, type: ApiType): ApiType[] =>
  [...new Set(type.leaves.flatMap((leaf) => [leaf, ...leaf.supertypes]))].filter(
    (other) => other !== type && other.kind !== 'union' && !type.supertypes.includes(other) && isExposed(other),
  ),
)

/** What `_as` in an update, or a key, can name: the types whose every row is a row of this one. */
export const narrowerTypes = perGraph((_, type: ApiType): ApiType[] => {
  const candidates = new Set(type.leaves.flatMap((leaf) => [leaf, ...leaf.supertypes]))
  const isNarrower = (other: ApiType): boolean =>
    other.supertypes.includes(type) ||
    (type.kind === 'union' && other.leaves.every((leaf) => type.leaves.includes(leaf)))
  return [...candidates].filter(
    (other) => other !== type && other.kind !== 'union' && isNarrower(other) && isExposed(other),
  )
})
