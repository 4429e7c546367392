const LONGEST_TIMER_MS = 2 ** 31 - 1

/** Calls `expire` at a time that may be beyond the range of one timer. Returns the function that cancels it. */
export function scheduleAt(time: number | undefined, expire: () => void): () => void {
  let timer: NodeJS.Timeout | undefined
  const wait = (until: number): void => {
    const left = until - Date.now()
    timer = setTimeout(left > LONGEST_TIMER_MS ? () => wait(until) : expire, Math.min(left, LONGEST_TIMER_MS)).unref()
  }
  if (time !== undefined) wait(time)
  return () => clearTimeout(timer)
}
