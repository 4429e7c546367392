import type { DataSource } from '../db/backend.ts'
import { backendOf } from '../db/backends.ts'
import type { PushedModel } from '../db/migration.ts'
import { SetupError } from '../model/errors.ts'

export interface PushResult {
  /** 0 when the database matched already. */
  readonly steps: number
  /** The data loss that was accepted. */
  readonly warnings: readonly string[]
}

/** Makes the database match the model, creating it if need be. */
export async function push(
  dataSource: DataSource,
  model: PushedModel,
  { acceptDataLoss = false } = {},
): Promise<PushResult> {
  const checkDataLoss = (losses: readonly string[]): void => {
    if (!acceptDataLoss) refuseIfAny(losses, 'This could lose data', ' To go ahead, push with --accept-data-loss.')
  }
  const backend = backendOf(dataSource)
  await backend.createDatabase(dataSource)
  return backend.withMigration(dataSource, model, async (migration) => {
    const attempt = await migration.apply({ force: false })
    // Forcing these would fail half way, or empty the table.
    refuseIfAny(attempt.impossible, 'These changes cannot be made')
    checkDataLoss(attempt.dataLoss)
    const { steps } = attempt.dataLoss.length > 0 ? await migration.apply({ force: true }) : attempt
    // Some problems show only afterwards. Throwing rolls the migration back.
    const findings = await migration.verify()
    refuseIfAny(findings.violations, 'The rows do not allow these changes')
    checkDataLoss(findings.dataLoss)
    return { steps: findings.isNoOp ? 0 : steps, warnings: [...attempt.dataLoss, ...findings.dataLoss] }
  })
}

function refuseIfAny(reasons: readonly string[], heading: string, advice = ''): void {
  if (reasons.length === 0) return
  const list = reasons.map((reason) => `  - ${reason}\n`).join('')
  throw new SetupError(`${heading}:\n${list}Nothing was changed.${advice}`)
}
