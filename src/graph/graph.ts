import type { InterfaceRef, ObjectRef } from '@pothos/core'
import type { FieldNode, GraphQLResolveInfo, GraphQLSchema, ValueNode } from 'graphql'
import type { ApiType, Model } from '../model/types.ts'
import type { Reader } from '../read/reader.ts'
import type { Context, OperationContextOf } from './context.ts'
import { FieldInstaller } from './field-installer.ts'
import type { Names, RootType } from './names.ts'
import {
  type GraphBuilder,
  type GraphTypes,
  type InputRef,
  type InputSpecs,
  type OutputRef,
  type OutputSpec,
  type OutputSpecs,
  outputFields,
} from './specs.ts'
import type { MutationFields } from './write/fields.ts'

/** Adds its own types and fields to a graph. */
export type GraphModule = (graph: Graph) => void

/** Adds to what is generated for each type of the model. */
export interface TypeAugmentation {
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
  readonly augmentations: readonly TypeAugmentation[]
}

interface ScalarOptions {
  readonly description?: string
  serialize(value: unknown): unknown
  parseValue(value: unknown): unknown
  parseLiteral(node: ValueNode, variables?: Record<string, unknown> | null): unknown
}

/** Memoizes `make` for each graph and key. A type is made when it is first asked for, so only types in use exist. */
export function perGraph<Key, Value>(make: (graph: Graph, key: Key) => Value): (graph: Graph, key: Key) => Value {
  class Cache extends Map<Key, { readonly value: Value }> {}
  return (graph, key) => {
    const cache = graph.local(Cache)
    const entry = cache.get(key) ?? { value: make(graph, key) }
    cache.set(key, entry)
    return entry.value
  }
}

/** `perGraph` with no key. */
export function oncePerGraph<Value>(make: (graph: Graph) => Value): (graph: Graph) => Value {
  const memoized = perGraph<null, Value>(make)
  return (graph) => memoized(graph, null)
}

/** A schema under construction. It uses names exactly as they are given, so take them from `names`. */
export class Graph {
  /** Called with a delete's result while the row still exists. */
  beforeDelete?: (
    row: unknown,
    nodes: readonly FieldNode[],
    context: Context,
    info: GraphQLResolveInfo,
  ) => Promise<unknown>
  mutationFields?: MutationFields
  readonly model: Model
  readonly builder: GraphBuilder
  readonly names: Names
  readonly reader: Reader
  readonly operationContextOf: OperationContextOf
  readonly augmentations: readonly TypeAugmentation[]
  private readonly locals = new Map<unknown, unknown>()
  /** Each adds fields to a type once Pothos has built it. */
  private readonly installs: ((installer: FieldInstaller) => void)[] = []
  private readonly finishers: ((schema: GraphQLSchema) => GraphQLSchema)[] = []
  private readonly pending: (() => void)[] = []
  private readonly roots = new Map<RootType, OutputSpecs>()

  constructor(parts: GraphParts) {
    this.model = parts.model
    this.builder = parts.builder
    this.names = parts.names
    this.reader = parts.reader
    this.operationContextOf = parts.operationContextOf
    this.augmentations = parts.augmentations
  }

  /** This graph's one instance of the class, made on first use. */
  local<T>(State: new () => T): T {
    const existing = this.locals.get(State)
    if (existing instanceof State) return existing
    const created = new State()
    this.locals.set(State, created)
    return created
  }

  /** Queues work for `flush`. Types refer to each other in cycles, so their fields cannot be made by recursion. */
  defer(work: () => void): void {
    this.pending.push(work)
  }

  /** Registers a change to the built schema, for what Pothos cannot express. */
  finish(change: (schema: GraphQLSchema) => GraphQLSchema): void {
    this.finishers.push(change)
  }

  toSchema(): GraphQLSchema {
    // Not sorted, so that fields stay in the order that the user wrote them in.
    const built = this.builder.toSchema({ sortSchema: false })
    const installer = new FieldInstaller(this.builder, built)
    for (const fill of this.installs.splice(0)) fill(installer)
    this.roots.clear()
    return this.finishers.reduce((schema, change) => change(schema), built)
  }

  flush(): void {
    for (const work of this.pending) work()
    this.pending.length = 0
  }

  object(name: string, description: string | undefined, fields: () => OutputSpecs): ObjectRef<GraphTypes, unknown> {
    const ref = this.builder.objectRef<unknown>(name)
    this.builder.objectType(ref, { description })
    this.defer(() => {
      const specs = fields()
      this.installs.push((installer) => installer.fillObject(ref, specs))
    })
    return ref
  }

  addFields(ref: ObjectRef<GraphTypes, unknown> | InterfaceRef<GraphTypes, unknown>, fields: () => OutputSpecs): void {
    this.defer(() => {
      const specs = fields()
      if (ref.kind === 'Object') this.builder.objectFields(ref, (t) => outputFields(t, specs))
      else this.builder.interfaceFields(ref, (t) => outputFields(t, specs))
      this.installs.push((installer) => installer.fillArguments(ref, specs))
    })
  }

  input(name: string, description: string | undefined, fields: () => InputSpecs): InputRef {
    const ref = this.builder.inputRef<object>(name)
    this.defer(() => {
      const specs = fields()
      // GraphQL has no input type without fields.
      const filled = Object.values(specs).some(Boolean)
        ? specs
        : { _: { type: 'Boolean', description: 'Has no effect.' } as const }
      ref.implement({ description, fields: () => ({}) })
      this.installs.push((installer) => installer.fillInput(ref, filled))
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

  scalar(name: string, options: ScalarOptions): InputRef & OutputRef {
    // Pothos's signature takes only the names that were declared at compile time.
    const define = this.builder.scalarType as (name: string, options: ScalarOptions) => InputRef & OutputRef
    return define.call(this.builder, name, options)
  }

  /** Creates the root type on first use, since GraphQL forbids one with no fields. */
  declareRoot(type: RootType): OutputSpecs {
    const known = this.roots.get(type)
    if (known) return known
    const specs: OutputSpecs = {}
    this.roots.set(type, specs)
    this.installs.push((installer) => installer.fillObject(type, specs))
    if (type === 'Query') this.builder.queryType({})
    else if (type === 'Mutation') this.builder.mutationType({})
    else this.builder.subscriptionType({})
    return specs
  }

  addRoot(type: RootType, name: string, spec: OutputSpec): void {
    this.declareRoot(type)[name] = spec
  }
}
