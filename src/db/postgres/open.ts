import { connectDriver, type Driver } from '../driver.ts'
import { cannotOpen, errorProperty } from '../errors.ts'
import type { PostgresDataSource } from './url.ts'

const NO_SUCH_DATABASE = '3D000'

const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`

/** Connects at its first statement. */
export async function createPostgresDriver(dataSource: PostgresDataSource): Promise<Driver> {
  const { PostgresDriver } = await import('./driver.ts')
  return new PostgresDriver(dataSource)
}

export const openPostgres = (dataSource: PostgresDataSource): Promise<Driver> =>
  connectDriver(dataSource, () => createPostgresDriver(dataSource))

/** Also creates the schema that the URL names. */
export async function createPostgresDatabase(dataSource: PostgresDataSource): Promise<void> {
  const driver = await openOrCreate(dataSource)
  try {
    const schema = dataSource.schema ?? 'public'
    const found = await driver.query('SELECT 1 FROM pg_namespace WHERE nspname = $1', [schema])
    if (found.length === 0) await driver.query(`CREATE SCHEMA ${quote(schema)}`, [])
  } catch (error) {
    throw cannotOpen(dataSource, error)
  } finally {
    await driver.close()
  }
}

async function openOrCreate(dataSource: PostgresDataSource): Promise<Driver> {
  const { config } = dataSource
  try {
    return await openPostgres(dataSource)
  } catch (error) {
    if (!config.database || errorProperty(error, 'cause', 'code') !== NO_SUCH_DATABASE) throw error
    const server = await openPostgres({
      ...dataSource,
      schema: undefined,
      config: { ...config, database: 'postgres' },
    }).catch(() => {
      throw error
    })
    await server
      .query(`CREATE DATABASE ${quote(config.database)}`, [])
      .catch((cause) => Promise.reject(cannotOpen(dataSource, cause)))
      .finally(() => server.close())
    return openPostgres(dataSource)
  }
}
