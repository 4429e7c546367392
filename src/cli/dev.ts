import { type ComposedGateway, composeGateway } from '../server/compose.ts'
import { loadProject, locateSchema } from '../server/config/locate.ts'
import type { GatewayOptions } from '../server/config/options.ts'
import { buildSchema } from '../server/schema.ts'
import { checkExposure, listenUntilStopped } from './listen.ts'
import { pushProject } from './push.ts'
import { report, warn } from './report.ts'
import { configFile, type Flags, readSettings } from './settings.ts'
import { watch } from './watch.ts'

export async function dev(options: GatewayOptions, flags: Flags): Promise<void> {
  let { path } = await locateSchema(options)
  // A config file may appear later, and may name another schema.
  const watcher = watch(() => [path, configFile(flags) ?? ''])
  let current = await start(options, path, flags)

  watcher.start(async () => {
    try {
      // The server stays where it is listening.
      const settings = { ...(await readSettings(flags)), host: options.host }
      path = (await locateSchema(settings)).path
      const next = await start(settings, path, flags)
      const last = current
      current = next
      console.error('Reloaded.')
      last.gateway.close().catch(report)
    } catch (error) {
      report(error)
      console.error('Still serving the last good schema.')
    }
  })
  const announce = (origin: string): void => console.error(`The model's diagram is at ${origin}/diagram`)
  await listenUntilStopped(() => current, options, announce).finally(watcher.stop)
}

async function start(given: GatewayOptions, path: string, flags: Flags): Promise<ComposedGateway> {
  const options = { ...given, explain: given.explain ?? true, graphiql: given.graphiql ?? true }
  const project = loadProject(options, path)
  checkExposure(project.model, options)
  // A schema that cannot be served must not get as far as the tables.
  buildSchema(project.model, options)
  await pushProject(project, flags)
  const diagram = async (): Promise<{ type: string; body: string }> => ({
    type: 'text/html',
    body: (await import('../diagram/page.ts')).diagramPage(project.model),
  })
  return composeGateway(project, options, { localPages: true, pages: { '/diagram': diagram }, onWarning: warn })
}
