// Counts, sums and the like over a source's rows.

import { cellNames } from '../../db/dialect.ts'
import { EMPTY, join, raw, type Sql, sql } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import { badInput } from '../../model/errors.ts'
import type { ApiType, ValueType } from '../../model/types.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { commonType, valueAt } from '../../sql/field-value.ts'
import { isOrdered } from '../../sql/filter/operators.ts'
import type { TestedValue } from '../../sql/filter/value-sql.ts'
import type { Query } from '../plan/compiled-statement.ts'
import { aliased, unionAll } from './list-query.ts'
import type { CompiledSource } from './source.ts'

export type Measure = TestedValue & { readonly comparable: Sql }

/** The type that `sum`, `avg`, `min`, `max` or `key` gives for a field of that type. */
export function measuredType(measure: string, type: ValueType): ValueType {
  if (measure === 'sum') return scalarType(type.scalar === 'Int' ? 'BigInt' : type.scalar)
  if (measure === 'avg') return scalarType(type.scalar === 'Decimal' ? 'Decimal' : 'Float')
  return { ...type, native: undefined }
}

const countOf = (what: Sql): Measure => ({
  type: scalarType('Int'),
  stored: sql`count(${what})`,
  comparable: sql`count(${what})`,
})
const ROW_COUNT = countOf(raw('*'))

export class Measures {
  /** The fields that the branches hand to the aggregating query. */
  private readonly inputs = new Map<string, { name: Sql; values: Sql[] }>()
  /** A measure that is asked for twice is selected once. */
  private readonly measures = new Map<string, Measure>()

  constructor(
    private readonly compiler: CompileContext,
    private readonly type: ApiType,
    private readonly source: CompiledSource,
    private readonly groupedBy: readonly (readonly string[])[] = [],
  ) {}

  /** A path is `count`, or a measure's name and then a field's path. */
  at(path: readonly string[]): Measure {
    return this.memo(path, () => this.measure(path))
  }

  /** How many rows have a value there. */
  countOf(path: readonly string[]): Measure {
    return this.memo(['count', ...path], () => countOf(this.input(path).stored))
  }

  private memo(path: readonly string[], make: () => Measure): Measure {
    const measure = this.measures.get(path.join()) ?? make()
    this.measures.set(path.join(), measure)
    return measure
  }

  private measure([measure = '', ...path]: readonly string[]): Measure {
    const { dialect } = this.compiler
    if (measure === 'count') return ROW_COUNT
    if (measure === 'key' && !this.groupedBy.some((key) => key.join() === path.join())) {
      throw badInput(`The groups of ${this.type.name} have no key "${path.join('.')}". Add that field to "by".`)
    }
    const input = this.input(path)
    const type = measuredType(measure, input.type)
    if (measure === 'sum') return { type, ...dialect.sum(input.type, input.stored) }
    if (measure === 'avg') return { type, stored: sql`avg(${input.stored})`, comparable: sql`avg(${input.stored})` }

    const value = dialect.comparable(input.type, input.stored)
    if (measure !== 'key' && !isOrdered(type))
      throw badInput(`${this.type.name}.${path.join('.')} has no ${measure}. Only numbers, text and dates do.`)
    // Rows share a group where `equals` would match them, whatever the column's collation.
    const key = type.scalar === 'String' ? dialect.exactText(type, value) : value
    const pick = (of: Sql): Sql => (measure === 'key' ? of : sql`${raw(measure === 'min' ? 'min' : 'max')}(${of})`)
    const comparable = dialect.textNumbers?.covers(type)
      ? dialect.textNumbers.fromSortable(pick(dialect.sortable(type, value)))
      : pick(measure === 'key' ? key : value)
    return { type, stored: dialect.fromComparable(type, comparable), comparable }
  }

  /** `rest` follows the `FROM`. For a list of parents, each row starts with its parent's index. */
  query(outputs: readonly Sql[], rest: Sql = EMPTY): Query {
    const { branches, parents, correlated } = this.source
    const inputs = [...this.inputs.values()]
    const grouped = parents && !correlated
    const rows = branches.map(({ select }, branch) =>
      select.query([
        ...(grouped ? [sql`${parents.index} AS parent`] : []),
        ...inputs.map(({ name, values }) => sql`${itemAt(values, branch)} AS ${name}`),
      ]),
    )
    const query = sql`SELECT ${join(aliased(outputs, cellNames(outputs.length)))} FROM (${unionAll(rows)}) measured${rest}`
    if (!parents) return { query }
    return grouped
      ? { query: sql`${query} GROUP BY parent` }
      : this.compiler.dialect.perParent(parents, query, outputs.length)
  }

  get parentIndex(): Sql | undefined {
    return this.source.correlated ? this.source.parents?.index : this.source.parents && raw('parent')
  }

  private input(path: readonly string[]): TestedValue {
    const type = { ...commonType(this.type, path), native: undefined }
    const input = this.inputs.get(path.join('.')) ?? {
      name: raw(`a${this.inputs.size}`),
      values: this.source.branches.map(({ row }) => valueAt(row, path, type)),
    }
    this.inputs.set(path.join('.'), input)
    return { type, stored: input.name }
  }
}
