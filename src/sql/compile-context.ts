import type { Dialect } from '../db/dialect.ts'
import { type Bindings, type Operand, raw, type Sql, type Statement } from '../db/sql.ts'
import { ApiError } from '../model/errors.ts'
import type { Model } from '../model/types.ts'

/** Below what either database can bind. */
const MAX_PARAMETERS = 30_000
/** A filter through interfaces multiplies by their tables at each step. */
const MAX_TABLES = 1000

export interface CompileContextOptions {
  readonly model: Model
  readonly dialect: Dialect
  /** Values in one `in`. */
  readonly inValues: number
}

/** The making of one statement. */
export class CompileContext {
  readonly model: Model
  readonly dialect: Dialect
  readonly inValues: number
  /** The statement is right for any bindings that pass all of these. */
  readonly assumptions: Operand<boolean>[] = []
  /** How many relations the filter in the making has passed through. */
  depth = 0
  private aliases = 0

  constructor(
    options: CompileContextOptions,
    private bindings: Bindings | undefined,
  ) {
    this.model = options.model
    this.dialect = options.dialect
    this.inValues = options.inValues
  }

  alias(): Sql {
    if (this.aliases < MAX_TABLES) return raw(`t${this.aliases++}`)
    throw new ApiError(
      'LIMIT_EXCEEDED',
      `One list would read more than ${MAX_TABLES} tables, counting each use. Filter through fewer relations.`,
    )
  }

  /** The only way for a value to shape the SQL, so that a cached statement never serves values it was not made for. */
  decide<T extends string | number | boolean | undefined>(question: Operand<T>): T {
    if (!this.bindings) throw new Error('The statement is already rendered.')
    const answer = question(this.bindings)
    this.assumptions.push((bindings) => question(bindings) === answer)
    return answer
  }

  render(query: Sql): Statement {
    // A cached statement's closures keep this scope alive, and must not keep a caller's values with it.
    this.bindings = undefined
    const statement = this.dialect.render(query)
    if (statement.params.length <= MAX_PARAMETERS) return statement
    throw new ApiError(
      'LIMIT_EXCEEDED',
      `A filter has more than ${MAX_PARAMETERS} conditions. Use "in" for a list of values.`,
    )
  }
}
