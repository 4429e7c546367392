// A delete gives its row as it was. So the user's fields in its selection are resolved before the row goes, and the
// executor, which comes to them afterwards, finds their results.
import {
  defaultTypeResolver,
  type FieldNode,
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
import { identify } from '../../read/plan/plan.ts'
import type { Parent } from '../read/resolvers.ts'

const early = new WeakSet<GraphQLResolveInfo>()
const results = new WeakMap<OperationContext, Map<string, unknown>>()

const placeOf = ({ fieldNodes, path }: GraphQLResolveInfo): string =>
  `${identify(fieldNodes)} ${responsePathAsArray(path)}`

/** Runs a user's resolver, unless it has been run ahead for this place in the response. */
export function once(operationContext: OperationContext, info: GraphQLResolveInfo, run: () => unknown): unknown {
  const known = results.get(operationContext)
  if (!early.has(info)) return known?.get(placeOf(info)) ?? run()
  const result = (async () => run())()
  results.set(operationContext, (known ?? new Map()).set(placeOf(info), result))
  return result
}

/** `request` is of any field of the same operation. Errors are left for the executor to meet. */
export function resolveAhead(
  row: unknown,
  nodes: readonly FieldNode[],
  context: unknown,
  request: GraphQLResolveInfo,
): Promise<unknown> {
  const { schema, fragments, variableValues } = request
  const infoOf = (
    parentType: GraphQLObjectType,
    fieldNodes: readonly FieldNode[],
    prev?: GraphQLResolveInfo['path'],
  ): GraphQLResolveInfo => {
    const { name, alias = name } = fieldNodes[0] as FieldNode
    const returnType = parentType.getFields()[name.value]?.type as GraphQLOutputType
    const path = { prev, key: alias.value, typename: parentType.name }
    return { ...request, fieldName: name.value, fieldNodes, parentType, returnType, path }
  }

  async function visitField(parent: Parent, info: GraphQLResolveInfo): Promise<unknown> {
    const field = info.parentType.getFields()[info.fieldName]
    if (!field) return
    if ('heirloom' in field.extensions) return visit(parent[PLANNED]?.values[info.path.key], field.type, info)
    early.add(info)
    const args = getArgumentValues(field, info.fieldNodes[0] as FieldNode, variableValues)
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
    const fields = [...collectSubfields(schema, fragments, variableValues, actual, info.fieldNodes).values()]
    return Promise.allSettled(fields.map((each) => visitField(value as Parent, infoOf(actual, each, info.path))))
  }

  const root = infoOf(request.parentType, nodes)
  return visit(row, root.returnType, root)
}
