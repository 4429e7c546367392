// One operation, one transaction.

import {
  type ExecutionArgs,
  type ExecutionResult,
  type FieldNode,
  type GraphQLResolveInfo,
  getArgumentValues,
  locatedError,
} from 'graphql'
import { collectFields } from 'graphql/execution/collectFields.js'
import { groupBy } from '../../model/collections.ts'
import type { ApiType, ScalarField } from '../../model/types.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import { type Selected, toSelected } from '../../read/plan/plan.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import type { WriteEnvironment } from '../../write/environment.ts'
import { fieldsOn, isA } from '../../write/facts.ts'
import { type MutationKind, mutate } from '../../write/mutations.ts'
import type { WriteOperation, Writer } from '../../write/operation.ts'
import type { Stored } from '../../write/stored.ts'
import { isWorthRetrying, operationOf, transact } from '../../write/transact.ts'
import { type Context, OPERATION_CONTEXT } from '../context.ts'
import type { Graph } from '../graph.ts'
import type { Resolver } from '../specs.ts'

const writers = new WeakMap<WriteEnvironment, Writer>()

class Failed extends Error {
  constructor(readonly result: ExecutionResult) {
    super()
  }
}

/** Runs a mutation operation with `execute`, inside one transaction. If any field fails, none returns data. */
export async function executeMutation<Result extends ExecutionResult>(
  environment: WriteEnvironment,
  args: ExecutionArgs,
  execute: (args: ExecutionArgs) => Result | Promise<Result>,
): Promise<ExecutionResult> {
  const operationContext = (args.contextValue as Context)[OPERATION_CONTEXT] as OperationContext
  try {
    return await transact(writers.get(environment) as Writer, operationContext, async () => {
      const result = await execute(args)
      if (!result.errors?.length) return result
      const causes = result.errors.map((error) => error.originalError ?? error)
      // The fields after a failed one fail with its error again.
      const errors = result.errors.filter((_, place) => causes.indexOf(causes[place] as Error) === place)
      throw causes.find(isWorthRetrying) ?? new Failed('data' in result ? { data: null, errors } : result)
    })
  } catch (error) {
    return error instanceof Failed ? error.result : { data: null, errors: [locatedError(error, undefined)] }
  }
}

export class Mutator {
  private readonly writer: Writer
  private readonly fields = new Map<string, { kind: MutationKind; type: ApiType }>()
  /** Under another executor: the results of fields that were run ahead of it. */
  private readonly ahead = new WeakMap<OperationContext, Map<string, () => Promise<unknown>>>()

  constructor(
    private readonly graph: Graph,
    environment: WriteEnvironment,
  ) {
    this.writer = { model: graph.model, nodeIds: graph.reader.nodeIds, environment }
    writers.set(environment, this.writer)
  }

  resolver(name: string, kind: MutationKind, type: ApiType): Resolver {
    this.fields.set(name, { kind, type })
    return (_parent, args, context, info) => {
      const operationContext = this.graph.operationContextOf(context, info)
      const operation = operationOf(operationContext)
      return operation
        ? this.run(operation, name, args, info.fieldNodes, context, info)
        : this.runAhead(operationContext, context, info)
    }
  }

  private run(
    operation: WriteOperation,
    name: string,
    args: InputObject,
    nodes: readonly FieldNode[],
    context: Context,
    info: GraphQLResolveInfo,
  ): Promise<unknown> {
    const { kind, type } = this.fields.get(name) as { kind: MutationKind; type: ApiType }
    const read = async (rows: readonly Stored[]): Promise<unknown[]> => {
      operation.context.now = Date.now()
      const results = new Map<Stored, unknown>()
      for (const [entity, ofMember] of groupBy(rows, ({ leaf }) => type.members.find((member) => isA(leaf, member)))) {
        if (!entity) continue
        const fields = entity.root.table.key.map((column) => fieldsOn(entity.root, column)[0]?.field as ScalarField)
        const keys = ofMember.map(({ now }) => fields.map((field) => now.shown(field)))
        const loaded = await this.graph.reader.loadByKey(operation.context, { entity, fields }, keys, {
          request: info,
          wanted: { beneath: nodes },
        })
        for (const [place, row] of ofMember.entries()) results.set(row, loaded[place])
      }
      if (kind === 'delete')
        for (const row of results.values()) await this.graph.beforeDelete?.(row, nodes, context, info)
      return rows.map((row) => results.get(row) ?? null)
    }
    return mutate(operation, kind, { type, args, node: nodes[0] as FieldNode, variables: info.variableValues, read })
  }

  /**
   * Another executor does not say when an operation ends. So the first of a run of generated fields runs them all, in
   * one transaction, and the others then find their results, or its error.
   */
  private runAhead(operationContext: OperationContext, context: Context, info: GraphQLResolveInfo): Promise<unknown> {
    const key = String(info.path.key)
    const known = this.ahead.get(operationContext)?.get(key)
    if (known) return known()
    const { schema, fragments, variableValues, parentType, operation } = info
    const all = toSelected(
      parentType,
      collectFields(schema, fragments, variableValues, parentType, operation.selectionSet),
    )
    const rest = all.slice(all.findIndex((field) => field.key === key)).filter(({ definition }) => definition)
    const end = rest.findIndex(({ name }) => !this.fields.has(name))
    const run: Selected[] = end < 0 ? rest : rest.slice(0, end)

    const results = transact(this.writer, operationContext, async (open) => {
      const values: unknown[] = []
      for (const { name, definition, nodes } of run) {
        values.push(
          definition &&
            (await this.run(
              open,
              name,
              getArgumentValues(definition, nodes[0] as FieldNode, variableValues),
              nodes,
              context,
              info,
            )),
        )
      }
      return values
    })
    this.ahead.set(
      operationContext,
      new Map(run.map((field, place) => [field.key, async () => (await results)[place]])),
    )
    return results.then(([first]) => first)
  }
}
