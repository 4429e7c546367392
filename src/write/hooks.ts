// The config's `hooks`, as an observer of writes.

import type { Database, PrismaClient } from '../db/database.ts'
import { ExactNumber } from '../db/json.ts'
import type { Claims } from '../db/sql.ts'
import { Watchdog } from '../db/watchdog.ts'
import type { NodeIds } from '../read/node-id.ts'
import { type Change, lastState } from './changes/change.ts'
import { fieldValues } from './changes/field-values.ts'
import { isComplete, type Snapshot } from './changes/snapshot.ts'
import type { WriteObserver } from './observers.ts'

/** What happened to one row. Values are in the API's form; hidden fields are there too, and no rule applies. */
export interface RowChange {
  readonly action: 'CREATE' | 'UPDATE' | 'DELETE' | 'RESTORE'
  /** The object type's name, with no prefix. */
  readonly type: string
  /** Null for a hidden type, and in `beforeWrite` for a row that has no key yet. */
  readonly nodeId: string | null
  readonly before: Readonly<Record<string, unknown>> | null
  readonly after: Readonly<Record<string, unknown>> | null
}

export interface HookEvent<Client = PrismaClient> {
  readonly changes: readonly RowChange[]
  /** Absent for an anonymous caller. */
  readonly claims: Claims | undefined
  /** The operation's transaction, or in `afterCommit` the gateway's client. What it writes passes no rule or hook. */
  readonly prisma: Client
}

/** An operation that loses a race is tried again, and the first two with it. Throwing from either refuses it. */
export interface Hooks<Client = PrismaClient> {
  /** Before each batch of rows is stored. A new row lacks the values that its defaults will give it. */
  readonly beforeWrite?: (event: HookEvent<Client>) => unknown
  /** Once, when all rows are stored and all rules have held, just before the commit. */
  readonly afterWrite?: (event: HookEvent<Client>) => unknown
  /** Once, after the commit and before the response, which waits up to the time limit. What it throws is logged. */
  readonly afterCommit?: (event: HookEvent<Client>) => unknown
}

export interface HookParts {
  readonly database: Database
  readonly onError: (error: unknown) => void
}

export function hookObserver({ beforeWrite, afterWrite, afterCommit }: Hooks, parts: HookParts): WriteObserver {
  const watchdog = new Watchdog()
  const inside = (hook: Hooks['afterWrite']): WriteObserver['beforeCommit'] =>
    hook &&
    (async (changes, { context, transaction, nodeIds }) => {
      await transaction.loadPrisma()
      await hook({ changes: describe(nodeIds, changes), claims: context.claims, prisma: transaction.prisma })
    })
  return {
    observes: () => true,
    beforeStore: inside(beforeWrite),
    beforeCommit: inside(afterWrite),
    async afterCommit(changes, { context, nodeIds }) {
      if (!afterCommit) return
      const call = async (): Promise<void> => {
        await parts.database.loadPrisma()
        await afterCommit({
          changes: describe(nodeIds, changes),
          claims: context.claims,
          prisma: parts.database.prisma,
        })
      }
      // The client must learn that its write is stored, also when the other system never answers.
      const { deadline } = context.options
      await watchdog.race(call().catch(parts.onError), deadline && { at: deadline.at }, () =>
        parts.onError(new Error('It was still running at the time limit, so the response did not wait for it.')),
      )
    },
  }
}

const describe = (nodeIds: NodeIds, changes: readonly Change[]): RowChange[] =>
  changes.map((change) => toRowChange(nodeIds, change))

function toRowChange(nodeIds: NodeIds, { action, before, after }: Change): RowChange {
  const last = lastState({ before, after })
  const { leaf } = last
  const key = leaf.identity.map((field) => last.fieldValue(field))
  const values = (state: Snapshot | undefined): RowChange['after'] =>
    state ? copyOf(fieldValues(state, () => 'shown')) : null
  return {
    action,
    type: leaf.name,
    nodeId: key.length > 0 && isComplete(key) ? nodeIds.encode(leaf, key) : null,
    before: values(before),
    after: values(after),
  }
}

/** A hook that edits a Json value or a list must change neither what is stored nor what is logged. */
function copyOf<T>(value: T): T {
  if (typeof value !== 'object' || value === null || value instanceof ExactNumber) return value
  if (Array.isArray(value)) return value.map(copyOf) as T
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, copyOf(part)])) as T
}
