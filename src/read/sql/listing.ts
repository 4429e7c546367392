// The statement behind every list, page and lookup.

import type { Cells } from '../../db/queryable.ts'
import { type Operand, raw } from '../../db/sql.ts'
import { ApiError, badInput } from '../../model/errors.ts'
import type { Model } from '../../model/types.ts'
import { itemAt, zipExact } from '../../sql/arrays.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { operandOf } from '../../sql/filter/arguments.ts'
import type { Condition } from '../../sql/filter/condition.ts'
import type { ReadLimits } from '../operation-context.ts'
import type { Read } from '../output/output.ts'
import { CompiledStatement, type Query } from '../plan/compiled-statement.ts'
import type { Parents, Run } from '../plan/run.ts'
import { Cursors } from './cursor.ts'
import { keysetCondition } from './keyset.ts'
import { listQuery, orderTermOf, sortableValue } from './list-query.ts'
import type { OrderEntry } from './order.ts'
import { Projection } from './projection.ts'
import { isConstant, type SortTerm, type SortValue, sortTerms } from './sort.ts'
import { type CompiledBranch, compileSource, type ListSource, type SourcePage } from './source.ts'

export interface BranchContext extends CompiledBranch {
  readonly projection: Projection
  /** Reads undefined where a sort value is invalid, since a cursor without it would point at another row. */
  cursor(): Read<Cells, string | undefined>
}

/** One way to show a row: as an object, an edge, a cursor. */
export type RowView = (branch: BranchContext) => Read<Cells>

/** Arguments are as given, so they may be slots. */
export interface ListingOptions {
  /** The field, for messages. */
  readonly name: string
  readonly source: ListSource
  readonly where: Condition
  /** Absent where a parent has one row at most. */
  readonly order?: readonly OrderEntry[]
  readonly size?: { readonly argument: string; readonly value: unknown; readonly byDefault?: boolean }
  readonly skip?: unknown
  /** A connection's page: it reads one row more than its size, to know whether there are more. */
  readonly page?: { readonly after: unknown; readonly before: unknown; readonly backward: boolean }
  readonly views: readonly RowView[]
}

export interface ListingResult {
  /** For each parent. */
  readonly rows: Cells[][]
  readonly views: readonly Read<Cells>[]
  readonly size: number | undefined
}

type Layout = Omit<ListingResult, 'rows'> & { readonly hasParentIndex: boolean }

const SIDES = ['after', 'before'] as const

export function checkedSize(argument: string, name: string, size: number, max = Number.POSITIVE_INFINITY): number {
  if (size < 0) throw badInput(`"${argument}" on ${name} is ${size}. It cannot be negative.`)
  if (size > max)
    throw new ApiError(
      'LIMIT_EXCEEDED',
      `"${argument}" on ${name} is ${size}, and a list may have ${max} rows. Ask for fewer.`,
    )
  return size
}

export const tooManyRows = (name: string, max: number): ApiError =>
  new ApiError(
    'LIMIT_EXCEEDED',
    `${name} has more than ${max} rows. Narrow it with "where", limit it with "first", or page through its connection.`,
  )

export class Listing {
  private readonly terms: readonly SortTerm[]
  private readonly statement: CompiledStatement<Layout>
  private cachedCursors: Cursors | undefined

  constructor(
    model: Model,
    private readonly options: ListingOptions,
  ) {
    this.terms = options.order ? sortTerms(model, options.source, options.order) : []
    this.statement = new CompiledStatement(model, (compiler, limits) => this.compile(compiler, limits))
  }

  async load(run: Run, parents: Parents): Promise<ListingResult> {
    const { layout, rows } = await this.statement.run(run, parents)
    const { listRows, responseObjects } = run.context.limits
    let lists = [rows]
    if (layout.hasParentIndex) {
      // The statement hit its overall limit, so its lists may be cut short. This throws.
      if (rows.length > responseObjects) run.context.spend(rows.length)
      lists = parents.keys.map(() => [])
      for (const row of rows) itemAt(lists, Number(row[0])).push(row)
    }
    if (layout.size === undefined && lists.some((list) => list.length > listRows))
      throw tooManyRows(this.options.name, listRows)
    return { rows: lists, views: layout.views, size: layout.size }
  }

  /** Refuses the page's bad arguments where none of its rows is asked for. */
  check(run: Run, parents: Parents): void {
    const { name, size, page } = this.options
    const bindings = run.bindings(parents)
    if (size && !size.byDefault)
      checkedSize(size.argument, name, operandOf<number>(size.value)(bindings), run.context.limits.listRows)
    for (const side of SIDES) if (page?.[side] != null) this.cursorOperand(side, page[side])(bindings)
  }

  private get cursors(): Cursors {
    this.cachedCursors ??= new Cursors(this.options.source.type, this.terms)
    return this.cachedCursors
  }

