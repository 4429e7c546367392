// Pothos keeps some two kilobytes for each field, and most of a large schema's are not fields of rows: they are inputs,
// arguments, root fields and the parts of connections. Those go straight onto the types that Pothos has built.
import {
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLInputObjectType,
  type GraphQLInputType,
  GraphQLList,
  GraphQLNonNull,
  type GraphQLNullableType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
} from 'graphql'
import type { RootType } from './names.ts'
import { type GraphBuilder, given, type InputRef, type InputSpecs, type OutputRef, type OutputSpecs } from './specs.ts'

type Field = GraphQLField<unknown, unknown>

const NO_EXTENSIONS = Object.freeze(Object.create(null))

export class PlainFields {
  private readonly lists = new Map<unknown, GraphQLList<GraphQLInputType>>()
  private readonly nonNulls = new Map<unknown, GraphQLNonNull<GraphQLNullableType>>()

  constructor(
    private readonly builder: GraphBuilder,
    private readonly schema: GraphQLSchema,
  ) {}

  fillInput(ref: InputRef, specs: InputSpecs): void {
    const fields = (this.named(ref) as GraphQLInputObjectType).getFields()
    for (const field of this.inputs(specs)) fields[field.name] = field
  }

  /** Before the fields that an extension has given it. */
  fillObject(ref: OutputRef | RootType, specs: OutputSpecs): void {
    const type = this.named(ref) as GraphQLObjectType
    const fields = type.getFields()
    const added = Object.values(fields)
    for (const { name } of added) delete fields[name]
    for (const [name, spec] of given(specs)) {
      fields[name] = {
        name,
        description: spec.description,
        type: this.wrapped(spec.type, spec.list, !spec.nullable, !spec.nullableItems) as GraphQLOutputType,
        args: this.inputs(spec.args ?? {}),
        resolve: spec.resolve as Field['resolve'],
        subscribe: spec.subscribe as Field['subscribe'],
        deprecationReason: spec.deprecated,
        extensions: { heirloom: spec.generated },
        astNode: undefined,
      }
    }
    for (const field of added) {
      if (field.name in fields) throw new Error(`Duplicate field ${field.name} on ${type.name}`)
      fields[field.name] = field
    }
  }

  fillArguments(ref: OutputRef, specs: OutputSpecs): void {
    const fields = (this.named(ref) as GraphQLObjectType).getFields()
    for (const [name, { args }] of given(specs)) if (args) (fields[name] as Field).args = this.inputs(args)
  }

  private inputs(specs: InputSpecs): GraphQLArgument[] {
    return given(specs).map(([name, { type, list, required = false, description, deprecated }]) => ({
      name,
      description,
      type: this.wrapped(type, list, required, true) as GraphQLInputType,
      defaultValue: undefined,
      // GraphQL forbids deprecating what a client cannot leave out.
      deprecationReason: required ? undefined : deprecated,
      extensions: NO_EXTENSIONS,
      astNode: undefined,
    }))
  }

  private named(ref: InputRef | OutputRef | RootType): unknown {
    return this.schema.getType(typeof ref === 'string' ? ref : this.builder.configStore.getTypeConfig(ref).name)
  }

  private wrapped(ref: InputRef | OutputRef, list: boolean | undefined, required: boolean, items: boolean): unknown {
    let type = this.named(ref)
    if (list) type = shared(this.lists, items ? this.nonNull(type) : type, GraphQLList)
    return required ? this.nonNull(type) : type
  }

  private nonNull(type: unknown): unknown {
    return shared(this.nonNulls, type, GraphQLNonNull)
  }
}

function shared<Wrapper>(made: Map<unknown, Wrapper>, type: unknown, Kind: new (type: never) => Wrapper): Wrapper {
  const wrapper = made.get(type) ?? new Kind(type as never)
  made.set(type, wrapper)
  return wrapper
}
