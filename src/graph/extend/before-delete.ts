// A delete returns its row as it was. So the user's fields in its selection are resolved early, while the row exists,
// and the executor gets the saved results when it reaches those fields.
import {
  defaultTypeResolver,
  type FieldNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  getArgumentValues,
  getNullableType,
  isAbstractType,
  isLeafType,
  isListType,
  isObjectType,
  responsePathAsArray,
} from 'graphql'
import { collectSubfields } from 'graphql/execution/collectFields.js'
import type { OperationContext } from '../../read/operation-context.ts'
import { PLANNED } from '../../read/output/object.ts'
import { identityKey } from '../../read/plan/plan.ts'
import type { Context } from '../context.ts'
import type { Graph } from '../graph.ts'
import { isParent } from '../parent.ts'

class EarlyResults {
  /** The `info` of each call that `resolveBeforeDelete` makes, which tells it from the executor's. */
  readonly calls = new Set<GraphQLResolveInfo>()
  readonly byPath = new Map<string, Promise<unknown>>()
}

interface FieldCall {
  readonly field: GraphQLField<unknown, unknown>
  readonly node: FieldNode
  readonly info: GraphQLResolveInfo
}

const pathKey = ({ fieldNodes, path }: GraphQLResolveInfo): string =>
  `${identityKey(fieldNodes)} ${responsePathAsArray(path)}`

/** Runs a user's resolver, unless it has been run early for this path in the response. */
export function resolveOnce(operationContext: OperationContext, info: GraphQLResolveInfo, run: () => unknown): unknown {
  const { calls, byPath } = operationContext.local(EarlyResults)
  if (calls.size === 0) return run()
  if (!calls.has(info)) return byPath.get(pathKey(info)) ?? run()
  const result = (async () => run())()
  byPath.set(pathKey(info), result)
  return result
}

/** `request` may be the `info` of any root field of the operation. Errors are left for the executor to report. */
export async function resolveBeforeDelete(
  graph: Graph,
  row: unknown,
  nodes: readonly FieldNode[],
  context: Context,
  request: GraphQLResolveInfo,
): Promise<unknown> {
  const { schema, fragments, variableValues } = request
  const { calls } = graph.operationContextOf(context, request).local(EarlyResults)

  /** Undefined for `__typename`. */
  function fieldCall(
    parentType: GraphQLObjectType,
    fieldNodes: readonly FieldNode[],
    prev?: GraphQLResolveInfo['path'],
  ): FieldCall | undefined {
    const [node] = fieldNodes
    const field = node && parentType.getFields()[node.name.value]
    if (!field) return undefined
    const path = { prev, key: (node.alias ?? node.name).value, typename: parentType.name }
    const info = { ...request, fieldName: node.name.value, fieldNodes, parentType, returnType: field.type, path }
    return { field, node, info }
  }

  async function visitField(parent: unknown, { field, node, info }: FieldCall): Promise<unknown> {
    if ('heirloom' in field.extensions)
      return isParent(parent) && visit(parent[PLANNED]?.values[info.path.key], field.type, info)
    calls.add(info)
    const args = getArgumentValues(field, node, variableValues)
    return visit(field.resolve?.(parent, args, context, info), field.type, info)
  }

  async function visit(given: unknown, declared: GraphQLOutputType, info: GraphQLResolveInfo): Promise<unknown> {
    const [value, type] = [await given, getNullableType(declared)]
    if (value === null || value === undefined || value instanceof Error || isLeafType(type)) return
    if (isListType(type)) {
      const at = (key: number): GraphQLResolveInfo => ({ ...info, path: { prev: info.path, key, typename: undefined } })
      return Array.isArray(value) && Promise.allSettled(value.map((item, key) => visit(item, type.ofType, at(key))))
    }
    const actual = isAbstractType(type)
      ? schema.getType((await (type.resolveType ?? defaultTypeResolver)(value, context, info, type)) ?? '')
      : type
    if (!isObjectType(actual)) return
    const subfields = [...collectSubfields(schema, fragments, variableValues, actual, info.fieldNodes).values()]
    const children = subfields.flatMap((fieldNodes) => fieldCall(actual, fieldNodes, info.path) ?? [])
    return Promise.allSettled(children.map((child) => visitField(value, child)))
  }

  const root = fieldCall(request.parentType, nodes)
  return root && visit(row, root.field.type, root.info)
}
