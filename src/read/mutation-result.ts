// The selection on a mutation field, read from the rows that the field wrote.

import type { ExecutionResult, GraphQLObjectType } from 'graphql'
import type { Entity, ScalarField } from '../model/types.ts'
import { ALWAYS } from '../sql/filter/condition.ts'
import { singleFetch } from './fetch/list.ts'
import { buildResponse } from './output/response.ts'
import { selectionOf } from './output/row-object.ts'
import { identityKey, objectTypeOf, type Plan, type SelectedField } from './plan/plan.ts'
import type { Run } from './plan/run.ts'
import { keySource } from './sql/source.ts'

export class MutationResult {
  constructor(
    readonly plan: Plan,
    readonly run: Run,
    readonly field: SelectedField,
  ) {}

  /** A row or null for each list of values of `fields`, which are the primary key of `entity`. */
  load(entity: Entity, fields: readonly ScalarField[], keys: readonly (readonly unknown[])[]): Promise<unknown[]> {
    const { plan, field } = this
    const fetch = plan.memo(`result ${identityKey([entity])}`, () =>
      singleFetch(plan, keySource([entity], fields, {}), ALWAYS, selectionOf(plan, field)),
    )
    return fetch(this.run, { keys, weights: keys.map(() => 1) })
  }

  /** What a bulk mutation gives. */
  count(count: number): object {
    const { plan, field } = this
    if (!plan.options.direct) return { count }
    const type = objectTypeOf(field)
    return Object.fromEntries(
      plan.subfields(type, field.nodes).map(({ key, definition }) => [key, definition ? count : type.name]),
    )
  }

  /** For a direct plan: the errors for the invalid values in the field's result, if there are any. */
  errorsIn(parent: GraphQLObjectType, value: unknown): ExecutionResult['errors'] {
    if (!this.run.hasInvalidValues) return undefined
    return buildResponse(this.plan, this.run, parent, [[this.field, { status: 'fulfilled', value }]]).errors
  }
}
