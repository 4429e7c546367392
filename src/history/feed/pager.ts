// Reads pages of the log that stay small in bytes, however large its rows are.
import type { Budget } from '../../db/queryable.ts'
import type { Entity } from '../../model/types.ts'
import { OperationContext } from '../../read/operation-context.ts'
import type { ChangeLog, EntryFilter, LogPage } from '../log/change-log.ts'

const PAGE_BYTES = 8 * 2 ** 20
/** Page sizes are powers of this, since each size is a statement to prepare. */
const STEP = 10

export class Pager {
  private size = STEP

  /** Starts with room for `wanted` entries, and grows to `maxSize`. */
  constructor(
    readonly log: ChangeLog,
    wanted: number,
    private readonly maxSize: number,
  ) {
    while (this.size < Math.min(wanted, maxSize)) this.size *= STEP
  }

  async read(
    context: OperationContext,
    after: bigint,
    leaves: readonly Entity[],
    filter?: EntryFilter,
  ): Promise<LogPage> {
    for (;;) {
      const { size } = this
      // One entry is read whatever its size, or no client could ever get past it.
      const budget = { bytes: size === 1 ? Number.MAX_SAFE_INTEGER : PAGE_BYTES }
      try {
        const page = await this.log.page(withBudget(context, budget), after, leaves, size, filter)
        const bytes = page.entries.reduce((sum, entry) => sum + entry.bytes, 0)
        if (size < this.maxSize && bytes * STEP < PAGE_BYTES) this.size *= STEP
        return page
      } catch (error) {
        if (budget.bytes >= 0) throw error
        this.size /= STEP
      }
    }
  }
}

function withBudget({ options, db, limits }: OperationContext, budget: Budget): OperationContext {
  const deadline = {
    budget,
    at: options.deadline?.at ?? Number.POSITIVE_INFINITY,
    get signal() {
      return options.deadline?.signal
    },
  }
  return new OperationContext({ ...options, db, limits, deadline })
}
