// The schema engine reaches the database through one of Prisma's stock adapters, on one connection.
import type { SqlDriverAdapter, SqlMigrationAwareDriverAdapterFactory, SqlQuery } from '@prisma/driver-adapter-utils'
import { errorMessage, errorProperty } from '../errors.ts'
import type { Cells } from '../queryable.ts'

/**
 * A connected adapter that keeps its changes in a transaction. The engine sends its statements one by one, so without
 * one a failure half way would leave columns dropped and tables half copied.
 */
export interface EngineAdapter {
  readonly adapter: SqlDriverAdapter
  commit(): Promise<void>
  /** Rolls back what is not committed. */
  close(): Promise<void>
}

export type ReadRows = (sql: string) => Promise<readonly Cells[]>

export interface EngineConnection {
  readonly factory: SqlMigrationAwareDriverAdapterFactory
  /** The database's own message for the last statement that failed. The engine does not always pass it on. */
  lastErrorMessage(): string | undefined
  /** The statements run so far, except those that give rows. */
  readonly executed: readonly string[]
  /** Sees the changes that are not yet committed. */
  readonly read: ReadRows
  write(sql: string): Promise<unknown>
}

export const plainQuery = (sql: string): SqlQuery => ({ sql, args: [], argTypes: [] })

/** The database's own message, from an error that a stock adapter threw. */
export const databaseMessage = (error: unknown): string =>
  String(errorProperty(error, 'cause', 'originalMessage') || errorMessage(error))

/** Patches the adapter to record its statements and errors. */
export function engineConnection(adapter: SqlDriverAdapter): EngineConnection {
  let lastErrorMessage: string | undefined
  const recordingErrors =
    <A, R>(run: (argument: A) => Promise<R>) =>
    async (argument: A): Promise<R> => {
      try {
        return await run.call(adapter, argument)
      } catch (error) {
        lastErrorMessage = databaseMessage(error)
        throw error
      }
    }
  adapter.queryRaw = recordingErrors(adapter.queryRaw)
  const executed: string[] = []
  const executeRaw = recordingErrors(adapter.executeRaw)
  adapter.executeRaw = (query) => {
    executed.push(query.sql.trim())
    return executeRaw(query)
  }
  adapter.executeScript = recordingErrors(adapter.executeScript)
  // The connection must outlive the engine's use of it, for the commit.
  adapter.dispose = async () => {}
  return {
    factory: {
      provider: adapter.provider,
      adapterName: adapter.adapterName,
      connect: async () => adapter,
      connectToShadowDb: () => Promise.reject(new Error('No shadow database is available.')),
    },
    lastErrorMessage: () => lastErrorMessage,
    executed,
    read: async (sql) => (await adapter.queryRaw(plainQuery(sql))).rows,
    write: (sql) => adapter.executeRaw(plainQuery(sql)),
  }
}
