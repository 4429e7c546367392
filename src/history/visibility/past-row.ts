// Logged values as a row in a statement, so that rules and selections treat them as they treat a stored row.

import { FALSE, type Sql, TRUE } from '../../db/sql.ts'
import { descendsFrom } from '../../model/lineage.ts'
import type { Column, Entity, Field } from '../../model/types.ts'
import { storedParameterRows } from '../../sql/parameter-rows.ts'
import { Row } from '../../sql/row.ts'
import { RowSource } from '../../sql/row-source.ts'
import type { Select } from '../../sql/select.ts'
import { home } from '../../write/stored.ts'

export interface Past {
  readonly leaf: Entity
  /** The bindings' parents hold a value for each. */
  readonly columns: readonly Column[]
  /** The value of any other column; by default null. */
  readonly otherwise?: (row: Row, column: Column) => Sql
  /** The fields that the caller may not read, where that is already decided. */
  readonly refused?: ReadonlySet<Field>
}

export function openPast(select: Select, past: Past): { row: Row; index: Sql } {
  const { source, index, stored } = storedParameterRows(select.compiler, past.columns)
  select.from(source)
  return { row: new Row(new PastSource(select, past, stored), past.leaf, false), index }
}

class PastSource extends RowSource {
  override readonly isPast = true
  private readonly values: Map<Column, Sql>

  constructor(
    select: Select,
    private readonly past: Past,
    stored: readonly Sql[],
  ) {
    super(select, past.leaf.table, select.compiler.alias(), true)
    this.values = new Map(past.columns.map((column, place) => [column, stored[place] as Sql]))
  }

  override stored(_: Entity, column: Column): Sql {
    const { leaf, otherwise } = this.past
    const own = home(leaf, column)
    const value =
      this.values.get(own) ??
      otherwise?.(new Row(this, leaf, true), own) ??
      this.select.compiler.dialect.typedNull(own.type)
    this.values.set(own, value)
    return value
  }

  override is(entity: Entity): Sql {
    return descendsFrom(this.past.leaf, entity) ? TRUE : FALSE
  }

  override knownReadAccess(field: Field): Sql | undefined {
    const { refused } = this.past
    return refused && (refused.has(field) ? FALSE : TRUE)
  }
}
