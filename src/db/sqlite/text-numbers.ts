// Entity Framework, among others, keeps a Decimal in a TEXT column, where "9" sorts above "10".
import type { Model, ScalarField, ValueType } from '../../model/types.ts'
import type { Dialect } from '../dialect.ts'
import type { Queryable } from '../queryable.ts'
import { sql } from '../sql.ts'
import { sqliteDialect } from './dialect.ts'

const isExactNumber = ({ scalar }: ValueType): boolean => scalar === 'Decimal' || scalar === 'BigInt'
const hasTextAffinity = (declared: string): boolean => !/int/i.test(declared) && /char|clob|text/i.test(declared)

const numberFields = (model: Model): ScalarField[] =>
  model.entities
    .flatMap((entity) => [...entity.fields.values()])
    .flatMap((field) => (field.kind === 'embedded' ? [...field.fields.values()] : field.kind === 'scalar' ? field : []))
    .filter((field) => isExactNumber(field.type))

async function storedAsText(db: Queryable, fields: readonly ScalarField[]): Promise<ScalarField[]> {
  const found: ScalarField[] = []
  for (const table of new Set(fields.map(({ column }) => column.table))) {
    // A view that cannot be read is reported with the rest of the drift.
    const columns = await db.query('SELECT name, type FROM pragma_table_xinfo(?)', [table.dbName]).catch(() => [])
    const texts = columns
      .filter(([, type]) => hasTextAffinity(String(type)))
      .map(([name]) => String(name).toLowerCase())
    found.push(...fields.filter(({ column }) => column.table === table && texts.includes(column.dbName.toLowerCase())))
  }
  return found
}

/** The dialect for this database: it sorts such columns as numbers, and leaves the others to their indexes. */
export async function withTextNumbers(db: Queryable, model: Model): Promise<Dialect> {
  const fields = numberFields(model)
  const texts = await storedAsText(db, fields)
  if (texts.length === 0) return sqliteDialect

  const scalars = new Set(texts.map(({ type }) => type.scalar))
  // Interfaces and fallbacks mix the values of fields that have one name.
  const names = new Set(texts.map(({ name }) => name))
  const ordinary = new Set(fields.flatMap(({ name, type, column }) => (names.has(name) ? [] : [type, column.type])))
  const mayBeText = (type: ValueType): boolean => scalars.has(type.scalar) && !ordinary.has(type)
  return {
    ...sqliteDialect,
    sortable: (type, comparable) =>
      mayBeText(type)
        ? sql`heirloom_sort_key(${sqliteDialect.output(type, comparable)})`
        : sqliteDialect.sortable(type, comparable),
    textNumbers: {
      covers: mayBeText,
      sortValue: (value) => sql`heirloom_sort_key(${value})`,
      fromSortable: (key) => sql`heirloom_sorted_number(${key})`,
    },
  }
}
