import type { Table } from '../../model/types.ts'
import type { IntrospectionBackend } from '../introspection.ts'
import type { Queryable } from '../queryable.ts'
import { readPostgresCatalog } from './catalog.ts'
import { parsePostgresDefault } from './introspection-defaults.ts'
import { postgresColumnType, postgresTypeCompatibility } from './introspection-types.ts'
import { truncatedName } from './names.ts'

const SCHEMA_OF_EACH_TABLE = `
  SELECT (SELECT nspname FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace WHERE c.oid = to_regclass(name))
  FROM json_array_elements_text($1::json) WITH ORDINALITY names(name, ordinal) ORDER BY ordinal`

/** Asks the server, because the search path decides where a name without a schema is found. */
async function resolveSchemas(db: Queryable, tables: readonly Table[]): Promise<(string | undefined)[]> {
  const names = tables.map((table) => db.dialect.render(db.dialect.table(table)).text)
  const rows = await db.query(SCHEMA_OF_EACH_TABLE, [JSON.stringify(names)])
  return rows.map(([schema]) => (typeof schema === 'string' ? schema : undefined))
}

export const postgresIntrospection: IntrospectionBackend = {
  readCatalog: readPostgresCatalog,

  comparableName: truncatedName,
  schemas: { defaultName: 'public', resolve: resolveSchemas },

  columnType: postgresColumnType,
  typeCompatibility: postgresTypeCompatibility,
  enforcesColumnTypes: true,
  hasEnumTypes: true,

  parseDefault: parsePostgresDefault,
  dbGeneratedText: (expression) => expression,
  autoincrementsEveryIntegerKey: false,
  autoincrementsBigInt: true,

  allowsSetNullOnRequired: true,
  indexTypes: new Map(['Hash', 'Gist', 'Gin', 'SpGist', 'Brin'].map((name) => [name.toLowerCase(), name])),
  operatorClasses: new Map([['jsonb_path_ops', 'JsonbPathOps']]),
}
