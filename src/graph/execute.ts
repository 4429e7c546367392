// An operation of generated fields alone needs no executor: its plan builds the response, with no resolver or promise per field.

import {
  BREAK,
  type DocumentNode,
  type ExecutionArgs,
  type ExecutionResult,
  type FragmentDefinitionNode,
  type GraphQLSchema,
  isAbstractType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  TypeInfo,
  visit,
  visitWithTypeInfo,
} from 'graphql'
import { generatedFieldOf } from '../read/generated-field.ts'
import type { OperationContext } from '../read/operation-context.ts'
import type { Fragments } from '../read/plan/variables.ts'
import type { Reader } from '../read/reader.ts'
import { type CoerceVariables, compileVariables } from './variable-values.ts'
import { executeGenerated } from './write/execute.ts'
import type { MutationFields } from './write/fields.ts'

interface CompiledOperation {
  readonly fragments: Fragments
  readonly coerceVariables: CoerceVariables
}

interface Compilable {
  readonly reader: Reader
  readonly mutationFields: MutationFields | undefined
  /** A plugin that wraps a resolver expects it to be called, so only these may be skipped. */
  readonly resolvers: WeakSet<object>
  /** Null for an operation that needs an executor. */
  readonly operations: WeakMap<OperationDefinitionNode, CompiledOperation | null>
}

const compilable = new WeakMap<GraphQLSchema, Compilable>()

export function enableCompiledExecution(schema: GraphQLSchema, reader: Reader, mutationFields?: MutationFields): void {
  const resolvers = new WeakSet<object>()
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type)) continue
    for (const field of Object.values(type.getFields()))
      if (generatedFieldOf(field) && field.resolve) resolvers.add(field.resolve)
  }
  compilable.set(schema, { reader, mutationFields, resolvers, operations: new WeakMap() })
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

/**
 * Undefined for an operation that needs a GraphQL executor. `check` may refuse a response, which in a mutation it does
 * before the commit.
 */
export function executeCompiled(
  args: ExecutionArgs,
  operation: OperationDefinitionNode,
  operationContext: OperationContext,
  check: (result: ExecutionResult) => ExecutionResult,
): Promise<ExecutionResult> | undefined {
  const { schema, document } = args
  const known = compilable.get(schema)
  if (!known || operation.operation === 'subscription') return undefined
  if (!known.operations.has(operation)) {
    const fragments = compilableFragments(schema, document, operation, known.resolvers)
    known.operations.set(operation, fragments && { fragments, coerceVariables: compileVariables(schema, operation) })
  }
  const compiled = known.operations.get(operation)
  const variableValues = compiled?.coerceVariables(args.variableValues ?? {})
  if (!compiled || !variableValues) return undefined

  const request = { schema, operation, fragments: compiled.fragments, variableValues }
  if (operation.operation === 'query') return known.reader.executeQuery(operationContext, request).then(check)
  return known.mutationFields && executeGenerated(known.mutationFields, operationContext, request, check)
}
