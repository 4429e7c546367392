// What `push` asks of a backend. The order of the steps, and the refusals, are in migrate/push.ts.
import type { Model } from '../model/types.ts'

export type PushedModel = Pick<Model, 'files' | 'tables'>

/** The changes that make one database match a model. Each problem is a sentence for the user. */
export interface Migration {
  /** Changes nothing if it reports an impossible change, or if it reports data loss without `force`. */
  apply(options: { readonly force: boolean }): Promise<MigrationResult>
  /**
   * Called once, after the changes are applied and before they are committed. A database that cannot roll DDL back
   * must find every problem in `apply`, and report none here.
   */
  verify(): Promise<MigrationFindings>
}

export interface MigrationResult {
  /** 0 when the database matched already. */
  readonly steps: number
  readonly impossible: readonly string[]
  readonly dataLoss: readonly string[]
}

export interface MigrationFindings {
  /** Where existing rows break the new schema. */
  readonly violations: readonly string[]
  readonly dataLoss: readonly string[]
  /** The steps are known to have left the database as it was. */
  readonly isNoOp: boolean
}
