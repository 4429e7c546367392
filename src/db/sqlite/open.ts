import fs from 'node:fs'
import path from 'node:path'
import { SetupError } from '../../model/errors.ts'
import { connectDriver, type Driver, type DriverOptions } from '../driver.ts'
import { cannotOpen } from '../errors.ts'
import type { SqliteDataSource } from './url.ts'

export async function openSqlite(dataSource: SqliteDataSource, { readonly = false }: DriverOptions): Promise<Driver> {
  const { file } = dataSource
  if (!fs.existsSync(file)) {
    throw new SetupError(`The SQLite file ${file} does not exist. Create it with "heirloom push", or give --db.`)
  }
  return connectDriver(dataSource, async () => (await import('./driver.ts')).SqliteDriver.open(file, readonly))
}

export async function createSqliteFile(dataSource: SqliteDataSource): Promise<void> {
  const { file } = dataSource
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true })
    // Closing a descriptor of an existing file would drop the locks that this process's connections hold on it.
    if (!fs.existsSync(file)) fs.writeFileSync(file, '', { flag: 'a' })
  } catch (error) {
    throw cannotOpen(dataSource, error)
  }
}
