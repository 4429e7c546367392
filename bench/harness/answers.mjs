import { isDeepStrictEqual } from 'node:util'
import { TASK_OWNERS } from '../data/rows.mjs'
import { writeCached } from '../setup/paths.mjs'
import { tokenOf } from '../workloads/calls.mjs'
import { sum } from './statistics.mjs'
import { checkWritten, undoWrites, writtenRows } from './written.mjs'

const CHECKED_CALLS = 10
const STRANGER = TASK_OWNERS + 1

const objectsIn = (value) =>
  value && typeof value === 'object' ? Number(!Array.isArray(value)) + sum(Object.values(value).map(objectsIn)) : 0

/** Cursors are each server's own, so they need only be there. */
const withoutCursors = (data) =>
  JSON.parse(JSON.stringify(data, (key, value) => (/cursor$/i.test(key) ? Boolean(value) : value)))

const reshaped = ({ reshape }, server, data) => (server.name === 'postgraphile' && reshape ? reshape(data) : data)

async function outcome(workload, { server, calls }) {
  const writes = workload.kind === 'write'
  if (writes && workload.caller) await checkRule(workload, server, calls[0])
  if (writes) await undoWrites(workload, server.db)
  const checked = calls.slice(0, CHECKED_CALLS)
  const answers = []
  for (const call of checked) {
    const data = reshaped(workload, server, await server.ask(call))
    const objects = objectsIn(data) - 1
    if (objects !== workload.objects)
      throw new Error(`${server.name} answered ${workload.name} with ${objects} objects, not ${workload.objects}.`)
    answers.push(withoutCursors(data))
  }
  if (!writes) return { answers }
  await checkWritten(workload, server, checked.length)
  return { answers, stored: await writtenRows(workload, server.db, checked) }
}

/** A server that skipped the rule would have less to do, so each must refuse somebody else's write. */
async function checkRule(workload, server, call) {
  await undoWrites(workload, server.db)
  const { data } = await server.send({ ...call, token: tokenOf(STRANGER) })
  // Where a policy hides the row, PostGraphile gives null and no error.
  if (data?.row && reshaped(workload, server, data).row)
    throw new Error(`${server.name} gave a stranger the row in ${workload.name}.`)
  await checkWritten(workload, server, 0)
}

/** Throws unless every entrant gives the same answers and, for a write, leaves the same rows. */
export async function checkAnswers(workload, [first, ...others]) {
  const expected = await outcome(workload, first)
  for (const other of others) {
    const actual = await outcome(workload, other)
    if (isDeepStrictEqual(actual, expected)) continue
    const keep = ({ key }, value) => writeCached(`differences/${key}.json`, JSON.stringify(value, null, 1))
    const files = `${keep(first, expected)} and ${keep(other, actual)}`
    throw new Error(`${first.key} and ${other.key} disagree on ${workload.name}. Compare ${files}.`)
  }
}
