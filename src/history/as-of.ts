// A lookup of a row as it stood at some instant.

import { toMicroseconds } from '../db/instant.ts'
import type { Cells } from '../db/queryable.ts'
import { type Operand, sql } from '../db/sql.ts'
import { badInput } from '../model/errors.ts'
import type { ApiType, Field } from '../model/types.ts'
import { lookupFetch } from '../read/fetch/lookup.ts'
import { type KeyArgument, parseKey } from '../read/key.ts'
import type { NodeAddress } from '../read/node-id.ts'
import { Output, type Read } from '../read/output/output.ts'
import { rowObject, selectionOf } from '../read/output/row-object.ts'
import { CompiledStatement } from '../read/plan/compiled-statement.ts'
import { identityKey, type Plan, type SelectedField } from '../read/plan/plan.ts'
import { type Fetch, ROOT, type Run } from '../read/plan/run.ts'
import { Projection } from '../read/sql/projection.ts'
import { operandOf } from '../sql/filter/arguments.ts'
import { parseOperand } from '../sql/filter/parse-value.ts'
import type { Row } from '../sql/row.ts'
import { Select } from '../sql/select.ts'
import type { Snapshot } from '../write/changes/snapshot.ts'
import { isA } from '../write/plan/columns.ts'
import type { ChangeLog } from './log/change-log.ts'
import { storedKey } from './log/format.ts'
import { visibleEvents } from './visibility/events.ts'
import { fromPastRows } from './visibility/past-row.ts'
import { allFields } from './visibility/past-rules.ts'
import { findCurrentRows } from './visibility/read-access.ts'

export function asOfFetch(log: ChangeLog, type: ApiType, plan: Plan, selected: SelectedField): Fetch {
  const args = plan.args(selected)
  const currentFetch = lookupFetch(plan, type, selected)
  if (args.asOf === null || args.asOf === undefined) return currentFetch
  const instantOf = operandOf<string>(args.asOf)
  const inputPath = `${selected.name}(by:)`
  const key = parseKey(plan.options.model, type, args.by, inputPath)
  const findAddress = addressFinder(log, plan, key, inputPath)

  return async (run, parents) => {
    const { context } = run
    const instant = instantOf(run.bindings(parents))
    const address = await findAddress(run)
    const nextEntry = (): ReturnType<ChangeLog['firstSince']> =>
      address ? log.firstSince(context, storedKey(address), instant) : Promise.resolve(undefined)
    let entry = await nextEntry()
    // With no later event, the row is as it is now. The log is then read again, since the row may change meanwhile.
    const unchanged = entry ? undefined : await currentFetch(run, parents)
    entry ??= await nextEntry()
    const { prunedAt } = await log.extent(context)
    if (prunedAt && toMicroseconds(instant) < toMicroseconds(prunedAt))
      throw badInput(`"asOf" on ${selected.name} is ${instant}, and the history up to ${prunedAt} has been pruned.`)
    if (!entry) return unchanged ?? [null]

    const state = entry.before
    const withDeleted = args.withDeleted === true
    if (!state || !isA(state.leaf, key.type) || !(state.isLive || withDeleted)) return [null]
    const [visible] = await visibleEvents(log, context, [entry], withDeleted)
    if (!visible?.isReadable) return [null]
    const deniedFields = allFields(state.leaf).filter((field) => !visible.mayRead(state, field))
    // The row has been converted from a type that the caller may not read.
    if (deniedFields.some((field) => !field.nullable)) return [null]
    return readPastRow(plan, selected, run, state, deniedFields)
  }
}

/** Any key finds the row that has it now. Only the key in node ids, which the log uses, also finds a deleted row. */
function addressFinder(
  log: ChangeLog,
  plan: Plan,
  key: KeyArgument,
  inputPath: string,
): (run: Run) => Promise<NodeAddress | undefined> {
  if (key.kind === 'nodeId') {
    const nodeId = operandOf<string>(key.nodeId)
    return async (run) => plan.options.nodeIds.decode(nodeId(run.bindings(ROOT)))
  }
  const { type: entity, fields } = key
  const operands = fields.map((field, index): Operand => parseOperand(field.type, key.values[index], inputPath, []))
  const isIdentity = identityKey(fields) === identityKey(entity.identity)
  return async (run) => {
    const values = operands.map((operand) => operand(run.bindings(ROOT)))
    const [row] = await findCurrentRows(log, run.context, { entity, fields, withDeleted: true }, [values])
    return row || isIdentity
      ? {
          root: entity.root,
          key: row?.key ?? fields.map((field, index) => run.context.db.dialect.canonicalKey(field.type, values[index])),
        }
      : undefined
  }
}

/** The selection is compiled over the logged values, so its relations follow the keys that the row had then. */
async function readPastRow(
  plan: Plan,
  selected: SelectedField,
  run: Run,
  state: Snapshot,
  deniedFields: Field[],
): Promise<unknown[]> {
  const { leaf } = state
  const columns = [...state.values.keys()]
  const statement = plan.memo(
    `past ${identityKey([...selected.nodes, leaf, ...columns, ...deniedFields])}`,
    () =>
      new CompiledStatement<Read<Cells>>(plan.options.model, (compiler) => {
        const select = new Select(compiler)
        let current: Row | undefined
        const { row } = fromPastRows(select, {
          leaf,
          columns,
          deniedFields: new Set(deniedFields),
          // A column that was added after the event has only its present value.
          unloggedValue(past, column) {
            const same = leaf.root.table.key.map(
              (part) => (now: Row) => sql`${now.comparable(part)} = ${past.comparable(part)}`,
            )
            current ??= select.leftJoinEntity(leaf, { skipAccessRules: true, withDeleted: true }, same)
            return current.stored(column)
          },
        })
        const projection = new Projection(compiler.dialect)
        const layout = rowObject(plan, row, projection, selectionOf(plan, selected))
        return { query: select.query(projection.outputs), layout }
      }),
  )
  const { layout, rows } = await statement.run(run, { keys: [state.getAll(columns)], weights: [] })
  return new Output(run).each(rows, ROOT.weights, layout)
}
