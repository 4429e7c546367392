// The statement behind every list, page and lookup.
import type { Cells } from '../../db/queryable.ts'
import { type Operand, raw, type Sql } from '../../db/sql.ts'
import { ApiError, badInput } from '../../model/errors.ts'
import type { Model } from '../../model/types.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { operandOf } from '../../sql/filter/arguments.ts'
import type { Condition } from '../../sql/filter/condition.ts'
import type { ReadLimits } from '../operation-context.ts'
import type { Read } from '../output/output.ts'
import { CompiledStatement, type Query } from '../plan/prepared.ts'
import type { Parents, Run } from '../plan/run.ts'
import { Cursors } from './cursor.ts'
import { beyond } from './keyset.ts'
import { listQuery } from './list-query.ts'
import type { OrderEntry } from './order.ts'
import { Projection } from './projection.ts'
import { type Fixed, isFixed, type SortTerm, sortTerms } from './sort.ts'
import { type CompiledBranch, compileSource, type ListSource } from './source.ts'

export interface BranchContext extends CompiledBranch {
  readonly projection: Projection
  /** Reads undefined where a sort value does not fit its type: a cursor without it would lead elsewhere. */
  cursor(): Read<Cells, string | undefined>
}

/** One way to show a row: as an object, an edge, a cursor. */
export type View = (branch: BranchContext) => Read<Cells>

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
  readonly views: readonly View[]
}

export interface Listed {
  /** For each parent. */
  readonly rows: Cells[][]
  readonly views: readonly Read<Cells>[]
  readonly size: number | undefined
}

type Layout = Omit<Listed, 'rows'> & { readonly namesParent: boolean }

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
  private readonly prepared: CompiledStatement<Layout>
  private madeCursors: Cursors | undefined

  constructor(
    model: Model,
    private readonly options: ListingOptions,
  ) {
    this.terms = options.order ? sortTerms(model, options.source, options.order) : []
    this.prepared = new CompiledStatement(model, (compiler, limits) => this.compile(compiler, limits))
  }

  async load(run: Run, parents: Parents): Promise<Listed> {
    const { layout, rows } = await this.prepared.run(run, parents)
    const { listRows, responseObjects } = run.context.limits
    let lists = [rows]
    if (layout.namesParent) {
      // The statement stopped there, so its lists may be short.
      if (rows.length > responseObjects) run.context.spend(rows.length)
      lists = parents.keys.map(() => [])
      for (const row of rows) (lists[Number(row[0])] as Cells[]).push(row)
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
    for (const side of SIDES) if (page?.[side] != null) this.cursorIn(side, page[side])(bindings)
  }

  private get cursors(): Cursors {
    this.madeCursors ??= new Cursors(this.options.source.type, this.terms)
    return this.madeCursors
  }

  private compile(compiler: CompileContext, limits: ReadLimits): Query & { layout: Layout } {
    const { name, source, where, page, views } = this.options
    const size = this.sizeFor(compiler, limits)
    const skipped = operandOf<number>(this.options.skip)
    const skip: Operand<number> | undefined =
      this.options.skip == null ? undefined : (bindings) => checkedSize('skip', name, skipped(bindings))
    const limited = size !== undefined || skip !== undefined
    const opened = compileSource(compiler, source, where, limited)
    const branchIndex = opened.parents ? 1 : 0

    const branches = opened.branches.map((branch, index) => {
      const projection = new Projection(compiler.dialect)
      if (opened.parents) projection.add(opened.parents.index)
      if (opened.branches.length > 1) projection.add(raw(index))
      const sortValues = this.terms.map((term) => term.of(branch))
      for (const side of SIDES) {
        if (page?.[side] != null)
          branch.select.where(beyond(compiler, side, this.terms, sortValues, this.cursorIn(side, page[side])))
      }
      branch.select.conditionsAreFinal = true
      const context = { ...branch, projection, cursor: () => this.cursorReader(projection, sortValues) }
      return { views: views.map((view) => view(context)), outputs: projection.outputs, sortValues }
    })

    const query = listQuery(compiler.dialect, opened, branches, this.terms, {
      take: size === undefined ? limits.listRows + 1 : size + (page ? 1 : 0),
      limited,
      skip,
      backward: page?.backward ?? false,
      total: limits.responseObjects + 1,
    })
    const reads = views.map((_, view): Read<Cells> => {
      const byBranch = branches.map((branch) => branch.views[view] as Read<Cells>)
      return byBranch.length === 1
        ? (byBranch[0] as Read<Cells>)
        : (cells, out) => (byBranch[Number(cells[branchIndex])] as Read<Cells>)(cells, out)
    })
    return { ...query, layout: { views: reads, size, namesParent: !!opened.parents } }
  }

  /** Written into the SQL, since PostgreSQL plans a statement anew for each run if its limit is a parameter. */
  private sizeFor(compiler: CompileContext, limits: ReadLimits): number | undefined {
    const { size, name } = this.options
    if (!size || size.value === null || size.value === undefined) return undefined
    const asked = compiler.decide(operandOf<number>(size.value))
    return size.byDefault ? Math.min(asked, limits.listRows) : checkedSize(size.argument, name, asked, limits.listRows)
  }

  private cursorIn(argument: string, input: unknown): Operand<readonly unknown[]> {
    const cursor = operandOf<string>(input)
    const decoded = new WeakMap<object, unknown[]>()
    return (bindings) => {
      const values = decoded.get(bindings) ?? this.cursors.decode(cursor(bindings), argument)
      decoded.set(bindings, values)
      return values
    }
  }

  private cursorReader(projection: Projection, values: readonly (Sql | Fixed)[]): Read<Cells, string | undefined> {
    const reads = values.map((value, place) =>
      isFixed(value) ? () => value.value ?? null : projection.value((this.terms[place] as SortTerm).type, value),
    )
    return (cells) => {
      const sortValues = reads.map((read) => read(cells))
      return sortValues.includes(undefined) ? undefined : this.cursors.encode(sortValues)
    }
  }
}
