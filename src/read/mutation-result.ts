// The selection on a mutation field, read from the rows that the field wrote.

import { type ExecutionResult, type GraphQLObjectType, isNonNullType } from 'graphql'
import type { Cells } from '../db/queryable.ts'
import type { Entity, ScalarField } from '../model/types.ts'
import { ALWAYS } from '../sql/filter/condition.ts'
import type { Row } from '../sql/row.ts'
import { singleFetch } from './fetch/list.ts'
import { generatedFieldOf } from './generated-field.ts'
import type { Read } from './output/output.ts'
import { buildResponse } from './output/response.ts'
import { rowObject, selectionOf } from './output/row-object.ts'
import { identityKey, objectTypeOf, type Plan, type SelectedField } from './plan/plan.ts'
import type { Run } from './plan/run.ts'
import type { Projection } from './sql/projection.ts'
import { keySource } from './sql/source.ts'

/** The quotes, colon and comma around a key and its value, and those inside a node id. */
const PUNCTUATION = 32

/** A selection of nothing but a row's own plain values. */
export interface ScalarSelection {
  readonly values: readonly { readonly field: ScalarField; readonly required: boolean }[]
  /** What a row adds to the response besides them, in bytes at most. */
  readonly overhead: number
}

export class MutationResult {
  constructor(
    readonly plan: Plan,
    readonly run: Run,
    readonly field: SelectedField,
  ) {}

  /** A row or null for each list of values of `fields`, which are a key of `entity`. */
  load(entity: Entity, fields: readonly ScalarField[], keys: readonly (readonly unknown[])[]): Promise<unknown[]> {
    const { plan, field } = this
    const fetch = plan.memo(`result ${identityKey([entity, ...fields])}`, () =>
      singleFetch(plan, keySource([entity], fields, {}), ALWAYS, selectionOf(plan, field)),
    )
    return fetch(this.run, { keys, weights: keys.map(() => 1) })
  }

  /** Adds the selection to a statement that has the row. The function holds nothing of this run, so it can be cached. */
  selector(): (row: Row, projection: Projection) => Read<Cells> {
    const { plan, field } = this
    return (row, projection) => rowObject(plan, row, projection, selectionOf(plan, field))
  }

  /** Undefined if the selection on that type has a relation, an embedded object, a list or Json. */
  scalarSelection(leaf: Entity): ScalarSelection | undefined {
    const { plan, field } = this
    return plan.memo(`scalars ${identityKey([leaf, ...field.nodes])}`, () => {
      if (leaf.hidden) return undefined
      const type = plan.objectType(leaf)
      const values: ScalarSelection['values'][number][] = []
      let overhead = field.key.length + PUNCTUATION
      for (const { key, definition } of plan.subfields(type, field.nodes)) {
        const generated = definition && generatedFieldOf(definition)
        overhead += key.length + PUNCTUATION + 2 * (type.name.length + leaf.root.name.length)
        if (generated?.kind === 'scalar')
          values.push({ field: generated.field, required: isNonNullType(definition?.type) })
        else if (generated?.kind === 'nodeId')
          values.push(...leaf.identity.map((part) => ({ field: part, required: true })))
        else if (definition) return undefined
      }
      return values.some(({ field: { type } }) => type.list || type.scalar === 'Json')
        ? undefined
        : { values, overhead }
    })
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
