import {
  type GraphQLSchema,
  type GraphQLType,
  getNamedType,
  isInputObjectType,
  isScalarType,
  isSpecifiedScalarType,
  type OperationDefinitionNode,
  typeFromAST,
} from 'graphql'
import { ExactNumber } from '../../db/json.ts'
import { inputTooDeep, type Limits } from '../limits/limits.ts'

export type Variables = Readonly<Record<string, unknown>>

/** Refuses variables that are nested too deeply, and converts exact numbers for graphql-js's own scalars. */
export function prepareVariables(
  schema: GraphQLSchema,
  operation: OperationDefinitionNode,
  variables: Variables,
  limits: Limits,
): Variables {
  if (!holdsExactNumber(variables, 0, limits)) return variables
  const entries = (operation.variableDefinitions ?? [])
    .filter(({ variable }) => Object.hasOwn(variables, variable.name.value))
    .map(({ variable: { name }, type }) => [
      name.value,
      convertExactNumbers(variables[name.value], typeFromAST(schema, type)),
    ])
  return Object.fromEntries(entries)
}

/** `depth` counts objects, and lists that are directly inside a list. */
function holdsExactNumber(container: object, depth: number, limits: Limits): boolean {
  if (depth > limits.inputDepth) throw inputTooDeep(limits)
  const isList = Array.isArray(container)
  let found = false
  for (const value of isList ? container : Object.values(container)) {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue
    const inner = Array.isArray(value) && !isList ? depth : depth + 1
    if (value instanceof ExactNumber || holdsExactNumber(value, inner, limits)) found = true
  }
  return found
}

/** Only a custom scalar can parse an `ExactNumber`. */
function convertExactNumbers(value: unknown, type: GraphQLType | undefined): unknown {
  const named = getNamedType(type)
  if (typeof value !== 'object' || value === null || (isScalarType(named) && !isSpecifiedScalarType(named)))
    return value
  if (value instanceof ExactNumber) {
    return named?.name === 'ID' && /^-?\d+$/.test(value.text) ? value.text : Number(value.text)
  }
  if (Array.isArray(value)) return value.map((item) => convertExactNumbers(item, named))
  if (!isInputObjectType(named)) return value
  const fields = named.getFields()
  const entries = Object.entries(value).map(([name, item]) => [name, convertExactNumbers(item, fields[name]?.type)])
  return Object.setPrototypeOf(Object.fromEntries(entries), null)
}
