// Prisma's filters have three shorthands, and a GraphQL input field can declare only one shape. So each shorthand
// (left) is rewritten to the declared form (right):
//   year: 1990              year: { equals: 1990 }
//   not: { gt: 1990 }       NOT: { gt: 1990 }
//   NOT: [a, b]             NOT: { OR: [a, b] }
import {
  type DocumentNode,
  type GraphQLInputFieldMap,
  type GraphQLSchema,
  type GraphQLType,
  getNamedType,
  isInputObjectType,
  Kind,
  type ObjectFieldNode,
  type OperationDefinitionNode,
  TypeInfo,
  typeFromAST,
  type ValueNode,
  visit,
  visitWithTypeInfo,
} from 'graphql'
import { type InputObject, isInputObject } from '../../sql/filter/arguments.ts'

type Shape = 'object' | 'list' | 'empty list' | 'value' | 'other'

function fieldsOf(type: GraphQLType | null | undefined): GraphQLInputFieldMap {
  const named = getNamedType(type)
  return isInputObjectType(named) ? named.getFields() : Object.create(null)
}

/** Not a Json filter, whose operands may be objects. */
const isValueFilter = ({ notIn, NOT, OR, path }: GraphQLInputFieldMap): boolean => !!notIn && !!NOT && !OR && !path

/** What to do to one field of an input object: rename it, wrap its value in an object with one field, or null it. */
type Rewrite = { readonly kind: 'rename' | 'wrap'; readonly name: string } | { readonly kind: 'null' }

function rewriteFor(fields: GraphQLInputFieldMap, name: string, shape: Shape): Rewrite | undefined {
  if (name === 'not' && isValueFilter(fields)) return shape === 'object' ? { kind: 'rename', name: 'NOT' } : undefined
  if (name === 'NOT' && fields.NOT && fields.OR) {
    // An empty list is no condition, so that a bulk mutation does not take it for "every row".
    if (shape === 'empty list') return { kind: 'null' }
    return shape === 'list' ? { kind: 'wrap', name: 'OR' } : undefined
  }
  return shape === 'value' && isValueFilter(fieldsOf(fields[name]?.type)) ? { kind: 'wrap', name: 'equals' } : undefined
}

/** For a document that is not yet validated. */
export function normalizeFilterLiterals(schema: GraphQLSchema, document: DocumentNode): DocumentNode {
  const variables = new Map<string, Shape>()
  for (const definition of document.definitions) {
    if (definition.kind !== Kind.OPERATION_DEFINITION) continue
    for (const { variable, type } of definition.variableDefinitions ?? []) {
      const shape = isInputObjectType(getNamedType(typeFromAST(schema, type))) ? 'object' : 'value'
      // Where operations declare one name in two ways, its uses stay as they are.
      variables.set(variable.name.value, (variables.get(variable.name.value) ?? shape) === shape ? shape : 'other')
    }
  }
  const shapeOf = (value: ValueNode): Shape => {
    if (value.kind === Kind.VARIABLE) return variables.get(value.name.value) ?? 'other'
    if (value.kind === Kind.OBJECT) return 'object'
    if (value.kind === Kind.LIST) return value.values.length > 0 ? 'list' : 'empty list'
    return value.kind === Kind.NULL ? 'other' : 'value'
  }
  const entry = (name: string, value: ValueNode): ObjectFieldNode => ({
    kind: Kind.OBJECT_FIELD,
    name: { kind: Kind.NAME, value: name },
    value,
    loc: value.loc,
  })
  const typeInfo = new TypeInfo(schema)
  const visitor = visitWithTypeInfo(typeInfo, {
    ObjectField({ name: { value: name }, value }) {
      const rewrite = rewriteFor(fieldsOf(typeInfo.getParentInputType()), name, shapeOf(value))
      if (!rewrite) return undefined
      if (rewrite.kind === 'rename') return entry(rewrite.name, value)
      if (rewrite.kind === 'null') return entry(name, { kind: Kind.NULL })
      return entry(name, { kind: Kind.OBJECT, fields: [entry(rewrite.name, value)], loc: value.loc })
    },
  })
  return visit(document, visitor)
}

/** For variables that failed coercion. Undefined if there is nothing in them to rewrite. */
export function normalizeFilterVariables(
  schema: GraphQLSchema,
  operation: OperationDefinitionNode,
  variables: InputObject,
): InputObject | undefined {
  let changed = false
  const shapeOf = (value: unknown): Shape => {
    if (Array.isArray(value)) return value.length > 0 ? 'list' : 'empty list'
    return value == null ? 'other' : isInputObject(value) && !(value instanceof Date) ? 'object' : 'value'
  }

  function normalize(input: unknown, type: GraphQLType | undefined): unknown {
    if (!isInputObjectType(getNamedType(type))) return input
    if (Array.isArray(input)) return input.map((item) => normalize(item, type))
    if (!isInputObject(input)) return input
    const fields = fieldsOf(type)
    const entries = Object.entries(input).map(([name, value]) => {
      const rewrite = rewriteFor(fields, name, shapeOf(value))
      // Renaming must not overwrite a condition.
      if (!rewrite || (rewrite.kind === 'rename' && rewrite.name in input))
        return [name, normalize(value, fields[name]?.type)]
      changed = true
      if (rewrite.kind === 'rename') return [rewrite.name, normalize(value, type)]
      return [name, rewrite.kind === 'wrap' ? normalize({ [rewrite.name]: value }, fields[name]?.type) : null]
    })
    // Where a field named `constructor` or the like is left out, graphql-js finds the object's inherited one.
    changed ||= Object.keys(fields).some((name) => name in input && !Object.hasOwn(input, name))
    return Object.setPrototypeOf(Object.fromEntries(entries), null)
  }

  const entries = (operation.variableDefinitions ?? [])
    .filter(({ variable }) => Object.hasOwn(variables, variable.name.value))
    .map(({ variable: { name }, type }) => [name.value, normalize(variables[name.value], typeFromAST(schema, type))])
  return changed ? Object.fromEntries(entries) : undefined
}
