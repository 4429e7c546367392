import type { Dialect } from '../db/dialect.ts'
import { type Bindings, type Operand, raw, type Sql, type Statement } from '../db/sql.ts'
import { cached } from '../model/collections.ts'
import { ApiError } from '../model/errors.ts'
import type { AccessAction, Column, Field, Model } from '../model/types.ts'
import type { Row } from './row.ts'

/** A filter through interfaces multiplies by their tables at each step. */
const MAX_TABLES = 1000

const tableNames = cached((model: Model) => new Set(model.tables.map(({ dbName }) => dbName.toLowerCase())))

/** The caller's permissions, as conditions. `authorization/` implements it. */
export interface Authorizer {
  allowsRow(row: Row, action: AccessAction): Sql
  /** Assumes that the action is allowed on the row. */
  allowsField(row: Row, field: Field, action: AccessAction): Sql
}

export interface CompileContextOptions {
  readonly model: Model
  readonly dialect: Dialect
  readonly authorizer: Authorizer
  /** The most values that one `in` may list. */
  readonly inValues: number
}

export interface ColumnComparison {
  readonly column: Column
  readonly test: 'equality' | 'range'
}

/** The state of compiling one statement. */
export class CompileContext {
  readonly model: Model
  readonly dialect: Dialect
  readonly authorizer: Authorizer
  readonly inValues: number
  /** The statement is right for any bindings that pass all of these. */
  readonly assumptions: Operand<boolean>[] = []
  /** How many relations the filter being compiled has passed through. */
  depth = 0
  /** The columns that filters and rules have compared with a parameter so far. */
  readonly comparisons: ColumnComparison[] = []
  private plansEachRun = false
  private aliases = 0

  constructor(
    options: CompileContextOptions,
    private bindings: Bindings | undefined,
  ) {
    this.model = options.model
    this.dialect = options.dialect
    this.authorizer = options.authorizer
    this.inValues = options.inValues
  }

  alias(): Sql {
    // An alias may name a common table expression, which would hide a table of that name.
    while (tableNames(this.model).has(`t${this.aliases}`)) this.aliases++
    if (this.aliases < MAX_TABLES) return raw(`t${this.aliases++}`)
    throw new ApiError(
      'LIMIT_EXCEEDED',
      `One list would read more than ${MAX_TABLES} tables, counting each use. Filter through fewer relations.`,
    )
  }

  /**
   * Reads a run-time value that shapes the SQL, and records the answer in `assumptions`. No value may shape the SQL in
   * another way, or a cached statement would serve values that it was not compiled for.
   */
  decide<T extends string | number | boolean | undefined>(question: Operand<T>): T {
    if (!this.bindings) throw new Error('The statement is already rendered.')
    const answer = question(this.bindings)
    this.assumptions.push((bindings) => question(bindings) === answer)
    return answer
  }

  /** Has the statement planned for each run's values, if one plan cannot suit them all in one of these comparisons. */
  planForValues(comparisons: readonly ColumnComparison[]): void {
    const { valuePlanning } = this.dialect
    if (!valuePlanning || comparisons.length === 0) return
    this.plansEachRun ||= this.decide(({ now }) =>
      comparisons.some(({ column, test }) => valuePlanning.dependsOnValue(column, test, now)),
    )
  }

  render(query: Sql): Statement {
    // A cached statement's closures keep this object alive, and must not keep a caller's values with it.
    this.bindings = undefined
    const planning = this.plansEachRun ? this.dialect.valuePlanning : undefined
    const statement = this.dialect.render(planning?.planEachRun(query) ?? query)
    const { parameters } = this.dialect.limits
    if (statement.params.length <= parameters) return statement
    throw new ApiError(
      'LIMIT_EXCEEDED',
      `A filter has more than ${parameters} conditions. Use "in" for a list of values.`,
    )
  }
}
