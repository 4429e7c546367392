import { foldName } from '../catalog.ts'
import type { IntrospectionBackend, ParsedDefault } from '../introspection.ts'
import { parseSqlConstant } from '../introspection-constants.ts'
import { readSqliteCatalog } from './catalog.ts'
import { sampleColumnTypes } from './introspection-sampling.ts'
import { sqliteColumnType, sqliteTypeCompatibility } from './introspection-types.ts'

const NOW = /^(now\(\)|current_timestamp(\(\d\))?|datetime\('now'\))$/i

function parseDefault(expression: string): ParsedDefault {
  if (/^null$/i.test(expression)) return { kind: 'null' }
  if (NOW.test(expression)) return { kind: 'now' }
  // In a default, SQLite also reads text in double quotes as a string.
  const text = /^"([^"]|"")*"$/.test(expression)
    ? expression.slice(1, -1).replaceAll('""', '"')
    : parseSqlConstant(expression)
  return text === undefined ? { kind: 'expression' } : { kind: 'constant', text }
}

export const sqliteIntrospection: IntrospectionBackend = {
  readCatalog: readSqliteCatalog,

  comparableName: foldName,

  columnType: sqliteColumnType,
  typeCompatibility: sqliteTypeCompatibility,
  enforcesColumnTypes: false,
  sampleColumnTypes,
  hasEnumTypes: false,

  parseDefault,
  // SQLite needs brackets around an expression, but reports it without them. They are put back only for text,
  // where Prisma's diff gains nothing from matching the reported form.
  dbGeneratedText: (expression, scalar) => (scalar === 'String' ? `(${expression})` : expression),
  autoincrementsEveryIntegerKey: true,
  autoincrementsBigInt: false,
  reasonToOmitColumn: ({ generated }) =>
    generated ? "Prisma's migrations cannot see a generated column on SQLite, and would try to add it" : undefined,

  allowsSetNullOnRequired: false,
  indexTypes: new Map(),
  operatorClasses: new Map(),
}
