import type { DatabaseRefusal } from '../writing.ts'

const KINDS: readonly (readonly [RegExp, DatabaseRefusal['kind']])[] = [
  [/^(SQLITE_CONSTRAINT_(UNIQUE|PRIMARYKEY|ROWID)|P2002)$/, 'unique'],
  [/^(SQLITE_CONSTRAINT_FOREIGNKEY|P2003)$/, 'foreignKey'],
  [/^(SQLITE_CONSTRAINT_NOTNULL|P2011)$/, 'notNull'],
  [/^(SQLITE_(TOOBIG|MISMATCH|CONSTRAINT_DATATYPE)|P20(00|07|20|23))$/, 'invalidValue'],
  [/^SQLITE_CONSTRAINT_TRIGGER$/, 'raised'],
  [/^SQLITE_CONSTRAINT/, 'check'],
]

/** An error of `better-sqlite3`, or one in which Prisma Client or its adapter has wrapped the code. */
interface SqliteError {
  readonly code?: unknown
  readonly message?: string
  readonly cause?: { readonly originalCode?: unknown }
  readonly meta?: { readonly driverAdapterError?: SqliteError }
}

/** SQLite names what failed only in its message: `UNIQUE constraint failed: user.org, user.email`. */
export function sqliteRefusal(thrown: unknown): DatabaseRefusal | undefined {
  const error: SqliteError = Object(thrown)
  const code = String((error.meta?.driverAdapterError ?? error).cause?.originalCode ?? error.code)
  const kind = KINDS.find(([pattern]) => pattern.test(code))?.[1]
  if (!kind) return undefined
  const { message = '' } = error
  // A RESTRICT has the code of a trigger's refusal.
  if (kind === 'raised')
    return /FOREIGN KEY constraint failed/.test(message) ? { kind: 'foreignKey' } : { kind, message }
  const subject = /^(?:UNIQUE|NOT NULL|CHECK) constraint failed: (.*)$/s.exec(message)?.[1]
  if (subject === undefined) return { kind }
  if (kind === 'check') {
    // One with no name is quoted whole, and its SQL is not for a client. A column that it starts with may be named.
    return /^\w+$/.test(subject) ? { kind, constraint: subject } : { kind, columns: subject.match(/\w+/g) ?? [] }
  }
  const parts = subject.split(', ').map((part) => /^(.*)\.([^.]*)$/s.exec(part))
  return { kind, table: parts[0]?.[1], columns: parts.flatMap((part) => part?.[2] ?? []) }
}
