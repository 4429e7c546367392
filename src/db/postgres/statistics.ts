// What PostgreSQL's statistics say about the indexed columns of large tables.

import type { Column, Table } from '../../model/types.ts'
import type { ValuePlanning } from '../dialect.ts'
import type { Queryable } from '../queryable.ts'
import { raw, sql } from '../sql.ts'
import { PLAN_EACH_RUN } from './prepared.ts'

/** In a smaller table, the worst plan costs about as much as planning does. */
const LARGE_TABLE_ROWS = 2000
const REFRESH_MS = 60_000
const READ_MS = 10_000

// From about the square root of a table's rows, reading a value's rows by its index and reading the table in a page's
// order compete. A column whose statistics this user may not see is taken to have such a value.
const INDEXED_COLUMNS = `
  SELECT given.position - 1, a.attname, coalesce((
      SELECT max(coalesce(s.most_common_freqs[1], 0)) FROM pg_stats s
      WHERE s.schemaname = n.nspname AND s.tablename = c.relname AND s.attname = a.attname
    ), 1) * c.reltuples >= sqrt(greatest(c.reltuples, 0)) / 2
  FROM json_array_elements_text($1::json) WITH ORDINALITY given(name, position)
  JOIN pg_class c ON c.oid = to_regclass(given.name)
  JOIN pg_namespace n ON n.oid = c.relnamespace
  JOIN pg_attribute a ON a.attrelid = c.oid
  WHERE c.reltuples >= ${LARGE_TABLE_ROWS}
    AND EXISTS (SELECT FROM pg_index i WHERE i.indrelid = c.oid AND a.attnum = ANY(i.indkey))`

/** Tables grow while a gateway serves, so an answer that is a minute old starts another read in the background. */
export class ColumnStatistics implements ValuePlanning {
  private tables: readonly Table[] = []
  /** For each indexed column of a large table, whether many rows share one of its values. */
  private hasCommonValue = new Map<Column, boolean>()
  private refreshAt = Number.POSITIVE_INFINITY

  constructor(private readonly db: Queryable) {}

  readonly planEachRun: ValuePlanning['planEachRun'] = (query) => sql`${raw(PLAN_EACH_RUN)}${query}`

  dependsOnValue(column: Column, test: 'equality' | 'range', now: number): boolean {
    if (now >= this.refreshAt) void this.read(this.tables)
    return test === 'range' ? this.hasCommonValue.has(column) : this.hasCommonValue.get(column) === true
  }

  /** Never rejects: without statistics, every answer is still right. */
  async read(tables: readonly Table[]): Promise<void> {
    const { dialect } = this.db
    this.tables = tables
    this.refreshAt = Date.now() + REFRESH_MS
    const names = JSON.stringify(tables.map((table) => dialect.render(dialect.table(table)).text))
    const rows = await this.db.query(INDEXED_COLUMNS, [names], { at: performance.now() + READ_MS }).catch(() => {})
    if (!rows) return
    this.hasCommonValue = new Map(
      rows.flatMap(([index, name, isCommon]): [Column, boolean][] => {
        const column = tables[Number(index)]?.columns.find(({ dbName }) => dbName === name)
        return column ? [[column, isCommon === 't']] : []
      }),
    )
  }
}
