// On SQLite the schema engine writes a Json default unquoted and a Bytes default as text, and does not recognise an
// expression when it reads one back. So it is given a placeholder for each, which is swapped in statements and results.
// It also knows few names for each type, and would rebuild a table to turn `bool` into `BOOLEAN`.
import { randomUUID } from 'node:crypto'
import type { SqlDriverAdapter, SqlResultSet } from '@prisma/driver-adapter-utils'
import type { SchemaFiles } from '../../prisma/metadata.ts'
import { databaseMessage, plainQuery } from '../../schema-engine/connection.ts'
import { declaredScalar } from '../declared-types.ts'
import { type DeclaredColumn, declaredColumns } from './declared-columns.ts'

interface Placeholder {
  /** The real default, in SQL. */
  readonly sql: string
  /** The placeholder, as the engine writes and reads it. */
  readonly token: string
}

const ENGINE_TYPES = new Map(
  Object.entries({
    String: 'TEXT',
    Int: 'INTEGER',
    BigInt: 'BIGINT',
    Float: 'REAL',
    Decimal: 'DECIMAL',
    Boolean: 'BOOLEAN',
    DateTime: 'DATETIME',
    Json: 'JSONB',
    Bytes: 'BLOB',
  }),
)
const LITERAL = /^(X?'([^']|'')*'|-?\d+(\.\d+)?)$/

/** The SQL of a default that the engine would get wrong. */
function unsupportedDefault({ type, default: given }: DeclaredColumn): string | undefined {
  if (!given || !(ENGINE_TYPES.has(type) || type === 'Unsupported')) return undefined
  if (given.generated) return given.text.trim()
  if (type === 'Bytes') return `X'${Buffer.from(given.text, 'base64').toString('hex')}'`
  if (type !== 'Json') return undefined
  return /^-?\d+$/.test(given.text) ? given.text : `'${given.text.replaceAll("'", "''")}'`
}

export class ColumnRewriter {
  /** The schema to give the engine. */
  readonly files: SchemaFiles
  private readonly columns: DeclaredColumn[] = []
  private readonly placeholders = new Map<DeclaredColumn, Placeholder>()
  private readonly prefix = `default_${randomUUID().replaceAll('-', '')}_`

  constructor(files: SchemaFiles) {
    this.files = files.map(([path, source]) => {
      const columns = declaredColumns(path, source)
      this.columns.push(...columns)
      // From the end, so that the offsets of earlier defaults stay valid.
      return [path, columns.reduceRight((text, column) => this.replaceDefault(text, column), source)]
    })
  }

  /** Patches the adapter to swap the placeholders. */
  attach(adapter: SqlDriverAdapter): void {
    const queryRaw = adapter.queryRaw.bind(adapter)
    const executeRaw = adapter.executeRaw.bind(adapter)
    const executeScript = adapter.executeScript.bind(adapter)
    const restoreDefaults = async (text: string): Promise<string> => {
      let result = text
      for (const [{ field }, { sql, token }] of this.placeholders) {
        if (!text.includes(token)) continue
        // SQLite would accept any expression here, and then fail each insert.
        await queryRaw(plainQuery(`SELECT typeof(${sql})`)).catch((error: Error) => {
          throw new Error(`SQLite cannot work out the default of ${field}, ${sql}: ${databaseMessage(error)}`)
        })
        result = result.replaceAll(token, () => (LITERAL.test(sql) ? sql : `(${sql})`))
      }
      return result
    }
    adapter.executeRaw = async (query) => executeRaw({ ...query, sql: await restoreDefaults(query.sql) })
    adapter.executeScript = async (script) => executeScript(await restoreDefaults(script))
    adapter.queryRaw = async (query) => this.rewriteTableInfo(query.sql, await queryRaw(query))
  }

  private replaceDefault(text: string, column: DeclaredColumn): string {
    const sql = unsupportedDefault(column)
    if (!sql || !column.default) return text
    const name = `${this.prefix}${this.placeholders.size}_`
    const token = { Json: `"${name}"`, String: `'${name}'` }[column.type] ?? name
    const shown = { Json: JSON.stringify(token), String: `"${name}"` }[column.type] ?? `dbgenerated("${name}")`
    this.placeholders.set(column, { sql, token })
    return text.slice(0, column.default.start) + shown + text.slice(column.default.end)
  }

  /** Where a column has the type and default that the schema asks for, the engine is shown the text that it expects. */
  private rewriteTableInfo(query: string, result: SqlResultSet): SqlResultSet {
    const table = /^PRAGMA table_x?info ?\("(.*)"\);?$/s.exec(query)?.[1]
    if (table === undefined) return result
    const names = [table, table.replaceAll('""', '"')]
    const columns = this.columns.filter((column) => names.includes(column.table))
    const indexOf = (name: string): number => result.columnNames.indexOf(name)
    const [name, type, defaultValue, notNull] = [
      indexOf('name'),
      indexOf('type'),
      indexOf('dflt_value'),
      indexOf('notnull'),
    ]
    for (const row of result.rows) {
      const column = columns.find((one) => one.column === row[name])
      if (!column) continue
      // An unknown type matches any field, and a primary key is required whether or not it says so.
      if ((declaredScalar(String(row[type])) ?? column.type) === column.type)
        row[type] = ENGINE_TYPES.get(column.type) ?? row[type]
      if (Number(row[indexOf('pk')]) > 0 && !column.nullable) row[notNull] = 1
      const placeholder = this.placeholders.get(column)
      if (!placeholder) continue
      if ([row[defaultValue], `(${row[defaultValue]})`].includes(placeholder.sql)) row[defaultValue] = placeholder.token
      // The engine never compares Json defaults, so it is shown a harmless difference that makes it rebuild the table.
      else if (column.type === 'Json') row[notNull] = Number(column.nullable)
    }
    return result
  }
}
