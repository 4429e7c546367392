import { type ASTNode, assertInputType, type GraphQLResolveInfo, typeFromAST } from 'graphql'
import { LRUCache } from 'lru-cache'
import { identityKey, Plan, type PlanOptions } from './plan.ts'
import { VariableShape, variablesIn } from './variables.ts'

export type Request = Pick<GraphQLResolveInfo, 'schema' | 'operation' | 'fragments' | 'variableValues'>

export class PlanCache {
  // A plan keeps its document alive, so the document's length stands for its size.
  private readonly plans = new LRUCache<string, Plan>({ max: 500, maxSize: 600_000, maxEntrySize: 200_000 })

  constructor(private readonly options: Pick<PlanOptions, 'model' | 'prefix' | 'nodeIds' | 'createFetch'>) {}

  /** The plan for those parts of the request's document, and the values for its slots. */
  get(request: Request, parts: readonly ASTNode[], direct: boolean): { plan: Plan; values: readonly unknown[] } {
    const { schema, operation, fragments, variableValues } = request
    const shape = new VariableShape()
    const variables: Record<string, unknown> = Object.create(null)
    for (const { variable, type } of operation.variableDefinitions ?? []) {
      const name = variable.name.value
      if (!parts.some((part) => variablesIn(part, fragments).includes(name))) continue
      const value = shape.add(variableValues[name], assertInputType(typeFromAST(schema, type)))
      if (value !== undefined) variables[name] = value
    }

    const key = `${identityKey([schema, operation, ...parts])}${direct} ${shape.key}`
    let plan = this.plans.get(key)
    if (!plan) {
      plan = new Plan({ ...this.options, schema, fragments, variables, direct })
      this.plans.set(key, plan, { size: key.length + (operation.loc?.source.body.length ?? 1000) })
    }
    return { plan, values: shape.values }
  }
}
