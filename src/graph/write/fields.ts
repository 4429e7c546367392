// The generated fields of `Mutation`, and their resolvers.

import type { GraphQLResolveInfo } from 'graphql'
import type { ApiType } from '../../model/types.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import type { Request } from '../../read/plan/cache.ts'
import { type SelectedField, selectedField } from '../../read/plan/plan.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import type { WriteEngine, WriteOperation } from '../../write/execute/operation.ts'
import { type MutationCall, runMutation } from '../../write/mutation.ts'
import type { MutationKind } from '../../write/plan/mutation-plan.ts'
import { transact, writeOperationOf } from '../../write/transaction.ts'
import type { Context } from '../context.ts'
import type { Graph } from '../graph.ts'
import type { Resolver } from '../specs.ts'
import { argumentsOf, rootFields } from './execute.ts'

/** Under a foreign executor: the results of the fields that were run before it came to them. */
class EarlyResults {
  byKey = new Map<string, () => Promise<unknown>>()
}

export function requireEngine(engine: WriteEngine | undefined): WriteEngine {
  if (!engine) throw new Error('This schema was built without a database.')
  return engine
}

export class MutationFields {
  private readonly byName = new Map<string, { kind: MutationKind; type: ApiType }>()

  constructor(
    private readonly graph: Graph,
    private readonly optionalEngine: WriteEngine | undefined,
  ) {}

  get engine(): WriteEngine {
    return requireEngine(this.optionalEngine)
  }

  add(name: string, kind: MutationKind, type: ApiType): Resolver {
    this.byName.set(name, { kind, type })
    return (_parent, args, context, info) => {
      const operationContext = this.graph.operationContextOf(context, info)
      const operation = writeOperationOf(operationContext)
      if (!operation) return this.runWithFollowers(operationContext, context, info)
      return this.run(
        operation,
        selectedField(info.parentType, String(info.path.key), info.fieldNodes),
        args,
        context,
        info,
      )
    }
  }

  /** A `direct` result is the response's own, and any other is for resolvers to walk. */
  callFor(
    operationContext: OperationContext,
    request: Request,
    field: SelectedField,
    args: InputObject,
    direct: boolean,
  ): MutationCall {
    const mutation = this.byName.get(field.name)
    if (!mutation) throw new Error(`"${field.name}" is no generated mutation.`)
    const result = this.graph.reader.mutationResult(operationContext, request, field, direct)
    return { ...mutation, args, variables: request.variableValues, result }
  }

  private run(
    operation: WriteOperation,
    field: SelectedField,
    args: InputObject,
    context: Context,
    info: GraphQLResolveInfo,
  ): Promise<unknown> {
    const call = this.callFor(operation.context, info, field, args, false)
    const { beforeDelete } = this.graph
    if (!beforeDelete) return runMutation(operation, call)
    return runMutation(operation, {
      ...call,
      async beforeDelete(row) {
        await operation.transaction.loadPrisma()
        await beforeDelete(row, field.nodes, context, info)
      },
    })
  }

  /**
   * A foreign executor does not say when an operation ends. So the first of a run of generated fields runs them all, in
   * one transaction, and the others then find their results, or its error.
   */
  private runWithFollowers(
    operationContext: OperationContext,
    context: Context,
    info: GraphQLResolveInfo,
  ): Promise<unknown> {
    const key = String(info.path.key)
    const early = operationContext.local(EarlyResults)
    const known = early.byKey.get(key)
    if (known) return known()
    const all = rootFields(info)
    const rest = all.slice(all.findIndex((field) => field.key === key)).filter(({ definition }) => definition)
    const end = rest.findIndex(({ name }) => !this.byName.has(name))
    const fields = end < 0 ? rest : rest.slice(0, end)

    const results = transact(this.engine, operationContext, async (operation) => {
      const values: unknown[] = []
      for (const field of fields) values.push(await this.run(operation, field, argumentsOf(field, info), context, info))
      return values
    })
    early.byKey = new Map(fields.map((field, index) => [field.key, async () => (await results)[index]]))
    return results.then(([first]) => first)
  }
}
