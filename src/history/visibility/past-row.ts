// Logged values as a row in a statement, so that rules and selections treat them as they treat a stored row.

import { FALSE, type Sql, TRUE } from '../../db/sql.ts'
import { descendsFrom } from '../../model/lineage.ts'
import type { Column, Entity, Field } from '../../model/types.ts'
import { zipExact } from '../../sql/arrays.ts'
import { storedParameterRows } from '../../sql/parameter-rows.ts'
import { Row } from '../../sql/row.ts'
import { RowSource } from '../../sql/row-source.ts'
import type { Select } from '../../sql/select.ts'
import { canonicalColumn } from '../../write/changes/snapshot.ts'

export interface PastRowOptions {
  readonly leaf: Entity
  /** The logged columns. Each of `Bindings.parents` has a value for each of them. */
  readonly columns: readonly Column[]
  /** The value of any other column; by default null. */
  readonly unloggedValue?: (row: Row, column: Column) => Sql
  /** The fields that the caller may not read, where that is already decided. */
  readonly deniedFields?: ReadonlySet<Field>
}

/** Adds the logged rows to `select`. `index` is the position of each among the parents. */
export function fromPastRows(select: Select, options: PastRowOptions): { row: Row; index: Sql } {
  const { source, index, stored } = storedParameterRows(select.compiler, options.columns)
  select.from(source)
  return { row: new Row(new PastRowSource(select, options, stored), options.leaf, false), index }
}

export class PastRowSource extends RowSource {
  override readonly isPast = true
  private readonly values: Map<Column, Sql>

  constructor(
    select: Select,
    private readonly options: PastRowOptions,
    stored: readonly Sql[],
  ) {
    super(select, options.leaf.table, select.compiler.alias(), true)
    this.values = new Map(zipExact(options.columns, stored))
  }

  override stored(_: Entity, column: Column): Sql {
    const { leaf, unloggedValue } = this.options
    const canonical = canonicalColumn(leaf, column)
    const value =
      this.values.get(canonical) ??
      unloggedValue?.(new Row(this, leaf, true), canonical) ??
      this.select.compiler.dialect.typedNull(canonical.type)
    this.values.set(canonical, value)
    return value
  }

  override is(entity: Entity): Sql {
    return descendsFrom(this.options.leaf, entity) ? TRUE : FALSE
  }

  override knownReadAccess(field: Field): Sql | undefined {
    const { deniedFields } = this.options
    return deniedFields && (deniedFields.has(field) ? FALSE : TRUE)
  }
}
