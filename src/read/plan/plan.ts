import {
  type FieldNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
  getArgumentValues,
  getNamedType,
} from 'graphql'
import { collectSubfields } from 'graphql/execution/collectFields.js'
import type { Entity, Model } from '../../model/types.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import type { NodeIds } from '../node-id.ts'
import type { Fragments } from './variables.ts'

export interface PlanOptions {
  readonly model: Model
  readonly prefix: string
  readonly nodeIds: NodeIds
  readonly schema: GraphQLSchema
  readonly fragments: Fragments
  /** With slots in place of values. */
  readonly variables: InputObject
  /** It builds the response itself. Otherwise it builds objects for resolvers, and a GraphQL executor walks those. */
  readonly direct: boolean
}

/** One field of one object type, with every place in the document that asks for it under that key. */
export interface Selected {
  readonly key: string
  readonly name: string
  readonly nodes: readonly FieldNode[]
  /** Absent for `__typename`. */
  readonly definition: GraphQLField<unknown, unknown> | undefined
}

const ids = new WeakMap<object, number>()
let lastId = 0

/** A cache key for those very objects. */
export function identify(objects: readonly object[]): string {
  let key = ''
  for (const object of objects) {
    if (!ids.has(object)) ids.set(object, ++lastId)
    key += `${ids.get(object)} `
  }
  return key
}

export function toSelected(type: GraphQLObjectType, fields: ReadonlyMap<string, readonly FieldNode[]>): Selected[] {
  return [...fields].map(([key, nodes]) => {
    const name = (nodes[0] as FieldNode).name.value
    return { key, name, nodes, definition: type.getFields()[name] }
  })
}

export const objectTypeOf = ({ definition }: Selected): GraphQLObjectType =>
  getNamedType(definition?.type) as GraphQLObjectType

/** An operation, or a part of one, for one shape of its variables. Its fetches compile when they first run. */
export class Plan {
  private readonly made = new Map<string, unknown>()

  constructor(readonly options: PlanOptions) {}

  objectType(leaf: Entity): GraphQLObjectType {
    return this.options.schema.getType(this.options.prefix + leaf.name) as GraphQLObjectType
  }

  subfields(type: GraphQLObjectType, nodes: readonly FieldNode[]): Selected[] {
    const { schema, fragments, variables } = this.options
    return toSelected(type, collectSubfields(schema, fragments, variables, type, nodes))
  }

  args({ definition, nodes }: Selected): InputObject {
    return definition ? getArgumentValues(definition, nodes[0] as FieldNode, this.options.variables) : {}
  }

  memo<T>(key: string, make: () => T): T {
    if (!this.made.has(key)) this.made.set(key, make())
    return this.made.get(key) as T
  }
}
