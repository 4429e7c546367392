import { openDatabase } from '../db/database.ts'
import { SetupError } from '../model/errors.ts'
import { loadProject, locateSchema } from '../server/config/locate.ts'
import type { GatewayOptions } from '../server/config/options.ts'
import { pruneHistory } from '../server/history.ts'
import type { Flags } from './settings.ts'

const DAY_MS = 86_400_000

export async function pruneCommand(options: GatewayOptions, { before, keepDays }: Flags): Promise<void> {
  if ((before === undefined) === (keepDays === undefined))
    throw new SetupError('Say which events to prune, with either --before DATE or --keep-days DAYS.')
  const { model, dataSource } = loadProject(options, (await locateSchema(options)).path)
  const database = await openDatabase(dataSource, model)
  try {
    const count = await pruneHistory(model, database, before ?? new Date(Date.now() - Number(keepDays) * DAY_MS))
    console.error(`Pruned ${count} ${count === 1 ? 'event' : 'events'}.`)
  } finally {
    await database.close()
  }
}
