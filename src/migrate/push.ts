import fs from 'node:fs'
import path from 'node:path'
import { cannotOpen, openDriver } from '../db/database.ts'
import { watchRestating } from '../db/engine/restated.ts'
import { withSchemaEngine } from '../db/engine/schema-engine.ts'
import { lostExtras, readExtras, type UndeclaredObjects } from '../db/engine/sqlite-extras.ts'
import { watchRows } from '../db/engine/sqlite-rows.ts'
import type { PostgresDataSource } from '../db/postgres/url.ts'
import { identifier, render } from '../db/sql.ts'
import type { DataSource, SqliteDataSource } from '../db/url.ts'
import { SetupError } from '../model/errors.ts'
import type { Model } from '../model/types.ts'

export interface PushResult {
  /** 0 when the database matched already. */
  readonly steps: number
  /** The losses that were accepted. */
  readonly warnings: readonly string[]
}

/** Makes the database match the model, creating it if need be. */
export async function push(
  target: DataSource,
  { files, tables }: Pick<Model, 'files' | 'tables'>,
  { acceptDataLoss = false } = {},
): Promise<PushResult> {
  if (target.provider === 'sqlite') createFile(target)
  else await createDatabase(target)
  return withSchemaEngine(target, files, async (engine, schema, connection) => {
    const extras = async (): Promise<UndeclaredObjects> =>
      target.provider === 'sqlite' ? readExtras(connection.read) : new Map()
    const accept = (losses: readonly string[]): void => {
      if (losses.length > 0 && !acceptDataLoss)
        throw refusal('This could lose data', losses, ' To go ahead, push with --accept-data-loss.')
    }
    const before = await extras()
    const onlyRestated = target.provider === 'sqlite' ? undefined : await watchRestating(connection)
    const misfits = target.provider === 'sqlite' ? await watchRows(connection, tables) : undefined
    const input = { schema, filters: { externalTables: [], externalEnums: [] } }
    const first = await engine.schemaPush({ ...input, force: false })
    // Forcing these would fail half way, or empty the table.
    if (first.unexecutable.length > 0) throw refusal('These changes cannot be made', first.unexecutable, '')
    accept(first.warnings)
    const last = first.warnings.length > 0 ? await engine.schemaPush({ ...input, force: true }) : first
    // These show only afterwards. Refusing them rolls the push back.
    const unfit = (await misfits?.()) ?? []
    if (unfit.length > 0) throw refusal('The rows do not allow these changes', unfit, '')
    const lost = lostExtras(before, await extras())
    accept(lost)
    return { steps: (await onlyRestated?.()) ? 0 : last.executedSteps, warnings: [...first.warnings, ...lost] }
  })
}

const refusal = (heading: string, reasons: readonly string[], advice: string): SetupError =>
  new SetupError(`${heading}:\n${reasons.map((reason) => `  - ${reason}\n`).join('')}Nothing was changed.${advice}`)

function createFile(target: SqliteDataSource): void {
  try {
    fs.mkdirSync(path.dirname(target.file), { recursive: true })
    // Closing a descriptor of an existing file would drop the locks that this process's connections hold on it.
    if (!fs.existsSync(target.file)) fs.writeFileSync(target.file, '', { flag: 'a' })
  } catch (error) {
    throw cannotOpen(target, error)
  }
}

const quote = (name: string): string => render(identifier(name), false).text

async function createDatabase(target: PostgresDataSource): Promise<void> {
  const { database } = target.config
  const driver = await openDriver(target).catch(async (error: SetupError) => {
    if (!database || (error.cause as { code?: string } | undefined)?.code !== '3D000') throw error
    const server = await openDriver({ ...target, config: { ...target.config, database: 'postgres' } }).catch(() => {
      throw error
    })
    await server
      .query(`CREATE DATABASE ${quote(database)}`, [])
      .catch((cause) => Promise.reject(cannotOpen(target, cause)))
      .finally(() => server.close())
    return openDriver(target)
  })
  try {
    const schema = target.schema ?? 'public'
    const found = await driver.query('SELECT 1 FROM pg_namespace WHERE nspname = $1', [schema])
    if (found.length === 0) await driver.query(`CREATE SCHEMA ${quote(schema)}`, [])
  } catch (error) {
    throw cannotOpen(target, error)
  } finally {
    await driver.close()
  }
}
