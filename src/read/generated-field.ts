import type { GraphQLField } from 'graphql'
import type { ApiType, EmbeddedField, Navigation, ScalarField } from '../model/types.ts'
import type { Plan, SelectedField } from './plan/plan.ts'
import type { Fetch } from './plan/run.ts'

export type FetchFactory = (plan: Plan, selected: SelectedField) => Fetch

/** What a generated GraphQL field reads. The graph puts it in the field's extensions, and plans are made from it. */
export type GeneratedField =
  | { readonly kind: 'scalar'; readonly field: ScalarField }
  | { readonly kind: 'embedded'; readonly field: EmbeddedField }
  | { readonly kind: 'toOne' | 'values'; readonly of: Navigation }
  | { readonly kind: 'list' | 'connection' | 'aggregate'; readonly of: Navigation | ApiType }
  | { readonly kind: 'lookup' | 'groups'; readonly of: ApiType }
  | { readonly kind: 'nodeId' | 'node' | 'nodes' }
  /** A higher layer, such as history, supplies the fetch. On a row, each parent's key is its `NodeAddress`. */
  | { readonly kind: 'supplied'; readonly supply: FetchFactory; readonly onPrimary?: true }
  /** A field of `Mutation`, which reads its result from the rows that it wrote. */
  | { readonly kind: 'mutation' }
  /** A field of a connection, edge, aggregate or group, which is told apart by its name. */
  | { readonly kind: 'part' }

export const generatedFieldOf = (field: GraphQLField<unknown, unknown>): GeneratedField | undefined =>
  field.extensions.heirloom as GeneratedField | undefined
