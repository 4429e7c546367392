// Writes an operation's changes to the log, as the last thing before it commits.
import { identifier, join, type Sql, sql } from '../../db/sql.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import type { Query } from '../../read/plan/prepared.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { storedParameterRows } from '../../sql/parameter-rows.ts'
import { Select } from '../../sql/select.ts'
import { type Change, changeOf } from '../../write/changes.ts'
import type { WriteObserver } from '../../write/environment.ts'
import type { WriteOperation } from '../../write/operation.ts'
import type { Snapshot } from '../../write/stored.ts'
import { operationOf } from '../../write/transact.ts'
import { type ChangeLog, LOG_COLUMNS } from './change-log.ts'
import { addressOf, storedKey, storedName } from './format.ts'

export const CHANNEL = 'heirloom_changes'
const EVENTS_IN_ONE_STATEMENT = 10_000

/** How many of an operation's mutation fields are in the log, once the promise settles. */
const progress = new WeakMap<WriteOperation, Promise<number>>()

export const recorder = (log: ChangeLog, afterCommit: () => void): WriteObserver => ({
  watches: (leaf) => leaf.history,
  beforeCommit: (_, { context }) => recordSoFar(log, context),
  afterCommit: async () => afterCommit(),
})

/** Also lets a mutation's result show its own events. Outside a mutation it does nothing. */
export async function recordSoFar(log: ChangeLog, context: OperationContext): Promise<void> {
  const operation = operationOf(context)
  if (!operation) return
  const done = (progress.get(operation) ?? Promise.resolve(0)).then(async (written) => {
    const count = operation.changesByField.length
    await append(log, context, operation.changesByField.slice(written).flatMap(inLogOrder))
    return count
  })
  progress.set(operation, done)
  await done
}

/** Rows may take each other's keys, so one that arrives at a key waits until the one that had it has left. */
function inLogOrder(ofOneField: readonly Change[]): Change[] {
  const changes = ofOneField.flatMap(asLogged)
  const keyOf = (state: Snapshot): string => storedKey(addressOf(state))
  const left = new Set(changes.flatMap(({ before, after }) => (before && !after ? [keyOf(before)] : [])))
  if (left.size === 0) return changes
  const waits = ({ before, after }: Change): boolean => !before && !!after && left.has(keyOf(after))
  return [...changes.filter((change) => !waits(change)), ...changes.filter(waits)]
}

/** To a client that keeps rows by node id, a row with a new key is another row. */
function asLogged(change: Change): Change[] {
  const [before, after] = [change.before, change.after].map((state) => (state?.leaf.history ? state : undefined))
  if (before && after && storedKey(addressOf(before)) === storedKey(addressOf(after))) return [change]
  return [before && changeOf({ before, after: undefined }), after && changeOf({ before: undefined, after })].filter(
    (part) => part !== undefined,
  )
}

/**
 * Ids are given out under a lock that lasts until the commit. So they have no gaps, and whoever sees one event can
 * already see every event with a lower id.
 */
async function append(log: ChangeLog, context: OperationContext, changes: readonly Change[]): Promise<void> {
  if (changes.length === 0) return
  const { writing, literal } = context.db.dialect
  const turn = writing.takeTurn?.(literal(`heirloom log ${log.entity.table.dbName}`), literal(CHANNEL))
  if (turn) await log.run(context, 'turn', () => ({ query: turn, layout: undefined }))

  const at = new Date().toISOString()
  const sub = context.claims?.sub
  const actor = ['string', 'number', 'bigint'].includes(typeof sub) ? String(sub) : null
  for (let start = 0; start < changes.length; start += EVENTS_IN_ONE_STATEMENT) {
    const rows = changes.slice(start, start + EVENTS_IN_ONE_STATEMENT).map(({ action, before, after }) => {
      const last = (after ?? before) as Snapshot
      const states = [before, after].map((state) => (state ? log.format.pack(state, last.leaf) : null))
      return [storedName(last.leaf), storedKey(addressOf(last)), action, at, actor, ...states]
    })
    await log.run(context, 'append', (compiler) => compileAppend(log, compiler), { rows })
  }
}

function compileAppend(log: ChangeLog, compiler: CompileContext): Query & { layout: undefined } {
  const columns = LOG_COLUMNS.map((name) => log.column(name))
  const { source, index, stored } = storedParameterRows(compiler, columns.slice(1))
  const earlier = new Select(compiler)
  const { id } = log.open(earlier)
  const last: Sql = sql`coalesce((${earlier.query([id])} ORDER BY ${id} DESC LIMIT 1), 0)`
  const names = join(columns.map(({ dbName }) => identifier(dbName)))
  const query = sql`INSERT INTO ${compiler.dialect.table(log.entity.table)} (${names}) SELECT ${last} + ${index} + 1, ${join(stored)} FROM ${source}`
  return { query, layout: undefined }
}
