// Puts the change log and its feed into a gateway.

import type { Database } from '../db/database.ts'
import { parseInstant } from '../db/instant.ts'
import { formatValue } from '../db/values.ts'
import type { GraphModule, TypeAugmentation } from '../graph/graph.ts'
import { changeFeed, rowHistory } from '../graph/history/module.ts'
import { Feed } from '../history/feed/feed.ts'
import { ChangeLog } from '../history/log/change-log.ts'
import { prune } from '../history/log/prune.ts'
import { recorder } from '../history/log/record.ts'
import { SetupError } from '../model/errors.ts'
import type { Model } from '../model/types.ts'
import type { WriteObserver } from '../write/observers.ts'
import { DEFAULT_LIMITS, type Limits } from './limits/limits.ts'

export interface HistoryParts {
  readonly observers: readonly WriteObserver[]
  readonly augmentations: readonly TypeAugmentation[]
  readonly modules: readonly GraphModule[]
}

export function historyParts(model: Model, limits: Limits, database: Database | undefined): HistoryParts {
  if (!model.entities.some((entity) => entity.history)) return { observers: [], augmentations: [], modules: [] }
  const log = new ChangeLog(model)
  const feed = database && new Feed(log, database, limits)
  return {
    observers: [recorder(log, () => feed?.watcher.refresh())],
    augmentations: [rowHistory(log)],
    modules: [changeFeed(log, feed)],
  }
}

export async function pruneHistory(model: Model, database: Database, before: Date | string): Promise<number> {
  if (!model.changeLog) throw new SetupError('There is nothing to prune: no model is marked @api.changeLog.')
  const instant = parseInstant(before instanceof Date ? String(before.toJSON()) : String(before))
  if (!instant) throw new SetupError(`${formatValue(String(before))} is not a date. Give one such as 2024-05-01.`)
  return prune(new ChangeLog(model), database, DEFAULT_LIMITS, instant)
}
