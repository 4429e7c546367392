import fs from 'node:fs'
import { compileModel } from '../model/compile.ts'
import { SetupError } from '../model/errors.ts'
import { jwtSettings } from '../server/access/jwt.ts'
import { composeGateway } from '../server/compose.ts'
import { loadProject, locateDatabase, locateSchema, type Project } from '../server/config/locate.ts'
import type { GatewayOptions } from '../server/config/options.ts'
import { checkExposure, listenUntilStopped } from './listen.ts'
import { warn } from './report.ts'
import type { Flags } from './settings.ts'

export async function serve(options: GatewayOptions, flags: Flags): Promise<void> {
  const { path, assumed } = await locateSchema(options)
  const hasNoSchema = assumed && flags.db !== undefined && !fs.existsSync(path)
  const project = hasNoSchema ? await introspectProject(options, path) : loadProject(options, path)
  checkExposure(project.model, options)
  const composed = await composeGateway(project, options, { onWarning: warn })
  await listenUntilStopped(() => composed, options)
}

async function introspectProject(options: GatewayOptions, path: string): Promise<Project> {
  // A project that authenticates callers must have access rules, and an introspected schema has none.
  if (options.claims || Object.values(jwtSettings(options.jwt)).some(Boolean)) {
    throw new SetupError(
      `There is no schema at ${path}. Since JWT settings or claims are given, the database is not served without its ` +
        'access rules: name the schema with --schema.',
    )
  }
  const dataSource = locateDatabase(options)
  const text = await (await import('./introspect.ts')).schemaOf(dataSource)
  console.error(
    `There is no schema at ${path}, so ${dataSource.label} was introspected in memory. ` +
      `To keep and edit that schema: heirloom introspect --db URL --out ${path}`,
  )
  return { model: compileModel([['introspected.prisma', text]], { provider: dataSource.provider }), dataSource }
}
