import type { InterfaceRef, ObjectRef } from '@pothos/core'
import type { FieldNode, GraphQLResolveInfo, GraphQLSchema } from 'graphql'
import type { ApiType, Model } from '../model/types.ts'
import type { Reader } from '../read/reader.ts'
import type { OperationContextOf } from './context.ts'
import type { Names, RootType } from './names.ts'
import { PlainFields } from './plain-fields.ts'
import {
  type GraphBuilder,
  type InputRef,
  type InputSpecs,
  type OutputRef,
  type OutputSpec,
  type OutputSpecs,
  outputFields,
  type Types,
} from './specs.ts'

/** Adds its own types and fields to a graph. */
export type GraphModule = (graph: Graph) => void

/** Adds to what is generated for each type of the model. */
export interface Addition {
  fields(graph: Graph, type: ApiType): OutputSpecs
  lookup(graph: Graph, type: ApiType, spec: OutputSpec): OutputSpec
}

export type EnumValues = Record<string, { value: string; description?: string; deprecationReason?: string }>

export interface GraphParts {
  readonly model: Model
  readonly builder: GraphBuilder
  readonly names: Names
  readonly reader: Reader
  readonly operationContextOf: OperationContextOf
  readonly additions: readonly Addition[]
}

/** Makes one thing for each graph and key, when it is first asked for, so that only types in use exist. */
export function perGraph<Key, Made>(make: (graph: Graph, key: Key) => Made): (graph: Graph, key: Key) => Made {
  const graphs = new WeakMap<Graph, Map<Key, Made>>()
  return (graph, key) => {
    const made = graphs.get(graph) ?? new Map<Key, Made>()
    graphs.set(graph, made)
    if (!made.has(key)) made.set(key, make(graph, key))
    return made.get(key) as Made
  }
}

/** A schema in the making. Names given to it are final: take them from `names`. */
export class Graph {
  /** Given a delete's result while the row is still there. */
  beforeDelete?: (
    row: unknown,
    nodes: readonly FieldNode[],
    context: unknown,
    info: GraphQLResolveInfo,
  ) => Promise<unknown>
  readonly model: Model
  readonly builder: GraphBuilder
  readonly names: Names
  readonly reader: Reader
  readonly operationContextOf: OperationContextOf
  readonly additions: readonly Addition[]
  private readonly fills: ((plain: PlainFields) => void)[] = []
  private readonly finishers: ((schema: GraphQLSchema) => GraphQLSchema)[] = []
  private readonly pending: (() => void)[] = []
  private readonly roots = new Map<RootType, OutputSpecs>()

  constructor(parts: GraphParts) {
    this.model = parts.model
    this.builder = parts.builder
    this.names = parts.names
    this.reader = parts.reader
    this.operationContextOf = parts.operationContextOf
    this.additions = parts.additions
  }

  /** Types refer to each other in circles, so their fields are made in a queue and not by recursion. */
  later(work: () => void): void {
    this.pending.push(work)
  }

  /** For what Pothos cannot say. `change` gets the built schema. */
  finish(change: (schema: GraphQLSchema) => GraphQLSchema): void {
    this.finishers.push(change)
  }

  toSchema(): GraphQLSchema {
    // Unsorted, fields stay in the order that the user wrote them in.
    const built = this.builder.toSchema({ sortSchema: false })
    const plain = new PlainFields(this.builder, built)
    for (const fill of this.fills.splice(0)) fill(plain)
    this.roots.clear()
    return this.finishers.reduce((schema, change) => change(schema), built)
  }

  flush(): void {
    for (const work of this.pending) work()
    this.pending.length = 0
  }

  object(name: string, description: string | undefined, fields: () => OutputSpecs): ObjectRef<Types, unknown> {
    const ref = this.builder.objectRef<unknown>(name)
    this.builder.objectType(ref, { description })
    this.later(() => {
      const specs = fields()
      this.fills.push((plain) => plain.fillObject(ref, specs))
    })
    return ref
  }

  addFields(ref: ObjectRef<Types, unknown> | InterfaceRef<Types, unknown>, fields: () => OutputSpecs): void {
    this.later(() => {
      const specs = fields()
      if (ref.kind === 'Object') this.builder.objectFields(ref, (t) => outputFields(t, specs))
      else this.builder.interfaceFields(ref, (t) => outputFields(t, specs))
      this.fills.push((plain) => plain.fillArguments(ref, specs))
    })
  }

  input(name: string, description: string | undefined, fields: () => InputSpecs): InputRef {
    const ref = this.builder.inputRef<object>(name)
    this.later(() => {
      const specs = fields()
      const filled = Object.values(specs).some(Boolean)
        ? specs
        : { _: { type: 'Boolean', description: 'Has no effect.' } as const }
      ref.implement({ description, fields: () => ({}) })
      this.fills.push((plain) => plain.fillInput(ref, filled))
    })
    return ref
  }

  enum(
    name: string,
    description: string | undefined,
    values: EnumValues,
    extensions?: { heirloom: 'stored' },
  ): InputRef & OutputRef {
    return this.builder.enumType(name, { description, values, extensions })
  }

  /** Makes sure that the root type exists, which it must not while it has no field. */
  declareRoot(type: RootType): OutputSpecs {
    const known = this.roots.get(type)
    if (known) return known
    const specs: OutputSpecs = {}
    this.roots.set(type, specs)
    this.fills.push((plain) => plain.fillObject(type, specs))
    if (type === 'Query') this.builder.queryType({})
    else if (type === 'Mutation') this.builder.mutationType({})
    else this.builder.subscriptionType({})
    return specs
  }

  addRoot(type: RootType, name: string, spec: OutputSpec): void {
    this.declareRoot(type)[name] = spec
  }
}
