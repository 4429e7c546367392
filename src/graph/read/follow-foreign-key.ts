// A resolver may return a row that is not stored, such as one just deleted. Its foreign keys can still be followed.
import type { GraphQLResolveInfo } from 'graphql'
import { fromPrisma } from '../../db/prisma-values.ts'
import type { Field } from '../../model/types.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import { scalarsOf } from '../../read/output/prisma-properties.ts'
import type { Graph } from '../graph.ts'
import { loadByKeys } from '../load-by-keys.ts'
import type { Parent } from '../parent.ts'

/** The target of a to-one field, by the foreign key on `parent`; null if that leads to no row. */
export async function followForeignKey(
  graph: Graph,
  field: Field | undefined,
  parent: Parent,
  operationContext: OperationContext,
  info: GraphQLResolveInfo,
): Promise<unknown> {
  if (field?.kind !== 'navigation' || field.list) return null
  for (const { hops } of field.routes) {
    const [{ reference, forward, target }] = hops
    const { columns, references, tag } = reference
    if (hops.length > 1 || !forward || (tag && parent[tag.column.name] !== tag.value)) continue
    const scalars = scalarsOf(target).map((scalar) => scalar.field)
    const pairs = columns.flatMap(({ name }, index) => {
      const targetField = scalars.find(({ column }) => column === references[index])
      return targetField && parent[name] != null ? [{ targetField, value: parent[name] }] : []
    })
    if (pairs.length < references.length) continue
    const fields = pairs.map(({ targetField }) => targetField)
    const values = pairs.map(({ targetField, value }) => fromPrisma(targetField.type, value))
    const [row] = await loadByKeys(graph, operationContext, info, [values], () => ({
      kind: 'fields',
      type: target,
      fields,
      values,
    }))
    if (row) return row
  }
  return null
}
