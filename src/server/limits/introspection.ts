// Introspection is answered in one go and from memory, so what it would build is counted first.
import {
  type DocumentNode,
  type FragmentDefinitionNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  getNamedType,
  isObjectType,
  Kind,
  SchemaMetaFieldDef,
  type SelectionSetNode,
  TypeMetaFieldDef,
} from 'graphql'
import { limitExceeded } from './limits.ts'

/** The usual introspection query takes about 12 values for each field. */
const VALUES_PER_MEMBER = 50
const MIN_ALLOWED_VALUES = 200_000
const ARGUMENTS = { includeDeprecated: true }

/** For a valid document. */
export function checkIntrospection(schema: GraphQLSchema, document: DocumentNode): void {
  if (!/__schema|__type\b/.test(document.loc?.source.body ?? '__schema')) return
  const types = Object.values(schema.getTypeMap())
  const members = types.flatMap((type) => ('getFields' in type ? Object.values(type.getFields()) : []))
  const allowed = Math.max(MIN_ALLOWED_VALUES, VALUES_PER_MEMBER * members.length)
  const fragments = new Map<string, FragmentDefinitionNode>()
  for (const definition of document.definitions) {
    if (definition.kind === Kind.FRAGMENT_DEFINITION) fragments.set(definition.name.value, definition)
  }
  let values = 0

  function count(field: GraphQLField<unknown, unknown>, value: unknown, set: SelectionSetNode | undefined): void {
    if (++values > allowed)
      throw limitExceeded(`The introspection would give more than ${allowed} values. Ask for less.`)
    if (!set || value === null || value === undefined) return
    const type = getNamedType(field.type)
    if (isObjectType(type)) for (const item of Array.isArray(value) ? value : [value]) walk(set, { type, item })
  }

  function walk(set: SelectionSetNode, parent?: { type: GraphQLObjectType; item: unknown }): void {
    for (const node of set.selections) {
      if (node.kind !== Kind.FIELD) {
        const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value)
        if (fragment) walk(fragment.selectionSet, parent)
      } else if (parent) {
        const field = parent.type.getFields()[node.name.value] ?? SchemaMetaFieldDef
        // Introspection's resolvers use nothing else of it.
        const info = { schema } as GraphQLResolveInfo
        count(field, node.selectionSet && field.resolve?.(parent.item, ARGUMENTS, undefined, info), node.selectionSet)
      } else if (node.name.value === '__schema') count(SchemaMetaFieldDef, schema, node.selectionSet)
      else if (node.name.value === '__type') {
        const name = node.arguments?.[0]?.value
        // A variable may name any type.
        count(TypeMetaFieldDef, name?.kind === Kind.STRING ? schema.getType(name.value) : types, node.selectionSet)
      } else if (node.selectionSet) walk(node.selectionSet)
    }
  }

  for (const definition of document.definitions) {
    if (definition.kind === Kind.OPERATION_DEFINITION) walk(definition.selectionSet)
  }
}
