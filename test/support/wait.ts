import { setTimeout as sleep } from 'node:timers/promises'
import { onTestFinished, vi } from 'vitest'

/** Repeats `check` until it does not throw. The timeout only ends a test that would hang. */
export const eventually = <T>(check: () => T | Promise<T>) => vi.waitFor(check, { timeout: 50_000, interval: 10 })

/** Whatever happens after this gets a later timestamp than whatever happened before. */
export async function nextMillisecond() {
  for (const start = Date.now(); Date.now() <= start; ) await sleep(1)
}

const realNow = performance.now.bind(performance)

/** Until the test ends, `performance.now` runs ahead and `Date` stands still at a later time. Timers are left alone. */
export function advanceClocks(ms: number) {
  const offset = performance.now() - realNow() + ms
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => realNow() + offset)
  vi.setSystemTime(Date.now() + ms)
  onTestFinished(() => {
    spy.mockRestore()
    vi.useRealTimers()
  })
}
