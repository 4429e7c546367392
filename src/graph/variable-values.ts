// Coerces an operation's variables with functions that are made once for each type. graphql-js looks at the type again
// for every value, which is the largest single cost of a bulk write.

import {
  assertInputType,
  type GraphQLInputObjectType,
  type GraphQLInputType,
  type GraphQLSchema,
  getVariableValues,
  isInputObjectType,
  isListType,
  isNonNullType,
  type OperationDefinitionNode,
  typeFromAST,
} from 'graphql'

type Values = Record<string, unknown>

/** Throws for a value that is wrong or unusual. */
type Coerce = (value: unknown) => unknown

/** Gives undefined if some variable is invalid. */
export type CoerceVariables = (given: Readonly<Values>) => Values | undefined

const UNUSUAL = Symbol('unusual')

const isRecord = (value: unknown): value is Values =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** Anything unusual is left to graphql-js, so the two never differ. */
export function compileVariables(schema: GraphQLSchema, operation: OperationDefinitionNode): CoerceVariables {
  const definitions = operation.variableDefinitions ?? []
  const variables = definitions.map(({ variable, type: node, defaultValue }) => {
    const type = assertInputType(typeFromAST(schema, node))
    return { name: variable.name.value, coerce: coercerOf(type), isOptional: !defaultValue && !isNonNullType(type) }
  })
  const isPlain = variables.every(({ name }) => !(name in Object.prototype))
  const withLibrary: CoerceVariables = (given) =>
    getVariableValues(schema, definitions, given, { maxErrors: 1 }).coerced
  if (!isPlain) return withLibrary
  return (given) => {
    try {
      const values: Values = {}
      for (const { name, coerce, isOptional } of variables) {
        if (Object.hasOwn(given, name)) values[name] = coerce(given[name])
        else if (!isOptional) throw UNUSUAL
      }
      return values
    } catch {
      return withLibrary(given)
    }
  }
}

function coercerOf(type: GraphQLInputType): Coerce {
  const coerce = presentCoercerOf(type)
  const isRequired = isNonNullType(type)
  return (value) => {
    if (value !== null && value !== undefined) return coerce(value)
    if (isRequired) throw UNUSUAL
    return null
  }
}

function presentCoercerOf(type: GraphQLInputType): Coerce {
  if (isNonNullType(type)) return presentCoercerOf(type.ofType)
  if (isInputObjectType(type)) return objectCoercerOf(type)
  if (isListType(type)) {
    const coerceItem = coercerOf(type.ofType)
    return (value) => {
      if (Array.isArray(value)) return Array.from(value, (item) => coerceItem(item))
      if (isRecord(value) && Symbol.iterator in value) throw UNUSUAL
      return [coerceItem(value)]
    }
  }
  return (value) => {
    const parsed = type.parseValue(value)
    if (parsed === undefined) throw UNUSUAL
    return parsed
  }
}

const objectCoercers = new WeakMap<GraphQLInputObjectType, Coerce>()

/** Its fields are compiled on first use, since input types refer to each other. */
function objectCoercerOf(type: GraphQLInputObjectType): Coerce {
  let compiled: Coerce | undefined
  const coerce: Coerce =
    objectCoercers.get(type) ??
    ((value) => {
      compiled ??= compileObject(type)
      return compiled(value)
    })
  objectCoercers.set(type, coerce)
  return coerce
}

function compileObject(type: GraphQLInputObjectType): Coerce {
  const fields = Object.values(type.getFields()).map(({ name, type: fieldType, defaultValue }) => ({
    name,
    coerce: coercerOf(fieldType),
    isOptional: defaultValue === undefined && !isNonNullType(fieldType),
  }))
  return (value) => {
    if (!isRecord(value)) throw UNUSUAL
    const coerced: Values = {}
    let count = 0
    for (const { name, coerce, isOptional } of fields) {
      const given = value[name]
      if (given === undefined && isOptional) continue
      if (given === undefined || !Object.hasOwn(value, name) || (given === null && type.isOneOf)) throw UNUSUAL
      coerced[name] = coerce(given)
      count++
    }
    if (count !== Object.keys(value).length || (type.isOneOf && count !== 1)) throw UNUSUAL
    return coerced
  }
}
