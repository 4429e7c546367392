// What a scalar field's value is made from. `field-value.ts` compiles it to SQL.
import type { Column, Navigation, ScalarField } from '../model/types.ts'

export type FieldExpression = ColumnExpression | FallbackExpression

export interface ColumnExpression {
  readonly kind: 'column'
  readonly column: Column
}

/** The column or, where that is null, `field` of the row that `via` leads to. */
export interface FallbackExpression extends RelatedRead {
  readonly kind: 'fallback'
  readonly column: Column
}

export interface RelatedRead {
  readonly via: Navigation
  readonly field: ScalarField
  /** `field` falls back along `via` in its turn, so the navigation is followed any number of times. */
  readonly repeats: boolean
}

export function expressionOf({ column, fallback }: ScalarField): FieldExpression {
  if (!fallback) return { kind: 'column', column }
  return { kind: 'fallback', column, ...fallback, repeats: fallback.field.fallback?.via === fallback.via }
}

export interface ExpressionInputs {
  /** Of the row itself. */
  readonly columns: readonly Column[]
  /** Fields of other rows, each of which has inputs of its own. */
  readonly related: readonly RelatedRead[]
}

/** What the expression reads, and so which writes can change its value. */
export function expressionInputs(expression: FieldExpression): ExpressionInputs {
  switch (expression.kind) {
    case 'column':
      return { columns: [expression.column], related: [] }
    case 'fallback':
      return { columns: [expression.column], related: [expression] }
  }
}
