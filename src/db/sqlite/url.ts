import fs from 'node:fs'
import path from 'node:path'
import querystring from 'node:querystring'
import { fileURLToPath } from 'node:url'
import { SetupError } from '../../model/errors.ts'
import type { DataSource } from '../backend.ts'

export interface SqliteDataSource extends DataSource {
  readonly provider: 'sqlite'
  readonly file: string
}

export const sqliteDataSource = (file: string): SqliteDataSource => ({ provider: 'sqlite', label: file, file })

export function parseSqliteUrl(url: string): SqliteDataSource {
  const location = url.slice('file:'.length).replace(/\?.*$/, '')
  if (location === '' || location === ':memory:') {
    throw new SetupError('A SQLite URL must name a file, as file:./app.db does: readers and the writer each open it.')
  }
  if (location.startsWith('///')) return sqliteDataSource(fromFileUrl(location))
  // A path is taken as it stands, unless only its decoded form names a file.
  return sqliteDataSource(
    path.resolve([location, querystring.unescape(location)].find((file) => fs.existsSync(file)) ?? location),
  )
}

function fromFileUrl(location: string): string {
  try {
    return fileURLToPath(`file:${location}`)
  } catch {
    return path.resolve(location)
  }
}
