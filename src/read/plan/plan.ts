import {
  assertObjectType,
  type FieldNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
  getArgumentValues,
  getNamedType,
} from 'graphql'
import { collectSubfields } from 'graphql/execution/collectFields.js'
import type { Entity, Model } from '../../model/types.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import { type GeneratedField, generatedFieldOf } from '../generated-field.ts'
import type { NodeIds } from '../node-id.ts'
import type { Fetch } from './run.ts'
import type { Fragments } from './variables.ts'

export interface PlanOptions {
  readonly model: Model
  readonly prefix: string
  readonly nodeIds: NodeIds
  /** Passed in because it recurses: a fetch compiles its selection, whose lists need fetches of their own. */
  readonly createFetch: (plan: Plan, selected: SelectedField, generated: GeneratedField) => Fetch
  readonly schema: GraphQLSchema
  readonly fragments: Fragments
  /** With slots in place of values. */
  readonly variables: InputObject
  /** A direct plan builds the response itself. Any other builds objects for resolvers, which a GraphQL executor walks. */
  readonly direct: boolean
}

/** One field of one object type, with every node of the document that asks for it under that key. */
export interface SelectedField {
  readonly key: string
  readonly name: string
  readonly nodes: readonly FieldNode[]
  /** Absent for `__typename`. */
  readonly definition: GraphQLField<unknown, unknown> | undefined
}

const ids = new WeakMap<object, number>()
let lastId = 0

/** A cache key from the identity of objects that outlive a request: parts of the model, the schema or a document. */
export function identityKey(objects: readonly object[]): string {
  let key = ''
  for (const object of objects) {
    if (!ids.has(object)) ids.set(object, ++lastId)
    key += `${ids.get(object)} `
  }
  return key
}

export function selectedField(type: GraphQLObjectType, key: string, nodes: readonly FieldNode[]): SelectedField {
  const name = itemAt(nodes, 0).name.value
  return { key, name, nodes, definition: type.getFields()[name] }
}

export const toSelected = (
  type: GraphQLObjectType,
  fields: ReadonlyMap<string, readonly FieldNode[]>,
): SelectedField[] => [...fields].map(([key, nodes]) => selectedField(type, key, nodes))

export const objectTypeOf = ({ definition }: SelectedField): GraphQLObjectType =>
  assertObjectType(getNamedType(definition?.type))

/** An operation, or a part of one, for one shape of its variables. Its fetches compile when they first run. */
export class Plan {
  private readonly memos = new Map<string, unknown>()

  constructor(readonly options: PlanOptions) {}

  objectType(leaf: Entity): GraphQLObjectType {
    return assertObjectType(this.options.schema.getType(this.options.prefix + leaf.name))
  }

  subfields(type: GraphQLObjectType, nodes: readonly FieldNode[]): SelectedField[] {
    const { schema, fragments, variables } = this.options
    return toSelected(type, collectSubfields(schema, fragments, variables, type, nodes))
  }

  args({ definition, nodes }: SelectedField): InputObject {
    return definition ? getArgumentValues(definition, itemAt(nodes, 0), this.options.variables) : {}
  }

  /** Every type of a hierarchy that selects the same list shares one fetch, and so one statement. */
  fetchFor(selected: SelectedField): Fetch {
    const generated = selected.definition && generatedFieldOf(selected.definition)
    if (!generated) throw new Error(`"${selected.name}" is not a generated field.`)
    const key = identityKey([...('of' in generated ? [generated.of] : []), ...selected.nodes])
    return this.memo(key, () => this.options.createFetch(this, selected, generated))
  }

  memo<T>(key: string, make: () => T): T {
    if (!this.memos.has(key)) this.memos.set(key, make())
    return this.memos.get(key) as T
  }
}
