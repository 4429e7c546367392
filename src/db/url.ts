import fs from 'node:fs'
import path from 'node:path'
import querystring from 'node:querystring'
import { fileURLToPath } from 'node:url'
import { SetupError } from '../model/errors.ts'
import { type PostgresDataSource, parsePostgresUrl } from './postgres/url.ts'

export interface SqliteDataSource {
  readonly provider: 'sqlite'
  readonly label: string
  readonly file: string
}

/** A database to connect to. Its `label` holds no password, and is all of it that a message may show. */
export type DataSource = SqliteDataSource | PostgresDataSource

export const SUPPORTED = 'Heirloom serves PostgreSQL (postgresql://…) and SQLite (file:…)'

export function parseDatabaseUrl(url: string): DataSource {
  // Docker's --env-file and Windows' `set` leave the quotes on.
  const text = url.trim().replace(/^(["'])(.*)\1$/, '$2')
  const scheme = /^([a-z][a-z\d+.-]+):(\/\/)?/i.exec(text)
  const name = scheme?.[1]?.toLowerCase()
  if (name === 'file') return parseFileUrl(text)
  if (name === 'postgres' || name === 'postgresql') return parsePostgresUrl(text)
  // Without the slashes, what looks like a scheme may be a user's name.
  const given = scheme?.[2] ? `starts with ${name}://` : 'starts with neither postgresql:// nor file:'
  throw new SetupError(`The database URL ${given}. ${SUPPORTED}.`)
}

function parseFileUrl(url: string): SqliteDataSource {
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

export const sqliteDataSource = (file: string): SqliteDataSource => ({ provider: 'sqlite', label: file, file })

function fromFileUrl(location: string): string {
  try {
    return fileURLToPath(`file:${location}`)
  } catch {
    return path.resolve(location)
  }
}
