import Sqlite from 'better-sqlite3'
import { LRUCache } from 'lru-cache'
import { sizeLimitError } from '../errors.ts'
import type { Budget, Cells } from '../queryable.ts'
import { registerFunctions } from './functions.ts'

type CellsStatement = Sqlite.Statement<unknown[], Cells>

/** A statement ran past the time that it was given. */
export class Interrupted extends Error {}

/** One connection to a SQLite file. It never waits for a lock, since that would block its whole thread. */
export class SqliteConnection {
  readonly db: Sqlite.Database
  private stopAt = Number.POSITIVE_INFINITY
  private readonly statements = new LRUCache<string, CellsStatement>({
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

  prepare(text: string): CellsStatement {
    let statement = this.statements.get(text)
    if (!statement) {
      statement = this.db.prepare<unknown[], Cells>(text)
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
      if (statement.reader) return budget ? readWithinBudget(budget, statement.iterate(params)) : statement.all(params)
      statement.run(params)
      return []
    } finally {
      this.stopAt = Number.POSITIVE_INFINITY
    }
  }

  /** As much of a connection as Prisma's adapter uses. The adapter binds parameters permanently, so nothing is cached. */
  readonly adapterClient = {
    prepare: (text: string): Sqlite.Statement => withoutDateTypes(this.db.prepare(text).safeIntegers()),
  }
}

/** Prisma's adapter reads any number in a column declared as a date as a date, whatever the field's type. */
function withoutDateTypes(statement: Sqlite.Statement): Sqlite.Statement {
  if (!statement.reader || statement.readonly) return statement
  const columns = statement
    .columns()
    .map((column) => (/date|time/i.test(column.type ?? '') ? { ...column, type: null } : column))
  return Object.assign(statement, { columns: () => columns })
}

/** An interrupted statement runs again, so the budget is charged only when the rows end. */
function readWithinBudget(budget: Budget, source: Iterable<Cells>): Cells[] {
  const rows: Cells[] = []
  let { bytes } = budget
  for (const row of source) {
    for (const cell of row) bytes -= typeof cell === 'string' ? cell.length + 4 : 8
    if (bytes < 0) break
    rows.push(row)
  }
  budget.bytes = bytes
  if (bytes < 0) throw sizeLimitError()
  return rows
}
