// Finds the schema and the database, when the options do not name them.
import fs from 'node:fs'
import path from 'node:path'
import { backendOf, findBackend } from '../../db/backends.ts'
import { type DataSource, parseDatabaseUrl, SUPPORTED_DATABASES } from '../../db/url.ts'
import { ModelError, SetupError } from '../../model/errors.ts'
import { loadModel } from '../../model/load.ts'
import { decodeText } from '../../model/text.ts'
import type { Model } from '../../model/types.ts'
import { readEnv } from './files.ts'
import type { GatewayOptions } from './options.ts'
import { schemaInPrismaConfig } from './prisma-config.ts'

const DEFAULT_SCHEMA = 'prisma/schema.prisma'
const DEFAULT_DATABASE = 'file:prisma/dev.db'

export interface SchemaLocation {
  readonly path: string
  /** No option or config file named it, so it is a default location. */
  readonly assumed: boolean
}

export async function locateSchema({ schema }: GatewayOptions): Promise<SchemaLocation> {
  const named = schema ?? (await schemaInPrismaConfig())
  // Before version 7, Prisma also looked at these paths.
  const usual = (): string | undefined =>
    [DEFAULT_SCHEMA, schemaInPackage(), 'prisma/schema', 'schema.prisma'].find(
      (candidate) => candidate && fs.existsSync(candidate),
    )
  return { path: named ?? usual() ?? DEFAULT_SCHEMA, assumed: named === undefined }
}

function schemaInPackage(): string | undefined {
  try {
    const { schema } = JSON.parse(decodeText(fs.readFileSync('package.json'))).prisma
    return typeof schema === 'string' ? schema : undefined
  } catch {
    return undefined
  }
}

export const databaseUrl = ({ db }: GatewayOptions): string | undefined => db ?? (readEnv().DATABASE_URL || undefined)

export function locateDatabase(options: GatewayOptions, schema = DEFAULT_SCHEMA): DataSource {
  const url = databaseUrl(options) ?? DEFAULT_DATABASE
  const dataSource = parseDatabaseUrl(url)
  const { localFile } = backendOf(dataSource)
  if (!localFile || options.db !== undefined) return dataSource
  const file = localFile.pathOf(dataSource)
  if (fs.existsSync(file)) return dataSource
  // Before version 7, Prisma took a relative path from the schema's folder.
  const besideSchema = [path.dirname(schema), schema]
    .map((folder) => path.resolve(folder, path.relative('.', file)))
    .find((candidate) => fs.existsSync(candidate))
  return besideSchema ? localFile.dataSourceAt(besideSchema) : dataSource
}

export interface Project {
  readonly model: Model
  readonly dataSource: DataSource
}

/** The model, compiled for the database that it is to run on. */
export function loadProject(options: GatewayOptions, schema: string): Project {
  const dataSource = locateDatabase(options, schema)
  if (databaseUrl(options) !== undefined)
    return { model: loadModel(schema, { provider: dataSource.provider }), dataSource }

  // With no URL given, the default database serves any schema that is valid for it.
  const model = loadModel(schema)
  if (model.provider === dataSource.provider) return { model, dataSource }
  const advice = 'name the database with --db or DATABASE_URL'
  const declared = findBackend(model.provider)
  if (!declared) throw new SetupError(`The schema's provider is ${model.provider}. ${SUPPORTED_DATABASES}: ${advice}.`)
  try {
    return { model: loadModel(schema, { provider: dataSource.provider }), dataSource }
  } catch (error) {
    throw error instanceof ModelError ? new SetupError(`The schema needs ${declared.displayName}: ${advice}.`) : error
  }
}
