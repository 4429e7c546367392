import { assertObjectType, type ExecutionResult, type FieldNode, type GraphQLResolveInfo } from 'graphql'
import { collectFields } from 'graphql/execution/collectFields.js'
import type { ApiType, Entity, Model, ScalarField } from '../model/types.ts'
import { zipExact } from '../sql/arrays.ts'
import { ALWAYS } from '../sql/filter/condition.ts'
import { createFetch } from './fetch/create-fetch.ts'
import { singleFetch } from './fetch/list.ts'
import { addressLoader } from './fetch/lookup.ts'
import { MutationResult } from './mutation-result.ts'
import { type NodeAddress, NodeIds } from './node-id.ts'
import type { OperationContext } from './operation-context.ts'
import { buildResponse } from './output/response.ts'
import type { Selection } from './output/row-object.ts'
import { PlanCache, type Request } from './plan/cache.ts'
import { identityKey, type Plan, type SelectedField, selectedField, toSelected } from './plan/plan.ts'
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

/** The entry point of `read/`. An object that it gives a resolver already holds all that is selected beneath it. */
export class Reader {
  readonly nodeIds: NodeIds
  private readonly plans: PlanCache

  constructor(model: Model, prefix = '') {
    this.nodeIds = new NodeIds(model, prefix)
    this.plans = new PlanCache({ model, prefix, nodeIds: this.nodeIds, createFetch })
  }

  /** Runs a query that has only generated fields, with no GraphQL executor. */
  async executeQuery(context: OperationContext, request: Request): Promise<ExecutionResult> {
    const { schema, operation, fragments } = request
    const { plan, values } = this.plans.get(request, [operation.selectionSet], true)
    const type = assertObjectType(schema.getQueryType())
    const fields = plan.memo('root', () =>
      toSelected(type, collectFields(schema, fragments, plan.options.variables, type, operation.selectionSet)),
    )
    const run = new Run(context, values)
    const results = await Promise.allSettled(
      fields.map((field) => (field.definition ? this.root(plan, run, field) : type.name)),
    )
    return buildResponse(plan, run, type, zipExact(fields, results))
  }

  /** `key` is for a fetch that takes a parent, as a subscription's takes its event. */
  resolveRoot(context: OperationContext, info: GraphQLResolveInfo, key?: readonly unknown[]): Promise<unknown> {
    const { plan, values } = this.plans.get(info, info.fieldNodes, false)
    const field = selectedField(info.parentType, String(info.path.key), info.fieldNodes)
    return this.root(plan, new Run(context, values), field, key && { keys: [key], weights: [1] })
  }

  mutationResult(context: OperationContext, request: Request, field: SelectedField, direct: boolean): MutationResult {
    // The field's own arguments may be huge, and have no bearing on its result's plan.
    const parts = field.nodes.flatMap((node) => node.selectionSet ?? [])
    const { plan, values } = this.plans.get(request, parts, direct)
    return new MutationResult(plan, new Run(context, values), field)
  }

  /** A row or null for each address; null also where it is not of `type`. */
  loadNodes(
    context: OperationContext,
    type: ApiType | undefined,
    addresses: readonly NodeAddress[],
    options: LoadOptions,
  ): Promise<unknown[]> {
    const { plan, run, selection, id } = this.prepare(context, options, type ? [type] : [])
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
    const { plan, run, selection, id } = this.prepare(context, options, [entity, ...fields])
    const fetch = plan.memo(`keys ${id}`, () =>
      singleFetch(plan, keySource([entity], fields, { withDeleted: options.withDeleted }), ALWAYS, selection),
    )
    return fetch(run, { keys, weights: keys.map(() => 1) })
  }

  private async root(plan: Plan, run: Run, field: SelectedField, parents = ROOT): Promise<unknown> {
    return (await plan.fetchFor(field)(run, parents))[0]
  }

  private prepare(
    context: OperationContext,
    { request, wanted, withDeleted }: LoadOptions,
    subject: readonly object[],
  ): { plan: Plan; run: Run; selection: Selection; id: string } {
    const parts =
      'fields' in wanted
        ? [...wanted.fields.values()].flat()
        : wanted.beneath.flatMap((node) => node.selectionSet ?? [])
    const { plan, values } = this.plans.get(request, parts, false)
    const selection: Selection = {
      fieldsOf: (type) => ('fields' in wanted ? toSelected(type, wanted.fields) : plan.subfields(type, wanted.beneath)),
      isAbstract: true,
    }
    return { plan, run: new Run(context, values), selection, id: `${identityKey(subject)}${withDeleted ?? false}` }
  }
}
