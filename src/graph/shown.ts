// Which parts of the model the API shows.

import { groupBy } from '../model/collections.ts'
import type { ApiType, Field, ScalarField } from '../model/types.ts'
import { type Graph, perGraph } from './graph.ts'

/** Its rows have node ids, and so lookups and cursors. */
export const isKeyed = (type: ApiType): boolean => type.members.every((member) => member.identity.length > 0)

/** GraphQL has no type without fields. */
export function isShown(type: ApiType): boolean {
  if (type.hidden || !type.leaves.some((leaf) => !leaf.hidden)) return false
  return (
    type.kind === 'union' ||
    isKeyed(type) ||
    [...type.fields.values()].some((field) => field.kind !== 'navigation' && isFieldShown(field))
  )
}

export function isFieldShown(field: Field): boolean {
  if (field.hidden) return false
  if (field.kind === 'embedded') return [...field.fields.values()].some(isFieldShown)
  return field.kind === 'scalar' || field.values !== undefined || isShown(field.target)
}

export const shownFields = <F extends Field>(holder: { readonly fields: ReadonlyMap<string, F> }): F[] =>
  [...holder.fields.values()].filter(isFieldShown)

/** Something with fields: a type of the model, or the type of an embedded object. */
export interface Holder {
  readonly name: string
  readonly fields: ReadonlyMap<string, Field>
}

const embedsByType = perGraph((graph, _: null) => {
  const fields = new Set(graph.model.entities.flatMap((entity) => shownFields(entity)))
  return groupBy(
    [...fields].filter((field) => field.kind === 'embedded'),
    ({ typeName }) => typeName,
  )
})

const embeddedHolders = perGraph(
  (graph, _: null) =>
    new Map([...embedsByType(graph, null)].map(([name, [first]]) => [name, { name, fields: first?.fields }])),
)

/** The parts of an embedded type that pass the test in any of the embeds that share it. */
export const partsWhere = (graph: Graph, holder: Holder, test: (part: ScalarField) => boolean): Field[] =>
  shownFields(holder).filter(({ name }) =>
    embedsByType(graph, null)
      .get(holder.name)
      ?.some(({ fields }) => test(fields.get(name) as ScalarField)),
  )

/** One object for all the embeds that share a type. */
export const embeddedHolder = (graph: Graph, typeName: string): Holder =>
  embeddedHolders(graph, null).get(typeName) as Holder

/** The types that `_as` can name on a type: those whose every row is one of its rows. */
export const narrowerTypes = perGraph((_, type: ApiType): ApiType[] => {
  const candidates = new Set(type.leaves.flatMap((leaf) => [leaf, ...leaf.supertypes]))
  const isNarrower = (other: ApiType): boolean =>
    other.supertypes.includes(type) ||
    (type.kind === 'union' && other.leaves.every((leaf) => type.leaves.includes(leaf)))
  return [...candidates].filter(
    (other) => other !== type && other.kind !== 'union' && isNarrower(other) && isShown(other),
  )
})

export const specsByName = <T extends { readonly name: string }, R>(
  items: readonly T[],
  make: (item: T) => R,
): Record<string, R> => Object.fromEntries(items.map((item) => [item.name, make(item)]))
