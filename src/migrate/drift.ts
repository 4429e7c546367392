import { type DbColumn, type DbTable, objectLabel } from '../db/catalog.ts'
import type { IntrospectionBackend } from '../db/introspection.ts'
import type { Queryable } from '../db/queryable.ts'
import { comparableName, introspectionOf, locateTables } from '../db/read-catalog.ts'
import type { Column, Diagnostic, Model, Table, ValueType } from '../model/types.ts'
import { nativeAttribute } from '../model/value-types.ts'

export interface Drift {
  /** What would make operations fail. */
  readonly errors: Diagnostic[]
  /** Differences with which reads still work. */
  readonly warnings: Diagnostic[]
}

const MIGRATE_HINT = 'Apply your migrations, or run `heirloom push`.'

/** Compares the model with the database. Tables and columns that the model does not know are ignored. */
export async function findDrift(model: Model, db: Queryable, tables?: Map<Table, DbTable | undefined>): Promise<Drift> {
  const drift: Drift = { errors: [], warnings: [] }
  for (const [table, found] of tables ?? (await locateTables(model, db))) {
    if (!found) drift.errors.push(missingTable(table))
    else if (found.unreadable && found.columns.length === 0) drift.errors.push(unreadable(table, found))
    else {
      if (found.unreadable) drift.warnings.push(unreadable(table, found))
      const columns = new Map(found.columns.map((column) => [comparableName(db, column.name), column]))
      for (const column of table.columns) {
        const actual = columns.get(comparableName(db, column.dbName))
        if (actual) compareColumn(introspectionOf(db), column, actual, drift)
        else drift.errors.push(missingColumn(column))
      }
    }
  }
  return drift
}

const tableLabel = (table: Table): string => objectLabel({ schema: table.schema, name: table.dbName })
const columnLabel = (column: Column): string => `column ${JSON.stringify(column.dbName)} of ${tableLabel(column.table)}`
const fieldLabel = (column: Column): string => `${column.table.name}.${column.name}`

function missingTable(table: Table): Diagnostic {
  const neededBy = table.kind === 'implicit' ? 'a many-to-many relation' : table.name
  return {
    location: table.location,
    message: `The ${table.kind === 'view' ? 'view' : 'table'} ${tableLabel(table)} is missing from the database; ${neededBy} needs it.`,
    hint: table.kind === 'view' ? 'Create it in a migration: `heirloom push` makes no views.' : MIGRATE_HINT,
  }
}

const missingColumn = (column: Column): Diagnostic => ({
  location: column.location,
  message: `The ${columnLabel(column)} is missing from the database; ${fieldLabel(column)} needs it.`,
  hint: `${MIGRATE_HINT} If it has another name there, give that in @map.`,
})

const unreadable = (table: Table, found: DbTable): Diagnostic => ({
  location: table.location,
  message: `${tableLabel(table)} cannot be read: ${found.unreadable}.`,
})

function printType(type: ValueType): string {
  const name = type.scalar === 'Enum' ? (type.enum?.name ?? 'an enum') : type.scalar
  return [`${name}${type.list ? '[]' : ''}`, ...nativeAttribute(type)].join(' ')
}

function compareColumn(backend: IntrospectionBackend, column: Column, actual: DbColumn, drift: Drift): void {
  const { location, type } = column
  const compatibility = backend.typeCompatibility(type, actual)
  if (compatibility !== 'same') {
    const actualType = backend.columnType(actual)
    const declaration = actualType ? printType(actualType) : `Unsupported(${JSON.stringify(actual.type)})`
    const isNumberStoredAsText =
      compatibility === 'readable' && actualType?.scalar === 'String' && ['Decimal', 'BigInt'].includes(type.scalar)
    drift[compatibility === 'incompatible' ? 'errors' : 'warnings'].push({
      location,
      message: `${fieldLabel(column)} is ${printType(type)}, but the ${columnLabel(column)} is ${actual.declared}.`,
      hint: isNumberStoredAsText
        ? `No index on it serves a filter or an order. Migrate the column to ${type.scalar.toUpperCase()}.`
        : `Declare it as ${declaration}, or migrate the column.`,
    })
    return
  }
  if (actual.enum && type.enum) {
    const stored = type.enum.values.map((value) => String(value.stored))
    const { values } = actual.enum
    const differences = [
      ...stored
        .filter((value) => !values.includes(value))
        .map((value) => `the database lacks ${JSON.stringify(value)}`),
      ...values.filter((value) => !stored.includes(value)).map((value) => `the schema lacks ${JSON.stringify(value)}`),
    ]
    const message = `The enum ${type.enum.name} differs from the type ${objectLabel(actual.enum)}: ${differences.join(', ')}.`
    if (differences.length > 0 && !drift.warnings.some((warning) => warning.message === message))
      drift.warnings.push({ location, message, hint: 'Operations that meet such a value will fail.' })
  }
}
