// Pothos keeps some two kilobytes for each field, and most of a large schema's are not fields of rows: they are inputs,
// arguments, root fields and the parts of connections. Those go straight onto the types that Pothos has built.
import {
  assertInputObjectType,
  assertInputType,
  assertInterfaceType,
  assertNamedType,
  assertObjectType,
  assertOutputType,
  type GraphQLArgument,
  GraphQLList,
  type GraphQLNamedType,
  GraphQLNonNull,
  type GraphQLNullableType,
  type GraphQLSchema,
  type GraphQLType,
  isObjectType,
} from 'graphql'
import type { RootType } from './names.ts'
import {
  definedEntries,
  type GraphBuilder,
  type InputRef,
  type InputSpecs,
  type OutputRef,
  type OutputSpecs,
} from './specs.ts'

const NO_EXTENSIONS = Object.freeze(Object.create(null))

export class FieldInstaller {
  // Fields share their wrapper types, which also saves memory.
  private readonly lists = new Map<GraphQLType, GraphQLList<GraphQLType>>()
  private readonly nonNulls = new Map<GraphQLNullableType, GraphQLType>()

  constructor(
    private readonly builder: GraphBuilder,
    private readonly schema: GraphQLSchema,
  ) {}

  fillInput(ref: InputRef, specs: InputSpecs): void {
    const fields = assertInputObjectType(this.named(ref)).getFields()
    for (const field of this.inputs(specs)) fields[field.name] = field
  }

  /** The generated fields go before any that the user's `extend` has added. */
  fillObject(ref: OutputRef | RootType, specs: OutputSpecs): void {
    const type = assertObjectType(this.named(ref))
    const fields = type.getFields()
    const added = Object.values(fields)
    for (const { name } of added) delete fields[name]
    for (const [name, spec] of definedEntries(specs)) {
      fields[name] = {
        name,
        description: spec.description,
        type: assertOutputType(this.wrapped(spec.type, spec.list, !spec.nullable, !spec.nullableItems)),
        args: this.inputs(spec.args ?? {}),
        resolve: spec.resolve,
        subscribe: spec.subscribe,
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
    const type = this.named(ref)
    const fields = (isObjectType(type) ? type : assertInterfaceType(type)).getFields()
    for (const [name, { args }] of definedEntries(specs)) {
      const field = fields[name]
      if (field && args) field.args = this.inputs(args)
    }
  }

  private inputs(specs: InputSpecs): GraphQLArgument[] {
    return definedEntries(specs).map(([name, { type, list, required = false, description, deprecated }]) => ({
      name,
      description,
      type: assertInputType(this.wrapped(type, list, required, true)),
      defaultValue: undefined,
      // GraphQL forbids deprecating what a client cannot leave out.
      deprecationReason: required ? undefined : deprecated,
      extensions: NO_EXTENSIONS,
      astNode: undefined,
    }))
  }

  private named(ref: InputRef | OutputRef | RootType): GraphQLNamedType {
    const name = typeof ref === 'string' ? ref : this.builder.configStore.getTypeConfig(ref).name
    return assertNamedType(this.schema.getType(name))
  }

  private wrapped(
    ref: InputRef | OutputRef,
    list: boolean | undefined,
    required: boolean,
    requiredItems: boolean,
  ): GraphQLType {
    const named = this.named(ref)
    const type = list ? this.listOf(requiredItems ? this.nonNull(named) : named) : named
    return required ? this.nonNull(type) : type
  }

  private listOf(type: GraphQLType): GraphQLList<GraphQLType> {
    const list = this.lists.get(type) ?? new GraphQLList(type)
    this.lists.set(type, list)
    return list
  }

  private nonNull(type: GraphQLNullableType): GraphQLType {
    const nonNull = this.nonNulls.get(type) ?? new GraphQLNonNull(type)
    this.nonNulls.set(type, nonNull)
    return nonNull
  }
}
