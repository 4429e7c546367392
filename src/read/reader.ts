import type { FieldNode, GraphQLObjectType, GraphQLResolveInfo } from 'graphql'
import { collectFields } from 'graphql/execution/collectFields.js'
import type { ApiType, Entity, Model, ScalarField } from '../model/types.ts'
import { ALWAYS } from '../sql/filter/condition.ts'
import { createFetch } from './fetch/create-fetch.ts'
import { singleFetch } from './fetch/list.ts'
import { addressLoader } from './fetch/lookup.ts'
import { type NodeAddress, NodeIds } from './node-id.ts'
import type { OperationContext } from './operation-context.ts'
import { type Selection, selectionOf } from './output/row-object.ts'
import { PlanCache, type Request } from './plan/cache.ts'
import { identify, type Plan, type Selected, toSelected } from './plan/plan.ts'
import { ROOT, Run } from './plan/run.ts'
import { keySource } from './sql/source.ts'

/** What to read of each row: the selection beneath some fields, or just some fields of the row itself. */
export type Wanted =
  { readonly beneath: readonly FieldNode[] } | { readonly fields: ReadonlyMap<string, readonly FieldNode[]> }

export interface LoadOptions {
  readonly request: Request
  readonly wanted: Wanted
  readonly withDeleted?: boolean
}

/** The way into reading. Whatever it gives a resolver already holds all that is selected beneath it. */
export class Reader {
  readonly nodeIds: NodeIds
  private readonly plans: PlanCache

  constructor(model: Model, prefix = '') {
    this.nodeIds = new NodeIds(model, prefix)
    this.plans = new PlanCache({ model, prefix, nodeIds: this.nodeIds, createFetch })
  }

  /** Starts each root field of a query that has only generated fields. Their results are the response's own parts. */
  answer(context: OperationContext, request: Request): { field: Selected; result: Promise<unknown> }[] {
    const { schema, operation, fragments } = request
    const { plan, values } = this.plans.get(request, [operation.selectionSet], true)
    const type = schema.getQueryType() as GraphQLObjectType
    const fields = plan.memo('root', () =>
      toSelected(type, collectFields(schema, fragments, plan.options.variables, type, operation.selectionSet)),
    )
    const run = new Run(context, values)
    return fields.map((field) => ({
      field,
      result: field.definition ? this.root(plan, run, field) : Promise.resolve(type.name),
    }))
  }

  /** `key` is for a fetch that takes a parent, as a subscription's takes its event. */
  resolveRoot(context: OperationContext, info: GraphQLResolveInfo, key?: readonly unknown[]): Promise<unknown> {
    const { plan, values } = this.plans.get(info, info.fieldNodes, false)
    const [field] = toSelected(info.parentType, new Map([[String(info.path.key), info.fieldNodes]]))
    return this.root(plan, new Run(context, values), field as Selected, key && { keys: [key], weights: [1] })
  }

  /** A row or null for each address; null also where it is not of `type`. */
  loadNodes(
    context: OperationContext,
    type: ApiType | undefined,
    addresses: readonly NodeAddress[],
    options: LoadOptions,
  ): Promise<unknown[]> {
    const { plan, run, selection, id } = this.begin(context, options, type ? [type] : [])
    const load = plan.memo(`nodes ${id}`, () =>
      addressLoader(plan, type, selection, { withDeleted: options.withDeleted }),
    )
    return load(run, addresses)
  }

  /** A row or null for each list of values of `fields`, which are a unique key of `entity`. */
  async loadByKey(
    context: OperationContext,
    { entity, fields }: { entity: Entity; fields: readonly ScalarField[] },
    keys: readonly (readonly unknown[])[],
    options: LoadOptions,
  ): Promise<unknown[]> {
    if (keys.length === 0) return []
    const { plan, run, selection, id } = this.begin(context, options, [entity, ...fields])
    const fetch = plan.memo(`keys ${id}`, () =>
      singleFetch(plan, keySource([entity], fields, { withDeleted: options.withDeleted }), ALWAYS, selection),
    )
    return fetch(run, { keys, weights: keys.map(() => 1) })
  }

  private async root(plan: Plan, run: Run, field: Selected, parents = ROOT): Promise<unknown> {
    return (await plan.fetchFor(field)(run, parents))[0]
  }

  private begin(
    context: OperationContext,
    { request, wanted, withDeleted }: LoadOptions,
    subject: readonly object[],
  ): { plan: Plan; run: Run; selection: Selection; id: string } {
    // A mutation's own arguments may be huge, and have no bearing on its result's plan.
    const parts =
      'fields' in wanted
        ? [...wanted.fields.values()].flat()
        : wanted.beneath.flatMap((node) => node.selectionSet ?? [])
    const { plan, values } = this.plans.get(request, parts, false)
    const selection: Selection =
      'fields' in wanted ? (type) => toSelected(type, wanted.fields) : selectionOf(plan, wanted.beneath)
    return { plan, run: new Run(context, values), selection, id: `${identify(subject)}${withDeleted ?? false}` }
  }
}
