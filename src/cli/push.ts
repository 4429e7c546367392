import { push as pushModel } from '../migrate/push.ts'
import { ModelError } from '../model/errors.ts'
import { loadProject, locateSchema, type Project } from '../server/config/locate.ts'
import type { GatewayOptions } from '../server/config/options.ts'
import { checkFilters } from '../sql/filter/annotations.ts'
import { warn } from './report.ts'
import type { Flags } from './settings.ts'

export async function pushCommand(options: GatewayOptions, flags: Flags): Promise<void> {
  const project = loadProject(options, (await locateSchema(options)).path)
  const errors = checkFilters(project.model)
  if (errors.length > 0) throw new ModelError(errors)
  if (!(await pushProject(project, flags))) console.error(`${project.dataSource.label} already matches the schema.`)
}

/** Gives whether anything changed. */
export async function pushProject({ model, dataSource }: Project, { acceptDataLoss }: Flags): Promise<boolean> {
  const { steps, warnings } = await pushModel(dataSource, model, { acceptDataLoss })
  for (const message of warnings) warn({ message })
  if (steps > 0) console.error(`${dataSource.label} now matches the schema.`)
  return steps > 0
}
