// Columns whose type or collation in the database lacks an operator that the model's type has.
import type { EnumType, Model, ValueType } from '../../model/types.ts'
import type { Queryable } from '../queryable.ts'
import { truncatedName } from './names.ts'

export interface ColumnTypes {
  /** Enums that some column holds through a domain. PostgreSQL finds no `=` for such a domain. */
  readonly enumsInDomains: ReadonlySet<EnumType>
  /** The types of columns with a nondeterministic collation, which `LIKE` refuses. */
  readonly nondeterministic: ReadonlySet<ValueType>
  /** False where this database user may not use the schema that has it. Its values then compare as text. */
  readonly hasCitext: boolean
}

export const ORDINARY_COLUMN_TYPES: ColumnTypes = {
  enumsInDomains: new Set(),
  nondeterministic: new Set(),
  hasCitext: true,
}

const UNUSUAL_COLUMNS = `
  SELECT given.position - 1, attname, t.typtype = 'd' AND t.typcategory = 'E', NOT l.collisdeterministic
  FROM json_array_elements_text($1::json) WITH ORDINALITY given(name, position)
  JOIN pg_attribute ON attrelid = to_regclass(given.name) JOIN pg_type t ON t.oid = atttypid
  LEFT JOIN pg_collation l ON l.oid = attcollation
  WHERE (t.typtype = 'd' AND t.typcategory = 'E') OR NOT l.collisdeterministic`

export async function readColumnTypes(db: Queryable, { tables }: Model): Promise<ColumnTypes> {
  const names = tables.map((table) => db.dialect.render(db.dialect.table(table)).text)
  const [enumsInDomains, nondeterministic] = [new Set<EnumType>(), new Set<ValueType>()]
  for (const [position, name, isEnumDomain, isLoose] of await db.query(UNUSUAL_COLUMNS, [JSON.stringify(names)])) {
    const type = tables[Number(position)]?.columns.find(({ dbName }) => truncatedName(dbName) === name)?.type
    if (type?.enum && isEnumDomain === 't') enumsInDomains.add(type.enum)
    if (type && isLoose === 't') nondeterministic.add(type)
  }
  const [[citext] = []] = await db.query(`SELECT to_regtype('citext')`, [])
  return { enumsInDomains, nondeterministic, hasCitext: citext !== null }
}
