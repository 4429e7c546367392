// The commands that only look at a schema.
import { openDriver } from '../db/database.ts'
import { type DataSource, parseDatabaseUrl } from '../db/url.ts'
import { toMermaid } from '../diagram/mermaid.ts'
import { printSdl } from '../graph/sdl.ts'
import { findDrift } from '../migrate/drift.ts'
import { findMissingIndexes } from '../migrate/missing-indexes.ts'
import { ModelError } from '../model/errors.ts'
import { loadModel } from '../model/load.ts'
import type { Model } from '../model/types.ts'
import { locateSchema } from '../server/config/locate.ts'
import type { GatewayOptions } from '../server/config/options.ts'
import { buildSchema } from '../server/schema.ts'
import { checkFilters } from '../sql/filter/annotations.ts'
import { warn } from './report.ts'
import type { Flags } from './settings.ts'

/** Only `--db` itself brings in a database: these commands must work where the usual one is out of reach. */
async function load(
  options: GatewayOptions,
  { db }: Flags,
): Promise<{ path: string; model: Model; dataSource?: DataSource }> {
  const { path } = await locateSchema(options)
  const dataSource = db === undefined ? undefined : parseDatabaseUrl(db)
  return { path, dataSource, model: loadModel(path, { provider: dataSource?.provider, furtherErrors: checkFilters }) }
}

export async function sdl(options: GatewayOptions, flags: Flags): Promise<void> {
  const { schema, warnings } = buildSchema((await load(options, flags)).model, options)
  warnings.forEach(warn)
  console.log(printSdl(schema))
}

export async function diagram(options: GatewayOptions, flags: Flags): Promise<void> {
  console.log(toMermaid((await load(options, flags)).model).trimEnd())
}

export async function check(options: GatewayOptions, flags: Flags): Promise<void> {
  const { path, model, dataSource } = await load(options, flags)
  buildSchema(model, options).warnings.forEach(warn)
  if (!dataSource) return console.error(`${path} has no errors.`)

  const db = await openDriver(dataSource, { readonly: true })
  try {
    const { errors, warnings } = await findDrift(model, db)
    for (const warning of [...warnings, ...(await findMissingIndexes(model, db))]) warn(warning)
    if (errors.length > 0) throw new ModelError(errors)
    console.error(`${path} has no errors, and ${dataSource.label} has all that it needs.`)
  } finally {
    await db.close()
  }
}
