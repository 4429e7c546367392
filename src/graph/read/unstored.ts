// A row that a resolver gave and the database lacks, such as one just deleted, still points at rows that it has.
import type { GraphQLResolveInfo } from 'graphql'
import { fromPrisma } from '../../db/prisma-values.ts'
import type { Field } from '../../model/types.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import { scalarsOf } from '../../read/output/prisma-properties.ts'
import { loadByKeys } from '../by-keys.ts'
import type { Graph } from '../graph.ts'
import type { Parent } from './resolvers.ts'

/** The target of a to-one field, by the foreign key on `parent`; null where that does not tell. */
export async function followGiven(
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
    const fields = references.flatMap((column) => scalars.find((scalar) => scalar.column === column) ?? [])
    if (fields.length < references.length || columns.some(({ name }) => parent[name] == null)) continue
    const values = fields.map(({ type }, place) => fromPrisma(type, parent[columns[place]?.name as string]))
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
