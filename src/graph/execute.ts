// A query of generated fields alone needs no executor: its plan builds the response, with no resolver or promise per field.
import {
  BREAK,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  type FragmentDefinitionNode,
  type GraphQLSchema,
  getOperationAST,
  getVariableValues,
  isAbstractType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from 'graphql'
import { generatedFieldOf } from '../read/generated-field.ts'
import type { Fragments } from '../read/plan/variables.ts'
import type { Reader } from '../read/reader.ts'
import { type Context, OPERATION_CONTEXT } from './context.ts'

interface Compilable {
  readonly reader: Reader
  /** A plugin that wraps a resolver expects it to be called, so only these may be skipped. */
  readonly resolvers: WeakSet<object>
  /** Null for an operation that needs an executor. */
  readonly operations: WeakMap<OperationDefinitionNode, Fragments | null>
}

const compilable = new WeakMap<GraphQLSchema, Compilable>()

export function enableCompiledExecution(schema: GraphQLSchema, reader: Reader): void {
  const resolvers = new WeakSet<object>()
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type)) continue
    for (const field of Object.values(type.getFields()))
      if (generatedFieldOf(field) && field.resolve) resolvers.add(field.resolve)
  }
  compilable.set(schema, { reader, resolvers, operations: new WeakMap() })
}

/** The fragments that the operation may use, or null if it needs an executor. */
function compilableFragments(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  resolvers: WeakSet<object>,
): Fragments | null {
  const fragments: Record<string, FragmentDefinitionNode> = Object.create(null)
  for (const definition of document.definitions)
    if (definition.kind === Kind.FRAGMENT_DEFINITION) fragments[definition.name.value] = definition
  const typeInfo = new TypeInfo(schema)
  const parts = new Set<OperationDefinitionNode | FragmentDefinitionNode>([operation])
  let generated = true
  const stopUnless = (condition: boolean): typeof BREAK | undefined => {
    generated &&= condition
    return condition ? undefined : BREAK
  }
  const visitor = visitWithTypeInfo(typeInfo, {
    FragmentSpread: ({ name }) => void parts.add(fragments[name.value] ?? operation),
    Directive: ({ name }) => stopUnless(name.value === 'skip' || name.value === 'include'),
    Field({ name }) {
      const parent = typeInfo.getParentType()
      const objects = isAbstractType(parent) ? schema.getPossibleTypes(parent) : parent ? [parent] : []
      return stopUnless(
        name.value === '__typename' ||
          objects.every((type) => resolvers.has(type.getFields()[name.value]?.resolve ?? type)),
      )
    },
  })
  for (const part of parts) if (generated) visit(part, visitor)
  return generated ? fragments : null
}

/** `fallback` is a GraphQL executor, for every other operation. */
export async function compiledExecute<Result>(
  args: ExecutionArgs,
  fallback: (args: ExecutionArgs) => Result | Promise<Result>,
): Promise<ExecutionResult | Result> {
  const { schema, document } = args
  const known = compilable.get(schema)
  const operationContext = (args.contextValue as Context | undefined)?.[OPERATION_CONTEXT]
  const operation = getOperationAST(document, args.operationName)
  if (!known || !operationContext || operation?.operation !== 'query') return fallback(args)

  if (!known.operations.has(operation))
    known.operations.set(operation, compilableFragments(schema, document, operation, known.resolvers))
  const fragments = known.operations.get(operation)
  const variableValues =
    fragments &&
    getVariableValues(schema, operation.variableDefinitions ?? [], args.variableValues ?? {}, { maxErrors: 1 }).coerced
  if (!fragments || !variableValues) return fallback(args)

  return known.reader.executeQuery(operationContext, { schema, operation, fragments, variableValues })
}
