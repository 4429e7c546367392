import { not, type Sql, sql } from '../../db/sql.ts'
import type { Row } from '../../sql/row.ts'
import { Select } from '../../sql/select.ts'
import type { Search } from '../store/search.ts'
import { openMatching } from '../store/search.ts'
import type { Work } from '../work.ts'

/** The place in `keys` of the first row for which the condition does not hold. With a name, it is compiled once. */
export async function firstFailing(
  work: Work,
  name: string | undefined,
  search: Pick<Search, 'entity' | 'withDeleted'>,
  keys: readonly (readonly unknown[])[],
  holds: (row: Row) => Sql,
): Promise<number | undefined> {
  if (keys.length === 0) return undefined
  const { rows } = await work.operation.query(
    name,
    (compiler) => {
      const select = new Select(compiler)
      const { row, place } = openMatching(select, {
        ...search,
        columns: search.entity.root.table.key,
        skipAccessRules: true,
      })
      select.where(not(holds(row)))
      return { query: select.query([sql`min(${place})`]), layout: undefined }
    },
    keys,
  )
  const place = rows[0]?.[0]
  return place === null || place === undefined ? undefined : Number(place)
}