  private compile(compiler: CompileContext, limits: ReadLimits): Query & { layout: Layout } {
    const { name, source, where, page, views } = this.options
    const size = this.sizeFor(compiler, limits)
    const skipped = operandOf<number>(this.options.skip)
    const skip: Operand<number> | undefined =
      this.options.skip == null ? undefined : (bindings) => checkedSize('skip', name, skipped(bindings))
    const limited = size !== undefined || skip !== undefined
    const take = size === undefined ? limits.listRows + 1 : size + (page ? 1 : 0)
    const compiled = compileSource(compiler, source, where, limited ? this.sourcePage(compiler, take, skip) : undefined)
    const branchIndex = compiled.parents ? 1 : 0

    const branches = compiled.branches.map((branch, index) => {
      const projection = new Projection(compiler.dialect)
      if (compiled.parents) projection.add(compiled.parents.index)
      if (compiled.branches.length > 1) projection.add(raw(index))
      const sortValues = this.seek(compiler, branch)
      branch.select.conditionsAreFinal = true
      const context = { ...branch, projection, cursor: () => this.cursorReader(projection, sortValues) }
      return { views: views.map((view) => view(context)), outputs: projection.outputs, sortValues }
    })

    const query = listQuery(compiler.dialect, compiled, branches, this.terms, {
      take,
      limited,
      skip,
      backward: page?.backward ?? false,
      total: limits.responseObjects + 1,
    })
    const reads = views.map((_, view): Read<Cells> => {
      const byBranch = branches.map((branch) => itemAt(branch.views, view))
      if (byBranch.length === 1) return itemAt(byBranch, 0)
      return (cells, out) => itemAt(byBranch, Number(cells[branchIndex]))(cells, out)
    })
    return { ...query, layout: { views: reads, size, hasParentIndex: !!compiled.parents } }
  }

  /** Confines the branch to the rows between the cursors, and gives its values of the sort terms. */
  private seek(compiler: CompileContext, branch: CompiledBranch): SortValue[] {
    const { page } = this.options
    const values = this.terms.map((term) => term.of(branch))
    for (const side of SIDES) {
      if (page?.[side] != null)
        branch.select.where(keysetCondition(compiler, side, this.terms, values, this.cursorOperand(side, page[side])))
    }
    return values
  }

  private sourcePage(compiler: CompileContext, take: number, skip: Operand<number> | undefined): SourcePage {
    const { dialect } = compiler
    const { order: [first] = [], page, source } = this.options
    return {
      take,
      skip,
      isInKeyOrder: !first || source.branches.every(({ entity }) => entity.identity[0]?.name === first.path[0]),
      leadingColumn({ entity, route }) {
        // Across a join, the key that breaks ties is the join row's copy of it.
        const key = route?.hops[1]?.reference.columns[0] ?? entity.identity[0]?.column
        if (!first) return route?.position ?? (route?.repeats ? undefined : key)
        const field = entity.fields.get(first.path[0] ?? '')
        return field?.kind === 'scalar' ? field.column : undefined
      },
      seek: (branch) =>
        zipExact(this.terms, this.seek(compiler, branch))
          .filter(([, value]) => !isConstant(value))
          .map(([term, value]) => ({
            value: sortableValue(dialect, term, value),
            term: (sortable) => orderTermOf(dialect, term, sortable, page?.backward ?? false),
          })),
    }
  }

  /** Written into the SQL, since PostgreSQL plans a statement anew for each run if its limit is a parameter. */
  private sizeFor(compiler: CompileContext, limits: ReadLimits): number | undefined {
    const { size, name } = this.options
    if (!size || size.value === null || size.value === undefined) return undefined
    const asked = compiler.decide(operandOf<number>(size.value))
    return size.byDefault ? Math.min(asked, limits.listRows) : checkedSize(size.argument, name, asked, limits.listRows)
  }

  private cursorOperand(argument: string, input: unknown): Operand<readonly unknown[]> {
    const cursor = operandOf<string>(input)
    // Each sort term asks for the cursor, and it is decoded once for each run.
    const decoded = new WeakMap<object, unknown[]>()
    return (bindings) => {
      const values = decoded.get(bindings) ?? this.cursors.decode(cursor(bindings), argument)
      decoded.set(bindings, values)
      return values
    }
  }

  private cursorReader(projection: Projection, values: readonly SortValue[]): Read<Cells, string | undefined> {
    const reads = values.map((value, index) =>
      isConstant(value) ? () => value.value ?? null : projection.value(itemAt(this.terms, index).type, value),
    )
    return (cells) => {
      const sortValues = reads.map((read) => read(cells))
      return sortValues.includes(undefined) ? undefined : this.cursors.encode(sortValues)
    }
  }
}
