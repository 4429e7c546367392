// Completes the parent of a field that `extend` adds to a model's type. The plan has fetched the row's columns, and
// Prisma Client loads the relations that the field's `select` names.
import { queryFromInfo } from '@pothos/plugin-prisma'
import { getNamedType } from 'graphql'
import type { PrismaClient } from '../../db/prisma/client.ts'
import { delegateName } from '../../db/prisma/client-names.ts'
import { fromPrisma, toPrisma } from '../../db/prisma-values.ts'
import { ApiError } from '../../model/errors.ts'
import type { Entity, Table } from '../../model/types.ts'
import { KEY } from '../../read/output/prisma-properties.ts'
import type { Graph } from '../graph.ts'
import { keyOfParent, keyPropertiesOf } from '../parent.ts'
import { loadParent } from '../read/load-for-parent.ts'
import { batcher } from './batcher.ts'
import type { ResolverCall, UserResolver } from './resolvers.ts'

type Query = { select?: Record<string, unknown>; include?: Record<string, unknown> }
type RelationQuery = Query | boolean | null | undefined
type NestedSelection = (
  query: RelationQuery | ((args: object, context: object) => RelationQuery | Promise<RelationQuery>),
  path?: string[],
  typeName?: string,
) => unknown
type Select =
  Query['select'] | ((args: object, context: object, nested: NestedSelection) => Query | null | Promise<Query | null>)

export interface ComputedField {
  readonly leaf: Entity
  /** The table of the model that the field was declared on. */
  readonly table: Table
  readonly select: Select | false
}

/** SQLite nests the parts of an `OR`, and stops at a depth of 1,000. */
const COMPOUND_KEYS_AT_ONCE = 400

const batch = batcher<readonly unknown[]>()

export function withSelectedParent(graph: Graph, computed: ComputedField, resolve: UserResolver): UserResolver {
  const { leaf, table, select } = computed
  const columns = new Map(leaf.tables.flatMap((each) => each.columns).map((column) => [column.name, column]))
  // A subtype's table may have a column of the same name, and a planned row holds only that one.
  const shadowed = table.columns.filter((column) => columns.get(column.name) !== column && !table.key.includes(column))
  const isFetched = (name: string): boolean => columns.has(name) && !shadowed.some((column) => column.name === name)

  return async (given, call) => {
    const { operationContext, info } = call
    const parent =
      given[KEY] || leaf.table.key.length === 0 ? given : await loadParent(graph, leaf, given, operationContext, info)
    if (!select && shadowed.length === 0) return resolve(parent, call)
    const wanted = [
      ...Object.entries(await selected(select, call)),
      ...shadowed.map(({ name }) => [name, true] as const),
    ]
    const rest = wanted.filter(([name, value]) => value && !isFetched(name))
    if (rest.length === 0) return resolve(parent, call)

    const load = (keys: readonly (readonly unknown[])[]): Promise<unknown[]> =>
      loadRows(call.context.prisma[delegateName(graph.model, table.name)], table, leaf, keys, Object.fromEntries(rest))
    const row = await batch(operationContext, info, keyOfParent(leaf, parent, info), load, table)
    if (row) return resolve({ ...parent, ...row }, call)
    throw new ApiError(
      'NOT_FOUND',
      `This ${leaf.name} no longer exists, or Prisma Client cannot match its key, so "${info.fieldName}" cannot be loaded for it.`,
    )
  }
}

async function selected(select: Select | false, call: ResolverCall): Promise<Record<string, unknown>> {
  if (typeof select !== 'function') return select || {}
  const query = await select(call.args, call.context, nestedSelection(call))
  return { ...query?.include, ...query?.select }
}

/** What Pothos gives a `select` function, which adds the field's own selection to a relation's query. */
function nestedSelection({ args, context, info }: ResolverCall): NestedSelection {
  return (given, path, typeName) => {
    const withSelection = (query: RelationQuery): unknown => {
      const { select, include, ...rest }: Query = typeof query === 'object' ? (query ?? {}) : {}
      const own: object | undefined = select ? { select } : include && { include }
      const hasModel = path || getNamedType(info.returnType).extensions.pothosPrismaFieldMap
      return { ...rest, ...(hasModel ? queryFromInfo({ context, info, path, typeName, ...own }) : own) }
    }
    const query = typeof given === 'function' ? given(args, context) : given
    return query instanceof Promise ? query.then(withSelection) : withSelection(query)
  }
}

async function loadRows(
  delegate: PrismaClient,
  table: Table,
  leaf: Entity,
  keys: readonly (readonly unknown[])[],
  select: Record<string, unknown>,
): Promise<unknown[]> {
  const key = keyPropertiesOf(leaf, table)
  const distinct = [...new Map(keys.map((values) => [JSON.stringify(values), values])).values()].map((values) =>
    Object.fromEntries(key.map(({ name, type }, index) => [name, toPrisma(type, values[index])])),
  )
  const filters: object[] = []
  // Prisma has no `in` for a Boolean.
  const [only] = key.length === 1 && key[0]?.type.scalar !== 'Boolean' ? key : []
  if (only) filters.push({ [only.name]: { in: distinct.map((where) => where[only.name]) } })
  else while (distinct.length > 0) filters.push({ OR: distinct.splice(0, COMPOUND_KEYS_AT_ONCE) })

  const withKey = { ...select, ...Object.fromEntries(key.map(({ name }) => [name, true])) }
  const rows = new Map<string, unknown>()
  for (const where of filters) {
    for (const row of await delegate.findMany({ where, select: withKey }))
      rows.set(JSON.stringify(key.map(({ name, type }) => fromPrisma(type, row[name]))), row)
  }
  return keys.map((values) => rows.get(JSON.stringify(values)))
}
