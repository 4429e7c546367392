import type { DatabaseRefusal } from '../writing.ts'

/** By SQLSTATE. The first match wins. */
const KINDS: readonly (readonly [RegExp, DatabaseRefusal['kind']])[] = [
  [/^(40001|40P01|P2034)$/, 'deadlock'],
  [/^55P03$/, 'lockUnavailable'],
  [/^42501$/, 'permission'],
  [/^(23505|P2002)$/, 'unique'],
  [/^(23503|23001|P2003)$/, 'foreignKey'],
  [/^(23502|P2011)$/, 'notNull'],
  [/^(23514|23P01|44000)$/, 'check'],
  [/^(22...|428C9|54000|P20(00|07|20|23))$/, 'invalidValue'],
  [/^P000[1-4]$/, 'raised'],
]

/** An error of `pg`, or one in which Prisma Client or its adapter has wrapped the code. */
interface PostgresError {
  readonly code?: unknown
  readonly message?: string
  /** The server function that raised it. */
  readonly routine?: string
  readonly table?: string
  readonly column?: string
  readonly constraint?: string
  readonly cause?: { readonly originalCode?: unknown }
  readonly meta?: { readonly driverAdapterError?: PostgresError }
}

export function postgresRefusal(thrown: unknown): DatabaseRefusal | undefined {
  const error: PostgresError = Object(thrown)
  const code = String((error.meta?.driverAdapterError ?? error).cause?.originalCode ?? error.code)
  const kind = KINDS.find(([pattern]) => pattern.test(code))?.[1]
  // A trigger may raise any code. Only one that asks for another try is taken at its word.
  if (error.routine === 'exec_stmt_raise' && kind !== 'deadlock') return { kind: 'raised', message: error.message }
  if (error.routine === 'exec_stmt_assert') return { kind: 'raised', message: error.message }
  const { table, column, constraint } = error
  return kind && { kind, table, constraint, columns: column === undefined ? undefined : [column] }
}
