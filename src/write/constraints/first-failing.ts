import { not, type Sql, sql } from '../../db/sql.ts'
import type { Row } from '../../sql/row.ts'
import { Select } from '../../sql/select.ts'
import { type Search, selectMatching } from '../execute/search.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'

/** The index in `keys` of the first row for which the condition does not hold. With a name, it is compiled once. */
export async function firstFailing(
  work: UnitOfWork,
  name: string | undefined,
  search: Pick<Search, 'entity' | 'withDeleted'>,
  keys: readonly (readonly unknown[])[],
  condition: (row: Row) => Sql,
): Promise<number | undefined> {
  if (keys.length === 0) return undefined
  const { rows } = await work.operation.query(
    name,
    (compiler) => {
      const select = new Select(compiler)
      const { row, index } = selectMatching(select, {
        ...search,
        columns: search.entity.root.table.key,
        skipAccessRules: true,
      })
      select.where(not(condition(row)))
      return { query: select.query([sql`min(${index})`]), layout: undefined }
    },
    keys,
  )
  const index = rows[0]?.[0]
  return index === null || index === undefined ? undefined : Number(index)
}
