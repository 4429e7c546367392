// The same writes with and without `@api.history` on every model that they touch.
import { START } from '../harness/contestants.mjs'
import { throughProxy } from '../harness/proxy.mjs'
import { measure } from './compare.mjs'

const DELAY_MS = 2

export async function history(label, db, options) {
  const writes = options.workloads.filter(({ kind, caller }) => kind === 'write' && !caller)
  const servers = await Promise.all([START.heirloom(db), START.history(db)])
  return { rows: db.rows, workloads: await measure(label, writes, servers, options) }
}

/** With the database further away, a lock that is held across a round trip keeps other writers waiting. */
export const delayedHistory = (label, db, options) =>
  throughProxy(db, async (distant, proxy) => {
    proxy.delayMs = DELAY_MS
    return { ...(await history(label, distant, options)), delayMs: DELAY_MS, measuredDelayMs: proxy.meanDelayMs() }
  })
