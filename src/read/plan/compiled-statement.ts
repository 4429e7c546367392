import { accessRules } from '../../authorization/rules.ts'
import type { BoundStatement, Cells } from '../../db/queryable.ts'
import type { Operand, Sql, Statement } from '../../db/sql.ts'
import type { Model } from '../../model/types.ts'
import { CompileContext } from '../../sql/compile-context.ts'
import type { ReadLimits } from '../operation-context.ts'
import type { Parents, Run } from './run.ts'

const MAX_VARIANTS = 16

export interface Query {
  readonly query: Sql
  readonly unpack?: (row: Cells) => Cells
}

interface Variant<T> {
  readonly assumptions: readonly Operand<boolean>[]
  readonly statement: Statement
  readonly unpack: Query['unpack']
  readonly layout: T
}

/** One statement of a plan, compiled once for each set of values that shapes its SQL: a role, a page size. */
export class CompiledStatement<T> {
  private readonly variants: Variant<T>[] = []

  /** `compile` gives the query and its layout, which says how to read the rows. */
  constructor(
    private readonly model: Model,
    private readonly compile: (compiler: CompileContext, limits: ReadLimits) => Query & { layout: T },
  ) {}

  async run(run: Run, parents: Parents): Promise<{ layout: T; rows: Cells[] }> {
    const { text, params, unpack, layout } = this.bind(run, parents)
    const rows = await run.context.query(text, params)
    return { layout, rows: unpack ? rows.map(unpack) : rows }
  }

  /** The statement with its parameters, for a caller that sends it in its own way. */
  bind(run: Run, parents: Parents): BoundStatement & Pick<Variant<T>, 'unpack' | 'layout'> {
    const { context } = run
    const bindings = run.bindings(parents)
    let variant = this.variants.find(({ assumptions }) => assumptions.every((assumption) => assumption(bindings)))
    if (!variant) {
      const compiler = new CompileContext(
        { model: this.model, dialect: context.db.dialect, authorizer: accessRules, inValues: context.limits.inValues },
        bindings,
      )
      const { query, unpack, layout } = this.compile(compiler, context.limits)
      variant = { assumptions: compiler.assumptions, statement: compiler.render(query), unpack, layout }
      if (this.variants.unshift(variant) > MAX_VARIANTS) this.variants.pop()
    }
    const { statement, unpack, layout } = variant
    return { text: statement.text, params: statement.params.map((param) => param(bindings)), unpack, layout }
  }
}
