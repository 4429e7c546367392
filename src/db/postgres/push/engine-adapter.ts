// Prisma's stock adapter for PostgreSQL, patched where the schema engine would fail with it.
import { PrismaPg } from '@prisma/adapter-pg'
import { ColumnTypeEnum, type SqlDriverAdapter } from '@prisma/driver-adapter-utils'
import type pg from 'pg'
import { groupBy } from '../../../model/collections.ts'
import { cannotOpen } from '../../errors.ts'
import { type EngineAdapter, plainQuery } from '../../schema-engine/connection.ts'
import { truncatedName } from '../names.ts'
import { SessionPool } from '../pool.ts'
import type { PostgresDataSource } from '../url.ts'

const TEXT_OID = 25
/** The type `"char"`, which the catalog uses and the adapter rejects. */
const CHAR_OID = 18

/**
 * Statements that need no rollback, and so start no transaction. A new enum value cannot be used in the transaction
 * that adds it, and one transaction over hundreds of new tables runs out of locks.
 */
const ONLY_ADDS = /^\s*(--.*\n\s*)*(CREATE |ALTER TYPE .* ADD VALUE )/
const BEGIN_OR_COMMIT = /^\s*(BEGIN|COMMIT);?\s*$/

export async function connectPostgresEngine(
  dataSource: PostgresDataSource,
  names: readonly string[],
): Promise<EngineAdapter> {
  const { schema } = dataSource
  const sessions = new SessionPool(dataSource, { max: 1 })
  const client = await sessions.connect().catch(async (error) => {
    await sessions.pool.end()
    throw cannotOpen(dataSource, error)
  })
  const adapter = await new PrismaPg(sessions.pool, { schema: schema ?? 'public' }).connect()
  // The engine leaves its tables unqualified, and a pooler keeps no setting from one statement to the next.
  const prefix = sessions.localSearchPath ? `${sessions.localSearchPath}; ` : ''
  useClient(adapter, client, prefix)
  restoreLongNames(adapter, names)
  // The stock method splits at every semicolon, even one inside a string.
  adapter.executeScript = async (sql) => void (await adapter.executeRaw(plainQuery(sql)))
  return {
    adapter,
    commit: beginWhenNeeded(adapter),
    close: () => {
      client.release(true)
      return sessions.pool.end()
    },
  }
}

/** Sends all of the adapter's statements to one client, with `prefix` before those that have no parameters. */
function useClient(adapter: SqlDriverAdapter, client: pg.PoolClient, prefix: string): void {
  let isChar: boolean[] = []
  const query = async (config: pg.QueryConfig): Promise<pg.QueryResult | undefined> => {
    const text = config.values?.length ? config.text : prefix + config.text
    // For several statements, pg gives a list of results.
    const result = [await client.query({ ...config, text })].flat().at(-1)
    const fields = result?.fields ?? []
    isChar = fields.map((field) => field.dataTypeID === CHAR_OID)
    for (const field of fields) if (field.dataTypeID === CHAR_OID) field.dataTypeID = TEXT_OID
    return result
  }
  Object.assign(adapter, { client: { query } })
  const queryRaw = adapter.queryRaw.bind(adapter)
  // The engine panics if the kind of a CHECK constraint, a `"char"`, reaches it as text.
  adapter.queryRaw = async (statement) => {
    const result = await queryRaw(statement)
    const columnTypes = result.columnTypes.map((type, index) => (isChar[index] ? ColumnTypeEnum.Character : type))
    return { ...result, columnTypes }
  }
}

/** The catalog has a long name cut short. The engine would take that for another table or column, and drop it. */
function restoreLongNames(adapter: SqlDriverAdapter, names: readonly string[]): void {
  const fullNames = new Map<unknown, string>()
  for (const [short, [name, ...others]] of groupBy(new Set(names), truncatedName))
    if (name && name !== short && others.length === 0) fullNames.set(short, name)
  if (fullNames.size === 0) return
  const queryRaw = adapter.queryRaw.bind(adapter)
  adapter.queryRaw = async (statement) => {
    const result = await queryRaw(statement)
    return { ...result, rows: result.rows.map((row) => row.map((cell) => fullNames.get(cell) ?? cell)) }
  }
}

/** Begins a transaction at the first statement that could need a rollback. Gives the function that commits it. */
function beginWhenNeeded(adapter: SqlDriverAdapter): () => Promise<void> {
  const executeRaw = adapter.executeRaw.bind(adapter)
  let begun = false
  adapter.executeRaw = async (query) => {
    // The engine's own BEGIN starts it too, since the type that it then creates is only a step in changing an enum.
    if (!begun && !ONLY_ADDS.test(query.sql)) {
      await executeRaw(plainQuery('BEGIN'))
      begun = true
    }
    return BEGIN_OR_COMMIT.test(query.sql) ? 0 : executeRaw(query)
  }
  return async () => {
    if (begun) await executeRaw(plainQuery('COMMIT'))
  }
}
