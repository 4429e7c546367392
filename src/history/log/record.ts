// Writes an operation's changes to the log, as the last thing before it commits.

import type { BoundStatement } from '../../db/queryable.ts'
import { join, type Sql, sql } from '../../db/sql.ts'
import type { OperationContext } from '../../read/operation-context.ts'
import type { Query } from '../../read/plan/compiled-statement.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { storedParameterRows } from '../../sql/parameter-rows.ts'
import { Select } from '../../sql/select.ts'
import type { Change } from '../../write/changes/change.ts'
import { changeOf, lastState } from '../../write/changes/change.ts'
import type { Snapshot } from '../../write/changes/snapshot.ts'
import type { WriteOperation } from '../../write/execute/operation.ts'
import type { WriteObserver } from '../../write/observers.ts'
import { writeOperationOf } from '../../write/transaction.ts'
import { type ChangeLog, LOG_COLUMNS } from './change-log.ts'
import { addressOf, storedKey, storedName } from './format.ts'

export const CHANNEL = 'heirloom_changes'
const EVENTS_IN_ONE_STATEMENT = 10_000

/** How many of an attempt's mutation fields are in the log. */
class LogProgress {
  operation: WriteOperation | undefined
  fields = 0
}

export const recorder = (log: ChangeLog, afterCommit: () => void): WriteObserver => ({
  observes: (leaf) => leaf.history,
  // With the commit, so that the log's lock is not held while a round trip is under way.
  async beforeCommit(_, { context, transaction }) {
    transaction.lastStatements.push(...pendingStatements(log, context))
  },
  afterCommit: async () => afterCommit(),
})

/** Lets a mutation's result show its own events. Outside a mutation it does nothing. */
export async function recordSoFar(log: ChangeLog, context: OperationContext): Promise<void> {
  await Promise.all(pendingStatements(log, context).map(({ text, params }) => context.query(text, params)))
}

function pendingStatements(log: ChangeLog, context: OperationContext): BoundStatement[] {
  const operation = writeOperationOf(context)
  if (!operation) return []
  const progress = context.local(LogProgress)
  const fields = operation.changesByField.slice(progress.operation === operation ? progress.fields : 0)
  Object.assign(progress, { operation, fields: operation.changesByField.length })
  return appendStatements(log, context, fields.flatMap(inLogOrder))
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
function appendStatements(log: ChangeLog, context: OperationContext, changes: readonly Change[]): BoundStatement[] {
  if (changes.length === 0) return []
  const { writing, literal } = context.db.dialect
  const lock = writing.lockAndNotify?.(literal(`heirloom log ${log.entity.table.dbName}`), literal(CHANNEL))
  const statements: BoundStatement[] = lock
    ? [log.bind(context, 'lock', () => ({ query: lock, layout: undefined }))]
    : []

  const at = new Date().toISOString()
  const sub = context.claims?.sub
  const actor = ['string', 'number', 'bigint'].includes(typeof sub) ? String(sub) : null
  for (let start = 0; start < changes.length; start += EVENTS_IN_ONE_STATEMENT) {
    const rows = changes.slice(start, start + EVENTS_IN_ONE_STATEMENT).map((change) => {
      const last = lastState(change)
      const states = [change.before, change.after].map((state) => (state ? log.format.pack(state, last.leaf) : null))
      return [storedName(last.leaf), storedKey(addressOf(last)), change.action, at, actor, ...states]
    })
    statements.push(log.bind(context, 'append', (compiler) => compileAppend(log, compiler), { rows }))
  }
  return statements
}

function compileAppend(log: ChangeLog, compiler: CompileContext): Query & { layout: undefined } {
  const { dialect } = compiler
  const columns = LOG_COLUMNS.map((name) => log.column(name))
  const { source, index, stored } = storedParameterRows(compiler, columns.slice(1))
  const ofLastEvent = (name: 'id' | 'at'): Sql => {
    const select = new Select(compiler)
    const event = log.addTo(select)
    return sql`(${select.query([event[name]])} ORDER BY ${event.id} DESC ${dialect.limit(1)})`
  }
  // The time was taken before the lock was had, and must not fall behind that of an event which got it first.
  const timeIndex = LOG_COLUMNS.indexOf('at') - 1
  const time = itemAt(stored, timeIndex)
  const values = dialect.writing.singleWriter
    ? stored
    : stored.with(timeIndex, sql`CASE WHEN ${ofLastEvent('at')} > ${time} THEN ${ofLastEvent('at')} ELSE ${time} END`)
  const names = join(columns.map(({ dbName }) => dialect.identifier(dbName)))
  const id = sql`coalesce(${ofLastEvent('id')}, 0) + ${index} + 1`
  return {
    query: sql`INSERT INTO ${dialect.table(log.entity.table)} (${names}) SELECT ${id}, ${join(values)} FROM ${source}`,
    layout: undefined,
  }
}
