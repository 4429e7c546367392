// Removes the oldest events, and leaves one row that says how far the log has been cut.
import type { Database } from '../../db/database.ts'
import { raw, type Sql, sql } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import { OperationContext, type ReadLimits } from '../../read/operation-context.ts'
import { Projection } from '../../read/sql/projection.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { Select } from '../../sql/select.ts'
import { type ChangeLog, type LogColumnName, PRUNED } from './change-log.ts'

/** Short transactions, since on SQLite every other write waits for them. */
const EVENTS_IN_ONE_TRANSACTION = 5000

const [ID, INSTANT] = [scalarType('BigInt'), scalarType('DateTime')]

/** Gives the number of events that it removed: those from the start of the log up to the first at or after `before`. */
export async function prune(log: ChangeLog, database: Database, limits: ReadLimits, before: string): Promise<number> {
  let total = 0
  for (;;) {
    const removed = await database.transaction((db) => pruneSome(log, new OperationContext({ db, limits }), before))
    if (removed === 0) return total
    total += removed
  }
}

async function pruneSome(log: ChangeLog, context: OperationContext, before: string): Promise<number> {
  const { layout, rows } = await log.run(
    context,
    'oldest',
    (compiler) => {
      const { dialect } = compiler
      const select = new Select(compiler)
      const { id, action, at } = log.addTo(select)
      select.where(sql`${action} <> ${dialect.literal(PRUNED)}`)
      const projection = new Projection(dialect)
      const time = dialect.comparable(INSTANT, dialect.withoutNativeType(log.column('at').type, at))
      const reads = {
        id: projection.value(ID, id),
        isOld: projection.condition(sql`${time} < ${dialect.value(INSTANT, ({ values }) => values[0])}`),
      }
      const query = sql`${select.query(projection.outputs)} ORDER BY ${id} LIMIT ${raw(EVENTS_IN_ONE_TRANSACTION)}`
      return { query, layout: reads }
    },
    { values: [before] },
  )
  const kept = rows.findIndex((cells) => !layout.isOld(cells))
  const count = kept < 0 ? rows.length : kept
  const last = rows[count - 1]
  if (!last) return 0

  const column = (name: LogColumnName): Sql => context.db.dialect.identifier(log.column(name).dbName)
  const change = (name: string, statement: (table: Sql, id: Sql, compiler: CompileContext) => Sql): Promise<unknown> =>
    log.run(
      context,
      name,
      (compiler) => {
        const id = compiler.dialect.value(ID, ({ values }) => values[0])
        return { query: statement(compiler.dialect.table(log.entity.table), id, compiler), layout: undefined }
      },
      { values: [layout.id(last)] },
    )
  await change('cut', (table, id) => sql`DELETE FROM ${table} WHERE ${column('id')} < ${id}`)
  // The last one stays, emptied, so that ids go on from it even when no event is left.
  await change(
    'mark',
    (table, id, { dialect }) =>
      sql`UPDATE ${table} SET ${column('action')} = ${dialect.literal(PRUNED)}, ${column('type')} = '', ${column('key')} = '', ${column('actor')} = NULL, ${column('before')} = NULL, ${column('after')} = NULL WHERE ${column('id')} = ${id}`,
  )
  return count
}
