import Sqlite from 'better-sqlite3'
import { LRUCache } from 'lru-cache'
import { sizeLimitError } from '../errors.ts'
import type { Budget, Cells } from '../queryable.ts'
import { registerFunctions } from './functions.ts'

/** A statement ran past the time that it was given. */
export class Interrupted extends Error {}

/** One connection to a SQLite file. It never waits for a lock, since that would hold up its whole thread. */
export class SqliteConnection {
  readonly db: Sqlite.Database
  private stopAt = Number.POSITIVE_INFINITY
  private readonly statements = new LRUCache<string, Sqlite.Statement>({
    max: 500,
    maxSize: 2_000_000,
    sizeCalculation: (_, text) => text.length + 1,
  })

  constructor(file: string, readonly: boolean, aborted: () => boolean = () => false) {
    this.db = new Sqlite(file, { fileMustExist: true, readonly, timeout: 0 })
    registerFunctions(this.db, () => {
      if (performance.now() > this.stopAt || aborted()) throw new Interrupted()
    })
  }

  prepare(text: string): Sqlite.Statement {
    let statement = this.statements.get(text)
    if (!statement) {
      statement = this.db.prepare(text)
      if (statement.reader) statement.raw()
      this.statements.set(text, statement)
    }
    return statement
  }

  /** `stopAt` is on the clock of `performance.now()`. */
  run(text: string, params: readonly unknown[], stopAt = Number.POSITIVE_INFINITY, budget?: Budget): Cells[] {
    const statement = this.prepare(text)
    this.stopAt = stopAt
    try {
      if (statement.reader)
        return (budget ? within(budget, statement.iterate(params)) : statement.all(params)) as Cells[]
      statement.run(params)
      return []
    } finally {
      this.stopAt = Number.POSITIVE_INFINITY
    }
  }

  /** As much of a connection as Prisma's adapter uses. It binds a statement for good, so none can be cached. */
  readonly prismaClient = { prepare: (text: string): Sqlite.Statement => undated(this.db.prepare(text).safeIntegers()) }
}

/** Prisma's adapter takes any number in a column declared as a date for one, whatever the field's type. */
function undated(statement: Sqlite.Statement): Sqlite.Statement {
  if (!statement.reader || statement.readonly) return statement
  const columns = statement
    .columns()
    .map((column) => (/date|time/i.test(column.type ?? '') ? { ...column, type: null } : column))
  return Object.assign(statement, { columns: () => columns })
}

/** A statement that is interrupted starts over, so only one that ends is charged. */
function within(budget: Budget, source: Iterable<unknown>): Cells[] {
  const rows: Cells[] = []
  let { bytes } = budget
  for (const row of source as Iterable<Cells>) {
    for (const cell of row) bytes -= typeof cell === 'string' ? cell.length + 4 : 8
    if (bytes < 0) break
    rows.push(row)
  }
  budget.bytes = bytes
  if (bytes < 0) throw sizeLimitError()
  return rows
}
